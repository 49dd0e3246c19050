#pragma once

#include "lattice/steady/March.h"
#include "lattice/steady/State.h"

namespace elbm::lattice {

/// The steps in which the fastest gas passes a gap, or 0 if the flow is too slow to be unstable.
double passageOf(SplitLattice& lattice, const RunGoal& plan);

/// Whether a gas would stay in a steady state that an Accelerator has found. It need not: the wake
/// of a cylinder has one at any speed, and sheds vortices all the same. So the flow is nudged
/// sideways, as those vortices would do, and time steps show whether the nudge dies away.
class StabilityTest {
public:
  enum class Verdict { Open, Stable, Unstable };

  StabilityTest(SplitLattice& lattice, const RunGoal& plan, double passage);

  /// Takes a stretch of steps. Under Stable, the lattice is back in its steady state.
  Verdict advance(Outcome& outcome);

private:
  SplitLattice& lattice_;
  RunGoal plan_;
  State steady_;
  Index interval_;
  Index taken_ = 0;
  std::vector<double> distances_;  // from the steady state, after each interval
};

/// Watches plain steps for a flow that keeps changing and shows no sign of settling.
class UnsteadinessDetector {
public:
  /// It needs less evidence where the steady state has proved unstable.
  UnsteadinessDetector(const RunGoal& plan, bool unstable)
      : plan_(plan), passages_(unstable ? 50 : 200) {}

  /// Takes the relative change over a window that has just ended, after that many plain steps.
  bool record(SplitLattice& lattice, Index steps, double change);

private:
  RunGoal plan_;
  double passages_;  // of a gap by the fastest gas, before a verdict
  Index epochEnd_ = 0;
  double latest_ = 0;  // the greatest change in this epoch, which is as long as all before it
  double earlier_ = 0;
};

}  // namespace elbm::lattice
