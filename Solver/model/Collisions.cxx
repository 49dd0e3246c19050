#include "model/Collisions.h"

#include <algorithm>
#include <cmath>

namespace elbm {
namespace {

using Input = Eigen::Ref<const Eigen::VectorXd>;
using Output = Eigen::Ref<Eigen::VectorXd>;

/// Orthogonalises the invariants and then all monomials, by rising degree, under the weights.
Eigen::MatrixXd reactionsOf(const VelocitySet& set) {
  Eigen::MatrixXd basis(set.size(), set.size());
  Eigen::Index found = 0;
  const auto offer = [&](Eigen::VectorXd values) {
    const auto norm = [&] { return std::sqrt(set.weights.dot(values.cwiseAbs2())); };
    const double before = norm();
    for (int pass = 0; pass < 2; ++pass) {
      const auto known = basis.leftCols(found);
      values -= known * (known.transpose() * values.cwiseProduct(set.weights));
    }
    if (found < set.size() && norm() > 1e-8 * before) {
      basis.col(found++) = values / norm();
    }
  };
  for (int k = 0; k < 5; ++k) {
    offer(set.invariants.col(k));
  }
  const Eigen::Index conserved = found;
  const auto power = [&](int axis, int n) { return set.velocities.col(axis).array().pow(n); };
  for (int degree = 1; degree <= 3 * set.size() && found < set.size(); ++degree) {
    for (int x = degree; x >= 0; --x) {
      for (int y = degree - x; y >= 0; --y) {
        offer(power(0, x) * power(1, y) * power(2, degree - x - y));
      }
    }
  }
  Eigen::MatrixXd reactions =
      set.weights.asDiagonal() * basis.middleCols(conserved, found - conserved);
  for (auto reaction : reactions.colwise()) {
    reaction *= 4 / reaction.lpNorm<1>();
  }
  return reactions;
}

/// (1 + x) ln(1 + x) - x, given the logarithm.
double phi(double x, double logarithm) {
  return std::abs(x) < 1e-3 ? x * x * (0.5 - x * (1.0 / 6 - x * (1.0 / 12 - x / 20)))
                            : (1 + x) * logarithm - x;
}

}  // namespace

CollisionIntegral::CollisionIntegral(const VelocitySet& set, Collision kind)
    : set_(&set), kind_(kind), scratch_(set.size()), inverse_(set.size()) {
  if (kind == Collision::QuasiChemical) {
    reactions_ = std::make_shared<Eigen::MatrixXd>(reactionsOf(set));
  }
}

double CollisionIntegral::operator()(const Input& h, Output change) {
  if (kind_ == Collision::Gradient) {
    return descend(h, change);
  }
  return kind_ == Collision::QuasiChemical ? react(h, change) : relax(h, change);
}

double CollisionIntegral::relax(const Input& h, Output change) {
  const VelocitySet& set = *set_;
  const Invariants moments = set.moments(h);
  findEquilibrium(set, moments, scratch_);
  change = scratch_ - h;
  if (kind_ == Collision::Shakhov) {
    const GasState state = stateOf(set, moments);
    const double t = state.temperature();
    const auto peculiar = [&](int a) { return set.velocities.col(a).array() - state.velocity[a]; };
    inverse_ = (peculiar(0).square() + peculiar(1).square() + peculiar(2).square()) / t - 5;
    Eigen::Vector3d flux = Eigen::Vector3d::Zero();  // the heat flux over p RT
    for (int a = 0; a < 3; ++a) {
      if (set.carries[a]) {
        flux[a] = -(set.weights.array() * change.array() * peculiar(a) * inverse_.array()).sum() /
                  (2 * state.density() * t);
      }
    }
    change.array() += (1 - kShakhovPrandtl) / 5 * (1 + scratch_.array()) * inverse_.array() *
                      (flux[0] * peculiar(0) + flux[1] * peculiar(1) + flux[2] * peculiar(2));
    change -= set.invariants.lazyProduct(set.moments(change));  // the quadrature's error
  }
  return (set.weights.array() * change.array() *
          ((h - scratch_).array() / (1 + scratch_.array())).log1p())
      .sum();
}

double CollisionIntegral::descend(const Input& h, Output change) {
  const VelocitySet& set = *set_;
  scratch_ = h.array().log1p();
  change = (1 + h.array()) * scratch_.array();
  scratch_ -= set.invariants.lazyProduct(fitInvariants(set, h, set.moments(change)));
  change = -(1 + h.array()) * scratch_.array();
  return (set.weights.array() * change.array() * scratch_.array()).sum();
}

double CollisionIntegral::react(const Input& h, Output change) {
  scratch_ = h.array().log1p();
  inverse_ = (set_->weights.array() * (1 + h.array())).inverse();
  change.setZero();
  double production = 0;
  for (const auto reaction : reactions_->colwise()) {
    // The paper's difference of exponentials is 2 sinh(affinity / 2) times their geometric mean.
    // The rate divides that mean out, and the curvature of H along the reaction.
    const double affinity = reaction.dot(scratch_);
    const double speed = 2 * std::sinh(affinity / 2) / reaction.cwiseAbs2().dot(inverse_);
    change -= speed * reaction;
    production -= speed * affinity;
  }
  change.array() /= set_->weights.array();
  return production;
}

// H(f + alpha Delta) - H(f) = alpha production + sum f phi(alpha Delta / f) is convex in alpha, so
// Newton's method closes in on the root from above once it is past the minimum.
double entropicAlpha(const VelocitySet& set, const Input& h, const Input& change,
                     double production) {
  const auto relative = change.array() / (1 + h.array());
  const double steepest = relative.minCoeff();
  if (!(steepest < -1e-12)) {
    return 2;
  }
  const double end = (1 - 1e-13) / -steepest;
  double alpha = std::min(2.0, end);
  for (int iteration = 0; iteration < 60; ++iteration) {
    double value = alpha * production;
    double slope = production;
    for (Eigen::Index i = 0; i < set.size(); ++i) {
      const double x = alpha * relative[i];
      const double logarithm = std::log1p(x);
      value += set.weights[i] * (1 + h[i]) * phi(x, logarithm);
      slope += set.weights[i] * change[i] * logarithm;
    }
    const double before = alpha;
    alpha = std::min(slope > 0 ? alpha - value / slope : 2 * alpha, end);
    if (std::abs(alpha - before) < 1e-5 * std::min(1.0, end - alpha) + 1e-13) {
      break;
    }
  }
  return alpha;
}

}  // namespace elbm
