#include "lattice/steady/Newton.h"

#include <algorithm>
#include <cmath>

namespace elbm::lattice {
namespace {

/// A continuation that needs more has lost its way, and plain steps take over.
constexpr int kMostLinearisations = 40;
/// A new linearisation costs about as much as this many Newton steps.
constexpr double kLinearisationCost = 12;
/// Below this residual the flow is linear in its error, and a new linearisation would be the same.
constexpr double kNear = 1e-5;
/// The least shift times the slowest relaxation time. That is the share of the slowest mode's error
/// that a Newton step leaves. The shift itself must stand clear of the rounding of 1 + s.
constexpr double kRelativeShift = 1e-4;
constexpr double kLeastShift = 1e-13;
/// In units of tau / gap, so a Reynolds number of 0.3: too slow to matter beside the viscosity.
constexpr double kRoundedSpeed = 0.1;
/// At this contraction or above the iteration has failed. The continuation aims at half of it,
/// which is both safe and quick.
constexpr double kFailedContraction = 0.6;
constexpr double kAimedContraction = 0.3;
/// Below this contraction the flow is linear, and needs no continuation.
constexpr double kLinearContraction = 1e-3;
/// The least shift of a continuation, times the transit time of the gap: inertia acts in that time.
constexpr double kTransitShift = 0.1;

}  // namespace

Newton::Newton(SplitLattice& lattice, const RunGoal& goal)
    : lattice_(lattice),
      goal_(goal),
      leastShift_(std::max(kRelativeShift / goal.relaxationSteps, kLeastShift)),
      shift_(leastShift_),
      state_(stateOf(lattice)) {}

bool Newton::advance(Outcome& outcome, Monitor& monitor) {
  if (!streaming_) {
    streaming_.emplace(lattice_, monitor);
  }
  if (!linearisation_) {
    // The first is about rounded equilibria, so that many nodes are alike.
    const double rounding =
        linearisations_ == 0 ? kRoundedSpeed * lattice_.box().tau / goal_.gap : 0;
    linearisation_.emplace(lattice_, *streaming_, shift_, rounding, monitor);
    anderson_.emplace(weightsOf(lattice_), kDepth, lattice_.ranks());
    corrections_ = 0;
  }
  lattice_.advance(1);
  ++outcome.steps;
  StateVector correction = stateOf(lattice_) - state_;
  if (shift_ > leastShift_ && corrections_ == 1) {
    correction -= shift_ * (state_ - best_);  // what is left of the implicit step's equation
  }
  linearisation_->solve(correction.data());
  // The mass in a closed box is fixed. What the step shows of it is rounding, magnified by 1/s.
  if (lattice_.box().sealed()) {
    correction.array() -= meanExcessOf(correction, lattice_);
  }
  const double norm = normOf(correction, lattice_);
  const double residual =
      relativeChange(squaresOf(correction, lattice_), squaresOf(state_ + correction, lattice_));

  bool goesOn = true;
  if (++corrections_ == 1) {
    firstNorm_ = bestNorm_ = norm;
    best_ = state_;
  }
  if (shift_ == leastShift_ && norm <= bestNorm_) {
    outcome.residual = std::min(residual, 1.0);
  }
  if (outcome.residual <= goal_.tolerance) {
    state_ += correction;
  } else if (!std::isfinite(firstNorm_)) {
    goesOn = false;
  } else if (corrections_ > 1) {
    goesOn = corrections_ == 2 && !(residual < kNear && shift_ == leastShift_)
                 ? judgeSecond(correction, norm)
                 : judgeLater(norm, residual);
  }
  if (!goesOn) {
    state_ = best_;
  } else if (linearisation_ && outcome.residual > goal_.tolerance) {
    anderson_->advance(state_, correction);
  }
  // A trial with a negative density, or faster than the populations, is never shown or stored.
  if (goesOn && !(greatestMomentumOf(state_, lattice_) < 1)) {
    goesOn = judgeSecond(correction, INFINITY);
  }
  lattice_.write(state_.data());
  return goesOn;
}

bool Newton::judgeSecond(const StateVector& correction, double norm) {
  const double contraction = norm / firstNorm_;
  if (!(contraction < kFailedContraction)) {
    // Go back, with an implicit step at most a quarter as long. The speed of a failed trial may be
    // anything, so it is held to those that a lattice can have.
    const double speed = std::min(std::max(greatestMomentumOf(state_, lattice_), 1e-6), 0.3);
    shift_ = std::max(4 * shift_, kTransitShift * speed / goal_.gap);
    return linearise(best_) && shift_ < 1;
  }
  if (shift_ == leastShift_) {
    best_ = state_;
    bestNorm_ = norm;
    return true;
  }
  // The contraction grows with the implicit step, which is lengthened up to tenfold. Once it
  // outlasts the slowest mode, or the flow proves linear, the continuation is over.
  shift_ *= std::clamp(std::sqrt(contraction / kAimedContraction), 0.1, 1.0);
  shift_ =
      shift_ * goal_.relaxationSteps < 1 || contraction < kLinearContraction ? leastShift_ : shift_;
  return linearise(state_ + correction);
}

bool Newton::judgeLater(double norm, double residual) {
  if (norm < bestNorm_) {
    best_ = state_;
    bestNorm_ = norm;
  }
  const double rate = std::pow(bestNorm_ / firstNorm_, 1.0 / (corrections_ - 1));
  if (residual < kNear) {
    return corrections_ < kDepth || rate < kFailedContraction;  // or else rounding has been reached
  }
  // Linearise anew if the Newton steps have grown again, or if going on would cost more.
  const bool slow = residual * std::pow(rate, kLinearisationCost) > goal_.tolerance;
  return (norm <= 2 * bestNorm_ && !slow) || linearise(best_);
}

bool Newton::linearise(const StateVector& about) {
  state_ = about;
  linearisation_.reset();
  return ++linearisations_ < kMostLinearisations;
}

}  // namespace elbm::lattice
