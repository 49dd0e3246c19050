// Time marching: plain steps h <- S(h), where S is the lattice's step. At the end of each window of
// steps the relativeChange c over it goes to a ConvergenceTest, which gives
//
//   residual = min(1, c n),
//
// with n the number of windows for which such a change may go on.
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
  double gap;              // the typical distance between walls
  bool straight;           // whether the walls are the same in every section along x

  bool endedBy(const Outcome& outcome) const {
    return outcome.steps >= maximumSteps ||
           (run == Run::Steady && (outcome.converged || outcome.unsteady));
  }
};

/// Roughly what a node's step takes on one core. It serves to choose between methods.
double secondsPerUpdate(const Box& box);

/// The steps that one call of an advance() takes, between two chances to cancel or to store a run.
Index stepsPerAdvance(const Box& box);

class March {
public:
  /// The lattice and the outcome must outlive this.
  March(SplitLattice& lattice, const RunGoal& goal, Outcome& outcome);

  /// Takes some steps, up to the step `limit`. Returns the relative change over a window of
  /// steps if one has just ended. Throws Diverged.
  std::optional<double> advance(Index limit);

  /// The window and the steps taken of it, the ConvergenceTest, and the Snapshot.
  void persist(Archive& archive);

private:
  SplitLattice& lattice_;
  RunGoal goal_;
  Outcome& outcome_;
  Index window_;
  Index taken_ = 0;
  ConvergenceTest test_;
  Snapshot snapshot_;
};

}  // namespace elbm::lattice
