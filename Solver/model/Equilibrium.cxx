#include "model/Equilibrium.h"

#include <cassert>
#include <cmath>

#include "model/RealGas.h"

namespace elbm {

GasState stateOf(const VelocitySet& set, const Invariants& moments) {
  GasState state{moments[0], moments.segment<3>(1) / (1 + moments[0])};
  if (set.molecular()) {
    state.temperatureExcess = set.gas->warmingOfTotal(
        set.energyUnit() * moments[kEnergy] / state.density() - state.velocity.squaredNorm() / 2);
  } else if (set.conserved == Conserved::Energy) {
    const double energy = std::sqrt(2.0 * set.dimensions) * moments[kEnergy] / state.density();
    state.temperatureExcess = (energy - state.velocity.squaredNorm()) / set.dimensions;
  }
  return state;
}

Invariants momentsOf(const VelocitySet& set, const GasState& state) {
  Invariants moments = Invariants::Zero();
  moments[0] = state.densityExcess;
  if (set.conserved != Conserved::Mass) {
    moments.segment<3>(1) = state.density() * state.velocity;
  }
  if (set.molecular()) {
    moments[kEnergy] = state.density() / set.energyUnit() *
                       (state.velocity.squaredNorm() / 2 + 1.5 * state.temperatureExcess +
                        set.gas->internalEnergy(state.temperatureExcess));
  } else if (set.conserved == Conserved::Energy) {
    moments[kEnergy] = state.density() / std::sqrt(2.0 * set.dimensions) *
                       (state.velocity.squaredNorm() + set.dimensions * state.temperatureExcess);
  }
  return moments;
}

Invariants maxwellMultipliers(const VelocitySet& set, const GasState& state) {
  const double inverseT = 1 / state.temperature();
  const double ofSquare = state.temperatureExcess * inverseT / 2;  // the multiplier of c^2
  Invariants multipliers;
  multipliers[0] = std::log1p(state.densityExcess) - state.velocity.squaredNorm() * inverseT / 2 +
                   set.dimensions * (ofSquare - std::log1p(state.temperatureExcess) / 2);
  multipliers.segment<3>(1) = state.velocity * inverseT;
  multipliers[kEnergy] = ofSquare * std::sqrt(2.0 * set.dimensions);
  return multipliers;
}

InvariantFit::InvariantFit(const VelocitySet& set, const Eigen::Ref<const Eigen::VectorXd>& h)
    : set_(set), h_(h.data()), factor_(InvariantMatrix::Identity()) {
  // Cholesky's factorisation, written out because Eigen's compiles its kernels for large matrices
  // too. An invariant that the set lacks keeps its row of the identity.
  const auto f = 1 + h.array();
  for (int a = 0; a < 5; ++a) {
    for (int b = 0; b <= a && set.conserves(a); ++b) {
      const double gram = (set.weighted.col(a).array() * set.invariants.col(b).array() * f).sum();
      const double rest = gram - factor_.row(a).head(b).dot(factor_.row(b).head(b));
      factor_(a, b) = b == a ? std::sqrt(rest) : rest / factor_(b, b);
    }
  }
}

Invariants InvariantFit::withMoments(const Invariants& moments) const {
  const auto lower = factor_.triangularView<Eigen::Lower>();
  return lower.transpose().solve(lower.solve(moments));
}

void InvariantFit::subtractFrom(Eigen::Ref<Eigen::VectorXd> values) const {
  Invariants moments = Invariants::Zero();
  for (Eigen::Index i = 0; i < values.size(); ++i) {
    moments += (1 + h_[i]) * values[i] * set_.weighted.row(i);
  }
  values -= set_.invariants.lazyProduct(withMoments(moments));
}

Invariants findEquilibrium(const VelocitySet& set, const Invariants& moments,
                           Eigen::Ref<Eigen::VectorXd> h) {
  constexpr int kMostIterations = 200;  // move lambda by about 100, far beyond any real state
  constexpr double kLinearStep = 1e-9;  // its square is below rounding
  assert(h.size() == set.size());
  if (set.molecular()) {
    const GasState state = stateOf(set, moments);
    Invariants ofMotion = findEquilibrium(set.motion(), momentsOf(set.motion(), state), h);
    h.array() += (1 + h.array()) * set.levels.array() *
                 (set.gas->internalEnergy(state.temperatureExcess) / set.gas->spread());
    return ofMotion;
  }
  Invariants multipliers = maxwellMultipliers(set, stateOf(set, moments));
  for (int iteration = 0; iteration < kMostIterations && multipliers.allFinite(); ++iteration) {
    h = set.invariants.lazyProduct(multipliers).array().expm1();
    const Invariants step = InvariantFit(set, h).withMoments(moments - set.moments(h));
    const double length = step.norm();
    multipliers += step / (1 + std::max(0.0, 2 * length - 1));  // at most 1/2 at a time
    if (length < kLinearStep) {
      h.array() += (1 + h.array()) * set.invariants.lazyProduct(step).array();
      return multipliers;
    }
  }
  h.setConstant(NAN);
  return Invariants::Constant(NAN);
}

}  // namespace elbm
