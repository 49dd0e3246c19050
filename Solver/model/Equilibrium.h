// The minimiser of H under the conserved fields is f = w exp(multipliers . invariants), on every
// velocity set. Only the multipliers have to be found.
#pragma once

#include <Eigen/Cholesky>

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

  /// The combination of the invariants which, times f, has these moments.
  Invariants withMoments(const Invariants& moments) const;
  /// Leaves of the values what no combination fits.
  void subtractFrom(Eigen::Ref<Eigen::VectorXd> values) const;

private:
  const VelocitySet& set_;
  const double* h_;
  Eigen::LLT<Eigen::Matrix<double, 5, 5>> gram_;
};

}  // namespace elbm
