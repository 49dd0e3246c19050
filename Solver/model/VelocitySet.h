#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

#include "numerics/Quadrature.h"

namespace elbm {

/// The velocities along one axis, in units of sqrt(RT), with weights that sum to 1. The default
/// is an axis along which nothing moves.
struct Axis {
  Quadrature rule = {{0}, {1}};
  /// Whether each velocity stands for itself and its opposite, as along z in a 2D flow. Such an
  /// axis carries energy and no momentum.
  bool folded = false;
};

/// The zeros of the Hermite polynomial of that order: the paper's Table 1.
Axis hermiteAxis(int order);
Axis foldedAxis(const Axis& symmetric);

/// Gauss's rule for each half of the Maxwellian, which lets the distribution jump at zero, as it
/// does at a wall. It is exact for polynomials in the speed or, if clustered, in its square root,
/// which crowds the velocities towards the grazing ones that matter in a rarefied gas.
Axis splitAxis(int perSide, bool clustered);

/// What collisions conserve; each includes those before it.
enum class Conserved { Mass, Momentum, Energy };

/// Values for the five collision invariants: 1, the three velocities, and the energy.
using Invariants = Eigen::Matrix<double, 5, 1>;
inline constexpr int kEnergy = 4;

/// A discrete velocity model: a product of three axes, with the H function sum f ln(f/w).
/// Its populations are held as deviations h = f/w - 1, which keeps every digit of a slow flow.
struct VelocitySet {
  VelocitySet(const std::array<Axis, 3>& axes, Conserved what);

  Eigen::Index size() const { return weights.size(); }
  bool conserves(int invariant) const {
    if (invariant == 0 || invariant == kEnergy) {
      return invariant == 0 || conserved == Conserved::Energy;
    }
    return conserved != Conserved::Mass && carries[invariant - 1];
  }
  /// The conserved fields, less their values at rest.
  Invariants moments(const Eigen::Ref<const Eigen::VectorXd>& h) const {
    return weighted.transpose().lazyProduct(h);
  }
  double entropy(const Eigen::Ref<const Eigen::VectorXd>& h) const;

  /// The set with velocity i of this one at each place that names i. A velocity that is named
  /// several times shares its weight among them.
  VelocitySet rearranged(const std::vector<Eigen::Index>& order) const;

  Conserved conserved;
  int dimensions = 0;             // the axes along which molecules move
  std::array<bool, 3> carries{};  // whether an axis can carry momentum
  Eigen::VectorXd weights;
  Eigen::Matrix<double, Eigen::Dynamic, 3> velocities;
  /// 1, c and (c^2 - D) / sqrt(2D), which are orthonormal under the weights. A column is zero
  /// where the model does not conserve it.
  Eigen::Matrix<double, Eigen::Dynamic, 5> invariants;
  Eigen::Matrix<double, Eigen::Dynamic, 5> weighted;  // the invariants times the weights
};

/// The paper's model of an order (2, 3 or 4) in 1, 2 or 3 dimensions.
VelocitySet hermiteSet(int order, int dimensions);

}  // namespace elbm
