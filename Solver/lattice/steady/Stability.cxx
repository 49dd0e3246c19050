#include "lattice/steady/Stability.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lattice/boundary/Links.h"

namespace elbm::lattice {
namespace {

/// e, in cells: far above rounding, and still linear after growing by kGrowth.
constexpr double kDisplacement = 1e-3;
/// The transit times between two looks at D: about the period with which a wake sheds.
constexpr double kInterval = 5;
/// The test ends when D has fallen to kDecay of its start, or risen to kGrowth times it, which
/// allows for the transient growth of a stable shear flow. Otherwise it ends after kMostIntervals,
/// and D must not have grown by kLateGrowth from the third quarter of that time to the fourth.
constexpr double kDecay = 0.1;
constexpr double kGrowth = 100;
constexpr std::size_t kMostIntervals = 40;
constexpr double kLateGrowth = 1.2;
/// An unsteady flow's relative change over a window is above the first of these. From one epoch to
/// the next it changes by a factor between the others: less is a flow that settles, and more is one
/// that is still starting.
constexpr double kLeastUnsteadyChange = 1e-4;
constexpr double kLeastLastingRatio = 0.8;
constexpr double kMostLastingRatio = 1.5;

/// The Reynolds number, on the gap and the greatest speed, below which no such flow is known to be
/// unstable. A cylinder's wake sheds from 47, on its diameter and the free stream; a square cavity
/// swings from about 8,000, and a channel from 11,500.
double safeReynolds(const Box& box, const RunGoal& goal) {
  return box.faces[0] == BoxFaces::Walls && box.sealed() ? 4000 : goal.straight ? 10000 : 60;
}

/// Moves the flow a little along y and z, wherever the gas goes on to both sides.
void displace(SplitLattice& lattice, StateVector state) {
  const Box& box = lattice.box();
  const auto isGas = [&](const Cell& node) {
    return !outside(box, node) && !behindWall(box, node);
  };
  lattice.forEachRow([&](const Row& row) {
    for (Index x = 0; x < row.length; ++x) {
      for (int axis = 1; axis < box.dimension; ++axis) {
        const Cell below = beside(row.node(x), axis, -1);
        const Cell above = beside(row.node(x), axis, 1);
        if (box.collapsed(axis) || !isGas(below) || !isGas(above)) {
          continue;
        }
        const Populations low = lattice.at(below);
        const Populations high = lattice.at(above);
        for (int i = 0; i < lattice.directions(); ++i) {
          state[i * lattice.gasNodes() + row.nodesBefore + x] +=
              kDisplacement / 2 * (high[i] - low[i]);
        }
      }
    }
  });
  lattice.write(state.data());
}

}  // namespace

double transitTimeOf(SplitLattice& lattice, const RunGoal& goal) {
  const Box& box = lattice.box();
  double squared = 0;
  lattice.forEachNode([&](const Row& row, Index x) {
    const Vector3 j = densityAndMomentumAt(row, x, box.dimension).momentum;
    squared = std::max(squared, j[0] * j[0] + j[1] * j[1] + j[2] * j[2]);
  });
  const double speed = std::sqrt(lattice.ranks().greatest(squared));
  const bool fast = 3 * speed * goal.gap / box.tau > safeReynolds(box, goal) && !box.collapsed(0);
  return fast ? goal.gap / speed : 0;
}

StabilityTest::StabilityTest(SplitLattice& lattice, const RunGoal& goal, double transitTime)
    : lattice_(lattice),
      goal_(goal),
      steady_(stateOf(lattice)),
      interval_(1 + static_cast<Index>(kInterval * transitTime)) {
  displace(lattice, steady_);
  distances_.push_back(normOf(stateOf(lattice) - steady_, lattice));
}

StabilityTest::Verdict StabilityTest::advance(Outcome& outcome) {
  const Index steps = std::min(
      {stepsPerAdvance(lattice_.box()), interval_ - taken_, goal_.maximumSteps - outcome.steps});
  lattice_.advance(steps);
  outcome.steps += steps;
  taken_ = (taken_ + steps) % interval_;
  if (taken_ != 0) {
    return Verdict::Open;
  }
  const double distance = normOf(stateOf(lattice_) - steady_, lattice_);
  distances_.push_back(distance);
  const auto greatest = [&](std::size_t quarter) {
    const auto end = distances_.begin() + static_cast<Index>(quarter * distances_.size() / 4);
    return *std::max_element(end - static_cast<Index>(distances_.size() / 4), end);
  };
  if (!(distance <= kGrowth * distances_[0])) {
    return Verdict::Unstable;
  }
  if (distances_.size() < 4) {
    return Verdict::Open;
  }
  const bool falling = greatest(4) <= greatest(3);
  if (distances_.size() < kMostIntervals && !(falling && greatest(4) <= kDecay * distances_[0])) {
    return Verdict::Open;
  }
  if (greatest(4) > kLateGrowth * greatest(3)) {
    return Verdict::Unstable;
  }
  lattice_.write(steady_.data());
  return Verdict::Stable;
}

bool UnsteadinessDetector::record(SplitLattice& lattice, Index steps, double change) {
  latest_ = std::max(latest_, change);
  if (steps < epochEnd_) {
    return false;
  }
  const bool lasting = latest_ > kLeastUnsteadyChange && latest_ > kLeastLastingRatio * earlier_ &&
                       latest_ < kMostLastingRatio * earlier_;
  epochEnd_ = 2 * steps;
  earlier_ = std::exchange(latest_, 0);
  if (!lasting) {
    return false;
  }
  const double transitTime = transitTimeOf(lattice, goal_);
  return transitTime > 0 && static_cast<double>(steps) > transits_ * transitTime;
}

}  // namespace elbm::lattice
