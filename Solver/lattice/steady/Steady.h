// Solves S(h) = h, where S is the lattice's own time step with its walls, ends and alpha. So it
// ends where plain steps would.
#pragma once

#include <memory>

#include "lattice/steady/Method.h"

namespace elbm::lattice {

class StabilityTest;
class UnsteadinessDetector;

/// Takes a lattice to its steady state, or finds that it has none. It runs the quickest Accelerator
/// that the memory allows, then tests a fast flow for stability. Where either fails, it goes on
/// with plain steps.
class Steady {
public:
  /// The lattice and the outcome must outlive this.
  Steady(SplitLattice& lattice, const RunGoal& goal, Outcome& outcome);
  ~Steady();

  /// Does some of the work. Throws Diverged.
  void advance(Monitor& monitor);

private:
  void accelerate(Monitor& monitor);
  void testStability();
  void march();

  SplitLattice& lattice_;
  RunGoal goal_;
  Outcome& outcome_;
  std::unique_ptr<Accelerator> accelerator_;
  std::unique_ptr<StabilityTest> test_;
  std::optional<March> march_;
  std::unique_ptr<UnsteadinessDetector> unsteadiness_;
  bool unstable_ = false;
  Index marchBegan_ = 0;
};

}  // namespace elbm::lattice
