#include "lattice/steady/Stability.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lattice/boundary/Links.h"

namespace elbm::lattice {
namespace {

constexpr double kNudge = 1e-3;  // in cells
constexpr double kInterval = 5;  // in the times that the fastest gas takes to pass a gap
constexpr std::size_t kMostIntervals = 40;
constexpr double kDecay = 0.1;
constexpr double kGrowth = 100;

/// The Reynolds number, on the gap and the greatest speed, below which no such flow is known to be
/// unstable. A cylinder's wake sheds from 47, on its diameter and the free stream; a square cavity
/// swings from about 8,000, and a channel from 11,500.
double safeReynolds(const Box& box, const RunGoal& plan) {
  return box.faces[0] == Faces::Walls ? 4000 : plan.straight ? 10000 : 60;
}

/// Moves the flow a little along y and z, wherever the gas goes on to both sides.
void nudge(SplitLattice& lattice, State state) {
  const Box& box = lattice.box();
  lattice.forEachRow([&](const Row& row) {
    for (Index x = 0; x < row.length; ++x) {
      for (int axis = 1; axis < box.dimension; ++axis) {
        std::array<Cell, 2> sides = {row.node(x), row.node(x)};
        --sides[0][axis];
        ++sides[1][axis];
        if (box.collapsed(axis) || std::any_of(sides.begin(), sides.end(), [&](const Cell& node) {
              return outside(box, node) || behindWall(box, node);
            })) {
          continue;
        }
        const Populations below = lattice.at(sides[0]);
        const Populations above = lattice.at(sides[1]);
        for (int i = 0; i < lattice.directions(); ++i) {
          state[i * lattice.gasNodes() + row.nodesBefore + x] += kNudge / 2 * (above[i] - below[i]);
        }
      }
    }
  });
  lattice.write(state.data());
}

}  // namespace

double passageOf(SplitLattice& lattice, const RunGoal& plan) {
  const Box& box = lattice.box();
  double squared = 0;
  for (Index number = 0; number < lattice.rows(); ++number) {
    const Row row = lattice.row(number);
    for (Index x = 0; x < row.length; ++x) {
      const Vector3 j = conservedAt(row, x, box.dimension).momentum;
      squared = std::max(squared, j[0] * j[0] + j[1] * j[1] + j[2] * j[2]);
    }
  }
  const double speed = std::sqrt(lattice.ranks().greatest(squared));
  const bool fast = 3 * speed * plan.gap / box.tau > safeReynolds(box, plan) && !box.collapsed(0);
  return fast ? plan.gap / speed : 0;
}

StabilityTest::StabilityTest(SplitLattice& lattice, const RunGoal& plan, double passage)
    : lattice_(lattice),
      plan_(plan),
      steady_(stateOf(lattice)),
      interval_(1 + static_cast<Index>(kInterval * passage)) {
  nudge(lattice, steady_);
  distances_.push_back(lengthOf(stateOf(lattice) - steady_, lattice));
}

StabilityTest::Verdict StabilityTest::advance(Outcome& outcome) {
  const Index steps = std::min(
      {stepsPerStretch(lattice_.box()), interval_ - taken_, plan_.maximumSteps - outcome.steps});
  lattice_.advance(steps);
  outcome.steps += steps;
  taken_ = (taken_ + steps) % interval_;
  if (taken_ != 0) {
    return Verdict::Open;
  }
  const double distance = lengthOf(stateOf(lattice_) - steady_, lattice_);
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
  if (greatest(4) > 1.2 * greatest(3)) {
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
  // The changes must have held up over two epochs, neither falling nor still growing much.
  const bool lasting = latest_ > 1e-4 && latest_ > 0.8 * earlier_ && latest_ < 1.5 * earlier_;
  epochEnd_ = 2 * steps;
  earlier_ = std::exchange(latest_, 0);
  if (!lasting) {
    return false;
  }
  const double passage = passageOf(lattice, plan_);
  return passage > 0 && static_cast<double>(steps) > passages_ * passage;
}

}  // namespace elbm::lattice
