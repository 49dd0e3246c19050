// Discrete velocity models: velocities c_i, in units of sqrt(RT), and weights w_i such that
//
//   sum_i w_i p(c_i) ~ integral of p(c) exp(-c^2/2) dc / (2 pi)^(D/2),
//
// where molecules move in D dimensions. A population f_i includes its weight, so the gas at rest at
// the reference state has f_i = w_i, and the H function is H = sum_i f_i ln(f_i/w_i).
//
// Populations are held as deviations h_i = f_i/w_i - 1, which keeps every digit of a slow flow. An
// "excess" is likewise a quantity less its value in the gas at rest.
//
// Molecules with internal energy have each velocity twice, at the levels xi = -1 and 1 of that
// energy, and with half the weight. RealGas.h explains them. Transport treats the two alike, and
// nothing but a collision or a diffuse wall may pass molecules from one level to the other.
//
// "The paper" in this folder is Ansumali, Karlin, Frouzakis and Boulouchos (2006).
#pragma once

#include <Eigen/Core>
#include <array>
#include <memory>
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

/// Half-range Gauss rules, one for each sign of c, which let the distribution jump at zero, as it
/// does at a wall. They are exact for polynomials in the speed or, if clustered, in its square
/// root, which crowds the velocities towards the grazing ones that matter in a rarefied gas.
Axis splitAxis(int perSide, bool clustered);

/// What collisions conserve; each includes those before it.
enum class Conserved { Mass, Momentum, Energy };

/// Values for the five collision invariants: 1, the three velocities, and the energy.
using Invariants = Eigen::Matrix<double, 5, 1>;
using InvariantMatrix = Eigen::Matrix<double, 5, 5>;
inline constexpr int kEnergy = 4;

class RealGas;

/// A row for each velocity.
using VelocityList = Eigen::Matrix<double, Eigen::Dynamic, 3>;

struct VelocitySet {
  /// The product of three axes.
  VelocitySet(const std::array<Axis, 3>& axes, Conserved what);
  /// Any velocities, with weights that sum to 1. An axis along which none is negative is folded.
  VelocitySet(VelocityList list, Eigen::VectorXd shares, Conserved what);

  Eigen::Index size() const { return weights.size(); }
  bool conserves(int invariant) const {
    if (invariant == 0 || invariant == kEnergy) {
      return invariant == 0 || conserved == Conserved::Energy;
    }
    return conserved != Conserved::Mass && carries[invariant - 1] != 0;
  }
  /// The conserved fields, less their values at rest.
  Invariants moments(const Eigen::Ref<const Eigen::VectorXd>& h) const {
    return weighted.transpose().lazyProduct(h);
  }
  /// sum_i w_i g_i psi_i psi_i^T, where psi are the invariants and g is the factor.
  InvariantMatrix projected(const Eigen::VectorXd& factor) const;

  /// The set whose velocity k is velocity order[k] of this one. Any may be left out, and one that
  /// is named several times shares its weight among its copies.
  VelocitySet rearranged(const std::vector<Eigen::Index>& order) const;

  /// These velocities, for the molecules of a real gas. If they have internal energy, each run of
  /// `run` velocities is listed at the level -1 and then again at the level 1.
  VelocitySet ofGas(std::shared_ptr<const RealGas> real, Eigen::Index run) const;
  bool molecular() const { return levels.size() > 0; }
  /// The same list, for molecules without their internal energy.
  const VelocitySet& motion() const { return molecular() ? *motion_ : *this; }
  /// The energy, in units of RT, that a unit of its invariant stands for.
  double energyUnit() const;

  Conserved conserved;
  int dimensions = 0;       // D
  Eigen::Vector3d carries;  // 1 for an axis that can carry momentum, otherwise 0
  Eigen::VectorXd weights;
  VelocityList velocities;
  /// psi = 1, c and (c^2 - D) / sqrt(2D), which are orthonormal under the weights. A column is zero
  /// where the model does not conserve it. With levels the last is ((c^2 - D) / 2 + sigma xi) over
  /// the energyUnit.
  Eigen::Matrix<double, Eigen::Dynamic, 5> invariants;
  Eigen::Matrix<double, Eigen::Dynamic, 5> weighted;  // the invariants times the weights
  std::shared_ptr<const RealGas> gas{};               // null unless the set is ofGas
  Eigen::VectorXd levels{};                           // xi; empty without internal energy

private:
  void findInvariants();

  std::shared_ptr<const VelocitySet> motion_{};
};

/// The paper's model of an order (2, 3 or 4) in 1, 2 or 3 dimensions.
VelocitySet hermiteSet(int order, int dimensions);

}  // namespace elbm
