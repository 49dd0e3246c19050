#include "lattice/steady/Averaging.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace elbm::lattice {
namespace {

/// An iteration that has not halved its residual in this many windows, and in some more where its
/// gain is great, has stalled.
constexpr double kPatience = 15;

double windowOf(const Box& box, const RunGoal& plan) {
  double longest = 0;  // the longest standing wave's half length
  for (int axis = 0; axis < box.dimension; ++axis) {
    longest = std::max(longest, static_cast<double>(box.nodes[axis]) /
                                    (box.faces[axis] == Faces::Periodic ? 2 : 1));
  }
  // The last is the time that the shortest waves, which StokesPreconditioner cannot follow, need to
  // fade a little.
  return std::max({std::min(1.5 * longest, plan.relaxationSteps), 40.0, 0.5 / box.tau});
}

/// The work of a whole solve with StokesPreconditioner, and without it, in time steps.
double aidedSteps(const Box& box, const RunGoal& plan) {
  const double window = windowOf(box, plan);
  return StokesPreconditioner::viscousTime(box, plan) > window
             ? 20 * (window + StokesPreconditioner::work(box, plan))
             : INFINITY;
}
double unaidedSteps(const Box& box, const RunGoal& plan) {
  const double window = windowOf(box, plan);
  return 10 * window + 16 * std::sqrt(window * plan.relaxationSteps);
}

/// Uneven times, or a wave whose period is their spacing would pass for steady. Odd and even ones
/// take turns, which cancels the flicker of period two.
std::vector<Index> samplesOf(double window) {
  const Index count = 2 * static_cast<Index>(std::clamp(window / 10.0, 8.0, 32.0));
  const double spacing = window / static_cast<double>(count);
  std::minstd_rand random;
  std::vector<Index> samples = {0};
  for (Index k = 0; k < count; ++k) {
    const double time =
        spacing * (static_cast<double>(k) + static_cast<double>(random() % 64) / 64);
    samples.push_back(samples.back() +
                      (std::max<Index>(static_cast<Index>(time) - samples.back(), 0) | 1));
  }
  return samples;
}

}  // namespace

Averaging::Averaging(SplitLattice& lattice, const RunGoal& plan, int depth)
    : lattice_(lattice),
      plan_(plan),
      depth_(depth),
      samples_(samplesOf(windowOf(lattice.box(), plan))),
      state_(stateOf(lattice)),
      change_(State::Zero(state_.size())) {
  const Box& box = lattice.box();
  const auto window = static_cast<double>(samples_.back());
  const double viscous = StokesPreconditioner::viscousTime(box, plan);
  double unaided = plan.relaxationSteps;
  if (aidedSteps(box, plan) < unaidedSteps(box, plan)) {
    creep_.emplace(lattice, plan);
    // That leaves the seeping of pressure, and what a slip longer than the gap adds.
    const double sound = std::sqrt(3.0) * static_cast<double>(box.nodes[longestAxis(box)]);
    unaided = std::max(sound * sound / (10 * viscous), unaided > 3 * viscous ? unaided : 0);
  }
  gain_ = 1 + 2 * unaided / window;
}

double Averaging::steps(const Box& box, const RunGoal& plan) {
  return std::min(aidedSteps(box, plan), unaidedSteps(box, plan));
}

bool Averaging::advance(Outcome& outcome, Monitor& monitor) {
  const Index nodes = lattice_.gasNodes();
  const Index pause = outcome.steps + stepsPerStretch(lattice_.box());
  while (outcome.steps < pause) {
    const Index steps = samples_[taken_ + 1] - samples_[taken_];
    if (outcome.steps + steps > plan_.maximumSteps) {
      return false;
    }
    lattice_.advance(steps);
    outcome.steps += steps;
    lattice_.forEachRow([&](const Row& row) {
      for (int i = 0; i < lattice_.directions(); ++i) {
        const Index first = i * nodes + row.nodesBefore;
        for (Index x = 0; x < row.length; ++x) {
          change_[first + x] += row.slots[i][x] - state_[first + x];
        }
      }
    });
    if (++taken_ + 1 == samples_.size()) {
      return extrapolate(outcome, monitor);
    }
  }
  return true;
}

bool Averaging::extrapolate(Outcome& outcome, Monitor& monitor) {
  change_ /= static_cast<double>(taken_);
  taken_ = 0;
  const Squares change = squaresOf(change_, lattice_);
  if (!std::isfinite(change[0] + change[1])) {
    lattice_.write(state_.data());
    return false;
  }
  const Squares size = squaresOf(state_ + change_, lattice_);
  double residual = gain_ * relativeChange(change, size);
  if (creep_) {
    // The mean has had half a window to drift. It is safer to go too short a way than too far.
    creep_->addFlow(change_, 0.7 * 2 / static_cast<double>(samples_.back()), monitor);
    residual = std::max(residual, relativeChange(squaresOf(change_, lattice_), size) / 0.7);
  }
  if (!anderson_) {
    anderson_.emplace(weightsOf(lattice_), depth_, lattice_.ranks());
  }
  State next = state_;
  anderson_->advance(next, change_);
  if (!(fastestOf(next, lattice_) < 0.6)) {
    anderson_.reset();
    next = state_ + change_;
  }
  state_ -= next;
  outcome.residual =
      std::min(std::max(residual, relativeChange(squaresOf(state_, lattice_), size)), 1.0);
  state_.swap(next);
  lattice_.write(state_.data());
  change_.setZero();

  if (outcome.residual < best_ / 2) {
    best_ = outcome.residual;
    idleWindows_ = 0;
  }
  if (++idleWindows_ < kPatience + 6 * std::sqrt(gain_)) {
    return true;
  }
  // Inertia, which StokesPreconditioner leaves out, may have made it a hindrance.
  const bool aided = creep_.has_value();
  creep_.reset();
  anderson_.reset();
  gain_ = 1 + 2 * plan_.relaxationSteps / static_cast<double>(samples_.back());
  best_ = 1;
  idleWindows_ = 0;
  return aided;
}

}  // namespace elbm::lattice
