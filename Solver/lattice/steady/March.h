#pragma once

#include "lattice/steady/Snapshot.h"
#include "numerics/Convergence.h"
#include "problem/Solution.h"

namespace elbm::lattice {

/// What a run is to reach, and what is known of its flow beforehand, in lattice units.
struct RunGoal {
  Run run;
  double tolerance;
  Index maximumSteps;
  double relaxationSteps;  // the predicted slowest relaxation time
  double gap;
  bool straight;  // whether the walls are the same in every section along x
};

/// Roughly what a node's step takes on one core. It serves to choose between methods.
double secondsPerUpdate(const Box& box);

/// The steps that make a stretch of a run: a fraction of a second's worth.
Index stepsPerStretch(const Box& box);

/// Plain time steps, and the watch on how far they still are from a steady state.
class March {
public:
  /// The lattice and the outcome must outlive this.
  March(SplitLattice& lattice, const RunGoal& plan, Outcome& outcome);

  /// Takes a stretch of steps, up to the step `limit`. Returns the relative change over a window of
  /// steps if one has just ended. Throws Diverged.
  std::optional<double> advance(Index limit);

  /// The window and the steps taken of it, the ConvergenceTest, and the Snapshot.
  void persist(Archive& archive);

private:
  SplitLattice& lattice_;
  RunGoal plan_;
  Outcome& outcome_;
  Index window_;
  Index taken_ = 0;
  ConvergenceTest test_;
  Snapshot snapshot_;
};

}  // namespace elbm::lattice
