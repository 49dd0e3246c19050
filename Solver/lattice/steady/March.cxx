#include "lattice/steady/March.h"

#include <algorithm>
#include <cmath>

#include "numerics/Stored.h"
#include "problem/Errors.h"

namespace elbm::lattice {

double secondsPerUpdate(const Box& box) {
  const double vectorised = box.dimension == 2 ? 4e-9 : 2e-8;
  return vectorised * (box.collision != Collision::BGK ? 50 : box.obstacles ? 3 : 1);
}

Index stepsPerStretch(const Box& box) {
  const double steps = 0.3 / secondsPerUpdate(box) / static_cast<double>(box.size() + 100);
  // Several steps share a pass through the cache.
  return std::max<Index>(box.collision == Collision::BGK ? 8 : 1, static_cast<Index>(steps));
}

March::March(SplitLattice& lattice, const RunGoal& plan, Outcome& outcome)
    : lattice_(lattice),
      plan_(plan),
      outcome_(outcome),
      window_(ConvergenceTest::window(plan.relaxationSteps, plan.maximumSteps)),
      test_(plan.relaxationSteps / static_cast<double>(window_)),
      snapshot_(lattice, Snapshot::strideFor(lattice.box())) {}

std::optional<double> March::advance(Index limit) {
  const Index steps = std::min({stepsPerStretch(lattice_.box()), window_ - taken_,
                                std::min(limit, plan_.maximumSteps) - outcome_.steps});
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
  outcome_.converged = outcome_.residual <= plan_.tolerance;
  if (plan_.run == Run::Steady && !outcome_.converged && outcome_.steps < plan_.maximumSteps) {
    Snapshot before(lattice_, 1);
    lattice_.advance(1);
    ++outcome_.steps;
    before.meetHalfway();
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
  } else {  // another MaximumSteps has given another window, and the watch begins anew
    test_ = before;
    snapshot_.retake();
  }
}

}  // namespace elbm::lattice
