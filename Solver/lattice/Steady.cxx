#include "lattice/Steady.h"

#include <algorithm>

#include "lattice/Averaging.h"
#include "lattice/Newton.h"
#include "lattice/Stability.h"
#include "problem/Machine.h"
#include "problem/Memory.h"

namespace elbm::lattice {
namespace {

/// An accelerator does about this many steps' work before it has gained anything.
constexpr Index kLeastSteps = 1000;
constexpr int kLeastDepth = 3;
constexpr int kMostDepth = 12;
/// A straight duct starts so near its answer that more memory than this would buy too little.
constexpr double kMostStraightBytes = 2e9;

std::unique_ptr<Accelerator> acceleratorFor(SplitLattice& lattice, const Plan& plan) {
  const Box& box = lattice.box();
  Ranks& ranks = lattice.ranks();
  if (plan.maximumSteps < kLeastSteps) {
    return nullptr;
  }
  // Other ranks may be about to take their share of the same machine's memory.
  double room = -ranks.greatest(-availableMemory() / sumOnMachine(1, ranks)) / 2;
  if (plan.straight && box.dimension == 3) {
    room = std::min(room, kMostStraightBytes / ranks.count());
  }
  const auto own = static_cast<double>(lattice.gasNodes());
  const double nodes = ranks.sum(own);
  const double copy = ranks.greatest(own) * lattice.directions() * sizeof(double);
  const double copies = room / copy;

  const double stepSeconds = nodes / ranks.count() * secondsPerUpdate(box);
  const Linearisation::Cost direct =
      Linearisation::cost(box, nodes / static_cast<double>(box.size()), ranks.count());
  const bool fits = direct.bytes + Averaging::copies(8) * copy < room;
  if (fits && direct.seconds < 3 * Averaging::steps(box, plan) * stepSeconds) {
    return std::make_unique<Newton>(lattice, plan);
  }
  for (int depth = kMostDepth; depth >= kLeastDepth; --depth) {
    if (Averaging::copies(depth) <= copies) {
      return std::make_unique<Averaging>(lattice, plan, depth);
    }
  }
  return nullptr;
}

}  // namespace

Steady::Steady(SplitLattice& lattice, const Plan& plan, Outcome& outcome)
    : lattice_(lattice),
      plan_(plan),
      outcome_(outcome),
      accelerator_(acceleratorFor(lattice, plan)) {}

Steady::~Steady() = default;

void Steady::advance(Monitor& monitor) {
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
  const bool found = outcome_.residual <= plan_.tolerance;
  if (found || !goesOn) {
    accelerator_.reset();
  }
  if (const double passage = found ? passageOf(lattice_, plan_) : 0; passage > 0) {
    test_ = std::make_unique<StabilityTest>(lattice_, plan_, passage);
  } else {
    outcome_.converged = found;
  }
}

void Steady::testStability() {
  const StabilityTest::Verdict verdict = test_->advance(outcome_);
  outcome_.converged = verdict == StabilityTest::Verdict::Stable;
  unstable_ = verdict == StabilityTest::Verdict::Unstable;
  if (verdict != StabilityTest::Verdict::Open || finished()) {
    outcome_.residual = outcome_.converged ? outcome_.residual : 1;
    test_.reset();
  }
}

void Steady::march() {
  if (!march_) {
    march_.emplace(lattice_, plan_, outcome_);
    restlessness_ = std::make_unique<Restlessness>(plan_, unstable_);
    marchBegan_ = outcome_.steps;
  }
  if (const std::optional<double> change = march_->advance(plan_.maximumSteps)) {
    outcome_.unsteady = !outcome_.converged &&
                        restlessness_->record(lattice_, outcome_.steps - marchBegan_, *change);
  }
}

}  // namespace elbm::lattice
