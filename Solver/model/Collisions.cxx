#include "model/Collisions.h"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace elbm {
namespace {

using Input = Eigen::Ref<const Eigen::VectorXd>;
using Output = Eigen::Ref<Eigen::VectorXd>;

/// (1 + x) ln(1 + x) - x, given the logarithm. Near zero that cancels, hence the series.
double phi(double x, double logarithm) {
  constexpr double kSeriesBelow = 1e-3;  // where both forms keep about 13 digits
  return std::abs(x) < kSeriesBelow ? x * x * (0.5 - x * (1.0 / 6 - x * (1.0 / 12 - x / 20)))
                                    : (1 + x) * logarithm - x;
}

}  // namespace

CollisionIntegral::CollisionIntegral(const VelocitySet& set, Collision kind)
    : set_(&set), kind_(kind), scratch_(set.size()) {}

double CollisionIntegral::operator()(const Input& h, Output change) {
  assert(h.size() == set_->size() && change.size() == h.size());
  return isBuiltOnH(kind_) ? descendH(h, change) : relaxToTarget(h, change);
}

double CollisionIntegral::relaxToTarget(const Input& h, Output& change) {
  const VelocitySet& set = *set_;
  const Invariants moments = set.moments(h);
  const Invariants multipliers = findEquilibrium(set, moments, scratch_);
  change = scratch_ - h;
  if (kind_ == Collision::Shakhov) {
    const GasState state = stateOf(set, moments);
    Eigen::Vector3d heatFlux = Eigen::Vector3d::Zero();
    for (Eigen::Index i = 0; i < set.size(); ++i) {
      const Eigen::Vector3d c = set.velocities.row(i).transpose() - state.velocity;
      heatFlux -= set.weights[i] * change[i] * (c.squaredNorm() - 5 * state.temperature()) / 2 * c;
    }
    change = scratch_;
    CollisionTarget::of(multipliers, state, heatFlux.cwiseProduct(set.carries))
        .applyShakhov(set, 0, set.size(), change.data());
    change -= h;
    change -= set.invariants.lazyProduct(set.moments(change));  // the quadrature's error
  }
  return (set.weights.array() * change.array() *
          ((h - scratch_).array() / (1 + scratch_.array())).log1p())
      .sum();
}

double CollisionIntegral::descendH(const Input& h, Output& change) {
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
  constexpr double kNoise = 1e-12;     // a relative change this small has no digits for a root
  constexpr double kMargin = 1e-13;    // keeps a vanishing population above zero after rounding
  constexpr double kLastStep = 1e-5;   // Newton's method leaves about its square
  constexpr int kMostIterations = 60;  // enough to double alpha from 2 to 1/kNoise, and converge
  const auto relative = change.array() / (1 + h.array());
  const double steepest = relative.minCoeff();
  if (!(steepest < -kNoise)) {
    return 2;
  }
  const double end = (1 - kMargin) / -steepest;
  double alpha = std::min(2.0, end);
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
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
    if (std::abs(alpha - before) < kLastStep * std::min(1.0, end - alpha) + kMargin) {
      break;
    }
  }
  return alpha;
}

}  // namespace elbm
