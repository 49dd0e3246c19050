#pragma once

#include "kinetic/mesh/Domain.h"

namespace elbm::kinetic {

/// How a small departure from rest that is in local equilibrium, h = invariants . U, moves the
/// invariants. Each matrix acts on U. The first index is a slot; a second of 2 is the side.
struct Fluxes {
  using Matrix = Eigen::Matrix<double, 5, 5>;
  explicit Fluxes(const Domain& domain);

  std::array<Matrix, 3> euler;
  /// The flux along the first slot is -tau times this times the slope along the second.
  std::array<std::array<Matrix, 3>, 3> viscous;
  /// What the molecules that head for a side carry there.
  std::array<std::array<Matrix, 2>, 3> leaving;
  /// The same, less what a face there sends back, for each closure but the periodic one.
  std::array<std::array<std::array<Matrix, 5>, 2>, 3> lost;
  /// Picks what the gas carries along with it: momentum and energy.
  Matrix carried;
  /// A loss too small to matter, without which a closed box's mass would be undetermined.
  /// For mass it is a hundredth of the slowest true rate: less would amplify rounding.
  Matrix leak;
};

}  // namespace elbm::kinetic
