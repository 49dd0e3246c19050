// Whether a fast flow has a steady state in which a gas would stay. The steady state h_s is
// displaced across the flow by a small distance e, and plain steps follow the perturbation:
//
//   h(0) = h_s + e (dh_s/dy + dh_s/dz),   D(t) = normOf(h(t) - h_s).
//
// Times are counted in transit times: the gap over the greatest speed.
#pragma once

#include "lattice/steady/March.h"
#include "lattice/steady/StateVector.h"

namespace elbm::lattice {

/// The transit time in steps, or 0 if the flow is too slow to be unstable.
double transitTimeOf(SplitLattice& lattice, const RunGoal& goal);

/// Whether a gas would stay in a steady state that an Accelerator has found. It need not: the wake
/// of a cylinder has one at any speed, and sheds vortices all the same. The perturbation moves
/// the flow sideways, as those vortices would.
class StabilityTest {
public:
  enum class Verdict { Open, Stable, Unstable };

  StabilityTest(SplitLattice& lattice, const RunGoal& goal, double transitTime);

  /// Takes some steps. Under Stable, the lattice is back in its steady state.
  Verdict advance(Outcome& outcome);

private:
  SplitLattice& lattice_;
  RunGoal goal_;
  StateVector steady_;
  Index interval_;
  Index taken_ = 0;
  std::vector<double> distances_;  // D, after each interval
};

/// Watches plain steps for a flow that keeps changing and shows no sign of settling.
class UnsteadinessDetector {
public:
  /// It waits for as long as a StabilityTest may take, or a quarter of that where one has already
  /// found the steady state unstable.
  UnsteadinessDetector(const RunGoal& goal, bool unstable)
      : goal_(goal), transits_(unstable ? 50 : 200) {}

  /// Takes the relative change over a window that has just ended, after that many plain steps.
  bool record(SplitLattice& lattice, Index steps, double change);

private:
  RunGoal goal_;
  double transits_;  // the transit times before a verdict
  Index epochEnd_ = 0;
  double latest_ = 0;  // the greatest change in this epoch, which is as long as all before it
  double earlier_ = 0;
};

}  // namespace elbm::lattice
