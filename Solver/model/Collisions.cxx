#include "model/Collisions.h"

#include <algorithm>
#include <cmath>

namespace elbm {
namespace {

using Input = Eigen::Ref<const Eigen::VectorXd>;
using Output = Eigen::Ref<Eigen::VectorXd>;

/// (1 + x) ln(1 + x) - x, given the logarithm.
double phi(double x, double logarithm) {
  return std::abs(x) < 1e-3 ? x * x * (0.5 - x * (1.0 / 6 - x * (1.0 / 12 - x / 20)))
                            : (1 + x) * logarithm - x;
}

}  // namespace

CollisionIntegral::CollisionIntegral(const VelocitySet& set, Collision kind)
    : set_(&set), kind_(kind), scratch_(set.size()) {}

double CollisionIntegral::operator()(const Input& h, Output change) {
  return isBuiltOnH(kind_) ? descend(h, change) : relax(h, change);
}

double CollisionIntegral::relax(const Input& h, Output& change) {
  const VelocitySet& set = *set_;
  const Invariants moments = set.moments(h);
  findEquilibrium(set, moments, scratch_);
  change = scratch_ - h;
  if (kind_ == Collision::Shakhov) {
    const GasState state = stateOf(set, moments);
    const double t = state.temperature();
    const auto peculiar = [&](int a) { return set.velocities.col(a).array() - state.velocity[a]; };
    const Eigen::ArrayXd energy =
        (peculiar(0).square() + peculiar(1).square() + peculiar(2).square()) / t - 5;
    Eigen::Vector3d flux = Eigen::Vector3d::Zero();  // the heat flux over p RT
    for (int a = 0; a < 3; ++a) {
      if (set.carries[a]) {
        flux[a] = -(set.weights.array() * change.array() * peculiar(a) * energy).sum() /
                  (2 * state.density() * t);
      }
    }
    change.array() += (1 - kShakhovPrandtl) / 5 * (1 + scratch_.array()) * energy *
                      (flux[0] * peculiar(0) + flux[1] * peculiar(1) + flux[2] * peculiar(2));
    change -= set.invariants.lazyProduct(set.moments(change));  // the quadrature's error
  }
  return (set.weights.array() * change.array() *
          ((h - scratch_).array() / (1 + scratch_.array())).log1p())
      .sum();
}

double CollisionIntegral::descend(const Input& h, Output& change) {
  const VelocitySet& set = *set_;
  const InvariantFit fit(set, h);
  const auto f = 1 + h.array();
  scratch_ = h.array().log1p();
  fit.subtractFrom(scratch_);
  change = scratch_;
  if (kind_ == Collision::QuasiChemical) {
    change = 2 * (scratch_.array() / 2).sinh();
  }
  const double production = -(set.weights.array() * f * change.array() * scratch_.array()).sum();
  if (kind_ == Collision::QuasiChemical) {
    fit.subtractFrom(change);
  }
  change.array() *= -f;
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
