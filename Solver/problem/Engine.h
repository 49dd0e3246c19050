#pragma once

#include "problem/Archive.h"
#include "problem/Monitor.h"
#include "problem/Solution.h"

namespace elbm {

/// A run in progress, which its owner drives by calls of advance. Its Problem, whose Run is Steady
/// or Steps, and its Ranks must outlive it. Every rank makes the same calls, and gets the same
/// outcome.
class Engine {
public:
  virtual ~Engine() = default;

  /// Takes a batch of steps, short enough to watch. Under Run = Steps it stops at the step
  /// `limit` at the latest, and where it stops leaves no trace in the flow. The monitor hears the
  /// progress of the whole run. Throws SolveError, or Diverged on every rank.
  virtual void advance(Index limit, Monitor& monitor) = 0;
  /// Whether the run has converged, given up or taken its MaximumSteps.
  virtual bool finished() const = 0;
  virtual Outcome outcome() const = 0;
  /// In seconds; of Run = Steps.
  virtual double timeStep() const = 0;

  /// The flow as it stands, on this rank's piece of the grid. The run can go on afterwards.
  virtual Solution solution() = 0;
  /// Stores the state between two advances, or loads it into an engine that has not advanced.
  /// That engine may have another Tolerance and MaximumSteps.
  virtual void persist(Archive& archive) = 0;
};

}  // namespace elbm
