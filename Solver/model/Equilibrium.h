// The entropic equilibrium: the minimiser of H for given conserved moments U,
//
//   feq_i = w_i exp(lambda . psi_i),   with lambda such that sum_i (feq_i - w_i) psi_i = U.
//
// psi are the collision invariants (VelocitySet.h) and lambda the Lagrange multipliers. In terms of
// density, velocity and temperature, U = (rho - 1, rho u, rho (u^2 + D (T - 1)) / sqrt(2D)).
//
// With internal energy the equilibrium is that of the molecules' motion, times the factor of
// RealGas.h. The multipliers are then those of the motion, and psi the invariants of set.motion().
#pragma once

#include "model/VelocitySet.h"

namespace elbm {

/// Density, velocity and temperature, relative to the gas at rest at the reference state.
struct GasState {
  double densityExcess = 0;
  Eigen::Vector3d velocity = Eigen::Vector3d::Zero();
  double temperatureExcess = 0;  // zero in a model that does not conserve energy

  double density() const { return 1 + densityExcess; }
  double temperature() const { return 1 + temperatureExcess; }
};

GasState stateOf(const VelocitySet& set, const Invariants& moments);
Invariants momentsOf(const VelocitySet& set, const GasState& state);

/// The multipliers of the continuous Maxwellian. On a discrete set its fields are off by the
/// quadrature's error.
Invariants maxwellMultipliers(const VelocitySet& set, const GasState& state);

/// Sets h to the true minimiser, by Newton's method, and returns its multipliers. Both are NaN if
/// no positive populations of the set have those moments.
Invariants findEquilibrium(const VelocitySet& set, const Invariants& moments,
                           Eigen::Ref<Eigen::VectorXd> h);

/// Least squares by the invariants, under the weights f = w (1 + h). Both must outlive this.
class InvariantFit {
public:
  InvariantFit(const VelocitySet& set, const Eigen::Ref<const Eigen::VectorXd>& h);

  /// The coefficients a for which sum f (a . psi) psi equals these moments.
  Invariants withMoments(const Invariants& moments) const;
  /// Subtracts from the values their best fit a . psi.
  void subtractFrom(Eigen::Ref<Eigen::VectorXd> values) const;

private:
  const VelocitySet& set_;
  const double* h_;
  InvariantMatrix factor_;  // L, in the lower triangle, of the Gram matrix L L^T = sum f psi psi^T
};

}  // namespace elbm
