#include "lattice/steady/March.h"

#include <algorithm>
#include <cmath>

#include "numerics/Stored.h"
#include "problem/Errors.h"

namespace elbm::lattice {

double secondsPerUpdate(const Box& box) {
  const double vectorised = box.dimension == 2 ? 4e-9 : 2e-8;
  // Obstacles add boundary rules, and forgo temporal blocking.
  return vectorised *
         (box.collision != Collision::BGK ? 6
          : box.obstacles                 ? 3
                                          : 1) *
         (box.single() ? 0.6 : 1);
}

Index stepsPerAdvance(const Box& box) {
  constexpr double kSeconds = 0.3;       // short enough for a user who cancels
  constexpr Index kOverheadNodes = 100;  // what a step costs however small the box, in nodes
  const double steps =
      kSeconds / secondsPerUpdate(box) / static_cast<double>(box.size() + kOverheadNodes);
  // However large the box, a Wavefront needs several steps to gain anything.
  return std::max<Index>(box.collision == Collision::BGK ? 8 : 1, static_cast<Index>(steps));
}

March::March(SplitLattice& lattice, const RunGoal& goal, Outcome& outcome)
    : lattice_(lattice),
      goal_(goal),
      outcome_(outcome),
      window_(ConvergenceTest::window(goal.relaxationSteps, goal.maximumSteps)),
      test_(goal.relaxationSteps / static_cast<double>(window_)),
      snapshot_(lattice, Snapshot::strideFor(lattice.box())) {}

std::optional<double> March::advance(Index limit) {
  const Index steps = std::min({stepsPerAdvance(lattice_.box()), window_ - taken_,
                                std::min(limit, goal_.maximumSteps) - outcome_.steps});
  if (steps <= 0) {
    return std::nullopt;
  }
  lattice_.advance(steps);
  outcome_.steps += steps;
  taken_ += steps;
  if (taken_ < window_) {
    return std::nullopt;
  }
  taken_ = 0;
  const double change = snapshot_.retake();
  if (std::isnan(change)) {
    throw Diverged{outcome_.steps};
  }
  test_.record(change);
  outcome_.residual = test_.residual();
  outcome_.converged = outcome_.residual <= goal_.tolerance;
  if (goal_.run == Run::Steady && !outcome_.converged && outcome_.steps < goal_.maximumSteps) {
    Snapshot before(lattice_, 1);
    lattice_.advance(1);
    ++outcome_.steps;
    before.removeStaggeredMomentum();
    snapshot_.retake();
  }
  return change;
}

void March::persist(Archive& archive) {
  std::array<double, 2> counts = {static_cast<double>(window_), static_cast<double>(taken_)};
  archive.common(counts.data(), counts.size());
  const ConvergenceTest before = test_;
  test_.persist(archive);
  snapshot_.persist(archive);
  if (storedCount(counts[0]) == window_) {
    taken_ = storedCount(counts[1], window_ - 1);
  } else {  // another MaximumSteps has given another window, and the test begins anew
    test_ = before;
    snapshot_.retake();
  }
}

}  // namespace elbm::lattice
