// The gas that enters through a developed end. DSMC codes feed only Maxwellians, and the seed's own
// has no heat flux and no shear stress. What it lacks acts as a further drive: a quarter more flow
// under thermal creep. So the Maxwellian is the one whose inward half carries the same mass,
// momentum and energy as Grad's distribution (Commun. Pure Appl. Math. 2, 331),
//
//   f = f0 (1 + S : c c + (4/5) q . c (c^2 - 5/2)).
//
// c is in units of v0 = sqrt(2 R T), q is the heat flux over p v0, and S the shear stress over p.
// With n the inward normal, t a tangent, a = 1 / (2 sqrt(pi)), and the changes nu, tau and w of
// log density, log temperature and velocity over v0, the fluxes agree to first order if
//
//   mass       a nu + w_n / 2 + a tau / 2 = 0
//   momentum   nu + 8 a w_n + tau = (8/5) a q_n,        w_t = q_t / 5 + S_nt / (4 a)
//   energy     2 a nu + 5 w_n / 4 + 3 a tau = q_n / 2,  tau_internal = q_internal / (a d)
//
// for d internal degrees of freedom. A developed flow has next to no normal viscous stress.
#pragma once

#include "dsmc/sampling/SeedField.h"

namespace elbm::dsmc {

struct Inflow {
  double numberDensity = 0;
  double temperature = 0;
  Vector3 velocity{};
  double internalTemperature = 0;
};

/// On an end that lies that many cells beyond the centre of `last`, which follows `before`. The
/// normal points into the gas.
Inflow inflowBeyond(const SeedField& field, const SeedCell& last, const SeedCell& before,
                    double cells, const Vector3& normal);

}  // namespace elbm::dsmc
