#include "lattice/steady/Newton.h"

#include <algorithm>
#include <cmath>

namespace elbm::lattice {
namespace {

constexpr int kDepth = 8;
constexpr int kMostLinearisations = 40;
/// A new linearisation costs about as much as this many corrections.
constexpr double kLinearisationCost = 12;
/// Below this the flow is linear in its error, and a new linearisation would be the same.
constexpr double kNear = 1e-5;

}  // namespace

Newton::Newton(SplitLattice& lattice, const RunGoal& plan)
    : lattice_(lattice),
      plan_(plan),
      leastShift_(std::max(1e-4 / plan.relaxationSteps, 1e-13)),
      shift_(leastShift_),
      state_(stateOf(lattice)) {}

bool Newton::advance(Outcome& outcome, Monitor& monitor) {
  if (!wiring_) {
    wiring_.emplace(lattice_, monitor);
  }
  if (!linearisation_) {
    // The first is rough, so that nodes are alike: a speed that is too low to matter beside the
    // viscosity counts as none.
    const double grain = linearisations_ == 0 ? 0.1 * lattice_.box().tau / plan_.gap : 0;
    linearisation_.emplace(lattice_, *wiring_, shift_, grain, monitor);
    anderson_.emplace(weightsOf(lattice_), kDepth, lattice_.ranks());
    corrections_ = 0;
  }
  lattice_.advance(1);
  ++outcome.steps;
  State correction = stateOf(lattice_) - state_;
  if (shift_ > leastShift_ && corrections_ == 1) {
    correction -= shift_ * (state_ - best_);  // what is left of the implicit step's equation
  }
  linearisation_->solve(correction.data());
  if (const Faces ends = lattice_.box().faces[0]; ends == Faces::Periodic || ends == Faces::Walls) {
    correction.array() -= meanExcessOf(correction, lattice_);  // rounding over the shift
  }
  const double length = lengthOf(correction, lattice_);
  const double residual =
      relativeChange(squaresOf(correction, lattice_), squaresOf(state_ + correction, lattice_));

  bool goesOn = true;
  if (++corrections_ == 1) {
    firstLength_ = bestLength_ = length;
    best_ = state_;
  }
  if (shift_ == leastShift_ && length <= bestLength_) {
    outcome.residual = std::min(residual, 1.0);
  }
  if (outcome.residual <= plan_.tolerance) {
    state_ += correction;
  } else if (!std::isfinite(firstLength_)) {
    goesOn = false;
  } else if (corrections_ > 1) {
    goesOn = corrections_ == 2 && !(residual < kNear && shift_ == leastShift_)
                 ? judgeSecond(correction, length)
                 : judgeLater(length, residual);
  }
  if (!goesOn) {
    state_ = best_;
  } else if (linearisation_ && outcome.residual > plan_.tolerance) {
    anderson_->advance(state_, correction);
  }
  // A trial that is no gas at all is never shown or stored: its correction is judged at once.
  if (goesOn && !(fastestOf(state_, lattice_) < 1)) {
    goesOn = judgeSecond(correction, INFINITY);
  }
  lattice_.write(state_.data());
  return goesOn;
}

bool Newton::judgeSecond(const State& correction, double length) {
  const double contraction = length / firstLength_;
  if (!(contraction < 0.6)) {
    // The first implicit step is some times what the gas takes to pass a gap.
    const double speed = std::min(std::max(fastestOf(state_, lattice_), 1e-6), 0.3);
    shift_ = std::max(4 * shift_, 0.1 * speed / plan_.gap);
    return linearise(best_) && shift_ < 1;
  }
  if (shift_ == leastShift_) {
    best_ = state_;
    bestLength_ = length;
    return true;
  }
  // The contraction grows with the step's length, and about 0.3 is both safe and quick.
  shift_ *= std::clamp(std::sqrt(contraction / 0.3), 0.1, 1.0);
  shift_ = shift_ * plan_.relaxationSteps < 1 || contraction < 1e-3 ? leastShift_ : shift_;
  return linearise(state_ + correction);
}

bool Newton::judgeLater(double length, double residual) {
  if (length < bestLength_) {
    best_ = state_;
    bestLength_ = length;
  }
  const double rate = std::pow(bestLength_ / firstLength_, 1.0 / (corrections_ - 1));
  if (residual < kNear) {
    return corrections_ < 8 || rate < 0.6;  // or else rounding has been reached
  }
  const bool slow = residual * std::pow(rate, kLinearisationCost) > plan_.tolerance;
  return (length <= 2 * bestLength_ && !slow) || linearise(best_);
}

bool Newton::linearise(const State& about) {
  state_ = about;
  linearisation_.reset();
  return ++linearisations_ < kMostLinearisations;
}

}  // namespace elbm::lattice
