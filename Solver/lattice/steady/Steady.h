#pragma once

#include <memory>

#include "lattice/steady/Accelerator.h"
#include "lattice/steady/March.h"

namespace elbm::lattice {

class StabilityTest;
class UnsteadinessDetector;

/// Takes a lattice to its steady state, or finds that it has none. It runs the quickest Accelerator
/// that the memory allows, then tests a fast flow for stability. Where either fails, plain steps
/// have the last word.
class Steady {
public:
  /// The lattice and the outcome must outlive this.
  Steady(SplitLattice& lattice, const RunGoal& plan, Outcome& outcome);
  ~Steady();

  /// Does a stretch of the work. Throws Diverged.
  void advance(Monitor& monitor);
  bool finished() const {
    return outcome_.converged || outcome_.unsteady || outcome_.steps >= plan_.maximumSteps;
  }

private:
  void accelerate(Monitor& monitor);
  void testStability();
  void march();

  SplitLattice& lattice_;
  RunGoal plan_;
  Outcome& outcome_;
  std::unique_ptr<Accelerator> accelerator_;
  std::unique_ptr<StabilityTest> test_;
  std::optional<March> march_;
  std::unique_ptr<UnsteadinessDetector> restlessness_;
  bool unstable_ = false;
  Index marchBegan_ = 0;
};

}  // namespace elbm::lattice
