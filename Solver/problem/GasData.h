// The properties of the named gases over temperature, and how a gas's conductivity divides between
// the motion of its molecules and their internal energy:
//
//   kappa = mu R (3 f_t / 2 + c f_i),   c = c_p / R - 5/2.
//
// f_t and f_i are the Eucken factors. Thermal creep depends on f_t alone.
#pragma once

#include <array>

#include "problem/Gas.h"

namespace elbm {

/// Z: the internal temperature relaxes to the equilibrium one in Z times mu / p. This is 5 of
/// DSMC's collisions, the customary number for the rotation of nitrogen and oxygen.
inline constexpr double kCollisionNumber = 3;
/// rho times the self-diffusivity, over mu. It is 1.2 for hard spheres and 1.55 for Maxwell
/// molecules, and about this for real ones.
inline constexpr double kDiffusionOverViscosity = 1.33;

/// The least and the greatest temperature of the data behind a named gas's correlations, in K.
std::array<double, 2> correlatedRange(GasKind kind);

/// The named gas, with the power law that touches its viscosity at that temperature.
Gas correlatedGas(GasKind kind, double temperature);

/// c, the heat capacity of rotation and vibration in units of R.
double internalHeatCapacity(const Gas& gas, double temperature);
/// Whether that counts in a flow about this mean temperature.
bool hasInternalEnergy(const Gas& gas, double temperature);

struct EuckenFactors {
  double translation, internal;
};
/// They add up to the gas's own conductivity.
EuckenFactors euckenFactors(const Gas& gas, double temperature);

}  // namespace elbm
