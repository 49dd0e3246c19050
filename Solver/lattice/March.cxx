#include "lattice/March.h"

#include <algorithm>
#include <cmath>

#include "lattice/Snapshot.h"
#include "numerics/Convergence.h"
#include "problem/Errors.h"

namespace elbm::lattice {

Outcome march(Lattice& lattice, const MarchPlan& plan, Monitor& monitor) {
  const Index window = ConvergenceTest::window(plan.relaxationSteps, plan.maximumSteps);
  const Index stepsPerCheckIn = std::max<Index>(1, 20000000 / (lattice.box().size() + 100));
  ConvergenceTest test(plan.relaxationSteps / static_cast<double>(window));
  Snapshot snapshot(lattice);
  Outcome outcome;
  double done = 0;
  while (outcome.steps < plan.maximumSteps && !(outcome.converged && plan.run == Run::Steady)) {
    const Index steps = std::min(window, plan.maximumSteps - outcome.steps);
    for (const Index end = outcome.steps + steps; outcome.steps < end;) {
      const Index burst = std::min(stepsPerCheckIn, end - outcome.steps);
      lattice.advance(burst);
      outcome.steps += burst;
      done = std::max(done,
                      static_cast<double>(outcome.steps) / static_cast<double>(plan.maximumSteps));
      monitor.checkIn(done);
    }
    const double change = snapshot.retake();
    if (std::isnan(change)) {
      throw Diverged{outcome.steps};
    }
    if (steps == window) {
      test.record(change);
      outcome.residual = test.residual();
      outcome.converged = outcome.residual <= plan.tolerance;
    }
    if (plan.run == Run::Steady && !outcome.converged && outcome.steps < plan.maximumSteps) {
      lattice.advance(1);
      ++outcome.steps;
      snapshot.meetHalfway();
      done = std::clamp(std::log(outcome.residual) / std::log(plan.tolerance), done, 1.0);
    }
  }
  return outcome;
}

}  // namespace elbm::lattice
