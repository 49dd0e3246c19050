#include "lattice/steady/Averaging.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace elbm::lattice {
namespace {

/// An iteration that has not halved its residual in this many windows, and in some more where its
/// gain is great, has stalled.
constexpr double kPatience = 15;
/// The share of the Stokes flow that is added. It is safer to go too short a way than too far.
constexpr double kStokesShare = 0.7;
/// An extrapolation to a greater momentum than this, about the speed of sound, is discarded.
constexpr double kMostMomentum = 0.6;
/// Enough steps for the samples of a window to be uneven.
constexpr double kLeastWindow = 40;
/// About the windows that a solve takes with the StokesPreconditioner.
constexpr double kPreconditionedWindows = 20;

double windowOf(const Box& box, const RunGoal& goal) {
  double longest = 0;  // the longest standing wave's half length
  for (int axis = 0; axis < box.dimension; ++axis) {
    longest = std::max(longest, static_cast<double>(box.nodes[axis]) /
                                    (box.faces[axis] == BoxFaces::Periodic ? 2 : 1));
  }
  // The first is nearly half that wave's period, sqrt(3) times its half length. The last is the
  // time that the shortest waves, which the StokesPreconditioner cannot follow, need to fade a
  // little.
  return std::max({std::min(1.5 * longest, goal.relaxationSteps), kLeastWindow, 0.5 / box.tau});
}

/// The work of a whole solve with the StokesPreconditioner, and without it, in time steps. Without
/// it the windows grow as the root of the condition number, relaxationSteps / window, as in any
/// Krylov method. The coefficients are rough, and serve only to choose between methods.
double preconditionedSteps(const Box& box, const RunGoal& goal) {
  const double window = windowOf(box, goal);
  return StokesPreconditioner::viscousTime(box, goal) > window
             ? kPreconditionedWindows * (window + StokesPreconditioner::work(box, goal))
             : INFINITY;
}
double unpreconditionedSteps(const Box& box, const RunGoal& goal) {
  const double window = windowOf(box, goal);
  return 10 * window + 16 * std::sqrt(window * goal.relaxationSteps);
}

/// Uneven times, or a wave whose period is their spacing would pass for steady. Odd and even ones
/// take turns, which cancels the flicker of period two. A sample is a pass over all populations, so
/// there is one for about five steps, and 16 to 64 in all.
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

Averaging::Averaging(SplitLattice& lattice, const RunGoal& goal, int depth)
    : lattice_(lattice),
      goal_(goal),
      depth_(depth),
      samples_(samplesOf(windowOf(lattice.box(), goal))),
      state_(stateOf(lattice)),
      change_(StateVector::Zero(state_.size())) {
  ELBM_ASSERT(depth > 0);
  const Box& box = lattice.box();
  const auto window = static_cast<double>(samples_.back());
  const double viscous = StokesPreconditioner::viscousTime(box, goal);
  double slowest = goal.relaxationSteps;
  if (preconditionedSteps(box, goal) < unpreconditionedSteps(box, goal)) {
    stokes_.emplace(lattice, goal);
    // That leaves the diffusion of pressure along the box, which takes (time of sound)^2 / (pi^2
    // viscous time), and what a slip longer than the gap adds.
    const double sound = std::sqrt(3.0) * static_cast<double>(box.nodes[box.longestAxis()]);
    slowest = std::max(sound * sound / (10 * viscous), slowest > 3 * viscous ? slowest : 0);
  }
  gain_ = 1 + 2 * slowest / window;
}

double Averaging::steps(const Box& box, const RunGoal& goal) {
  return std::min(preconditionedSteps(box, goal), unpreconditionedSteps(box, goal));
}

bool Averaging::advance(Outcome& outcome, Monitor& monitor) {
  const Index nodes = lattice_.gasNodes();
  const Index pause = outcome.steps + stepsPerAdvance(lattice_.box());
  while (outcome.steps < pause) {
    const Index steps = samples_[taken_ + 1] - samples_[taken_];
    if (outcome.steps + steps > goal_.maximumSteps) {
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
  if (stokes_) {
    // The mean lies half a window after the start.
    stokes_->addFlow(change_, kStokesShare * 2 / static_cast<double>(samples_.back()), monitor);
    residual =
        std::max(residual, relativeChange(squaresOf(change_, lattice_), size) / kStokesShare);
  }
  if (!anderson_) {
    anderson_.emplace(weightsOf(lattice_), depth_, lattice_.ranks());
  }
  StateVector next = state_;
  anderson_->advance(next, change_);
  if (!(greatestMomentumOf(next, lattice_) < kMostMomentum)) {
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
  const bool preconditioned = stokes_.has_value();
  stokes_.reset();
  anderson_.reset();
  gain_ = 1 + 2 * goal_.relaxationSteps / static_cast<double>(samples_.back());
  best_ = 1;
  idleWindows_ = 0;
  return preconditioned;
}

}  // namespace elbm::lattice
