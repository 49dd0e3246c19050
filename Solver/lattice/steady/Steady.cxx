#include "lattice/steady/Steady.h"

#include "lattice/steady/Averaging.h"
#include "lattice/steady/Newton.h"
#include "lattice/steady/Stability.h"
#include "system/Machine.h"
#include "system/Memory.h"

namespace elbm::lattice {
namespace {

std::unique_ptr<Accelerator> acceleratorFor(SplitLattice& lattice, const RunGoal& goal) {
  Ranks& ranks = lattice.ranks();
  // Other ranks may be about to take their share of the same machine's memory.
  const double free = -ranks.greatest(-availableMemory() / sumOnMachine(1, ranks));
  const auto own = static_cast<double>(lattice.gasNodes());
  const Method method =
      methodFor(lattice.box(), goal, {ranks.count(), ranks.sum(own), ranks.greatest(own), free});
  if (method.kind == Method::Kind::Newton) {
    return std::make_unique<Newton>(lattice, goal);
  }
  if (method.kind == Method::Kind::Averaging) {
    return std::make_unique<Averaging>(lattice, goal, method.depth);
  }
  return nullptr;
}

}  // namespace

Steady::Steady(SplitLattice& lattice, const RunGoal& goal, Outcome& outcome)
    : lattice_(lattice),
      goal_(goal),
      outcome_(outcome),
      accelerator_(acceleratorFor(lattice, goal)) {}

Steady::~Steady() = default;

void Steady::advance(Monitor& monitor) {
  ELBM_ASSERT(goal_.run == Run::Steady);
  if (accelerator_) {
    accelerate(monitor);
  } else if (test_) {
    testStability();
  } else {
    march();
  }
}

void Steady::accelerate(Monitor& monitor) {
  const bool goesOn = accelerator_->advance(outcome_, monitor);
  const bool found = outcome_.residual <= goal_.tolerance;
  if (found || !goesOn) {
    accelerator_.reset();
  }
  if (const double transitTime = found ? transitTimeOf(lattice_, goal_) : 0; transitTime > 0) {
    test_ = std::make_unique<StabilityTest>(lattice_, goal_, transitTime);
  } else {
    outcome_.converged = found;
  }
}

void Steady::testStability() {
  const StabilityTest::Verdict verdict = test_->advance(outcome_);
  outcome_.converged = verdict == StabilityTest::Verdict::Stable;
  unstable_ = verdict == StabilityTest::Verdict::Unstable;
  if (verdict != StabilityTest::Verdict::Open || goal_.endedBy(outcome_)) {
    outcome_.residual = outcome_.converged ? outcome_.residual : 1;
    test_.reset();
  }
}

void Steady::march() {
  if (!march_) {
    march_.emplace(lattice_, goal_, outcome_);
    unsteadiness_ = std::make_unique<UnsteadinessDetector>(goal_, unstable_);
    marchBegan_ = outcome_.steps;
  }
  if (const std::optional<double> change = march_->advance(goal_.maximumSteps)) {
    outcome_.unsteady = !outcome_.converged &&
                        unsteadiness_->record(lattice_, outcome_.steps - marchBegan_, *change);
  }
}

}  // namespace elbm::lattice
