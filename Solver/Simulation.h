#pragma once

#include <limits>
#include <memory>
#include <string>

#include "problem/Case.h"
#include "problem/Errors.h"
#include "problem/Monitor.h"
#include "problem/Ranks.h"
#include "problem/Solution.h"

namespace elbm {

/// Where Simulation::run stops short of the run's end.
struct Until {
  /// Not for Run = Steady. A step that has been passed is reached by starting again.
  Index step = std::numeric_limits<Index>::max();
  /// Of the clock. The run goes on to the end of its batch of steps.
  double seconds = std::numeric_limits<double>::infinity();
};

/// A solve that can be taken in stages, looked at on the way, and kept in a checkpoint. Every rank
/// makes the same calls. They throw as solve() does; the next call then starts again, from the
/// checkpoint if there is one.
class Simulation {
public:
  /// Checks the case, and allocates nothing large. The ranks must outlive the simulation.
  explicit Simulation(const Case& request, Ranks& ranks = Ranks::alone());
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation();

  /// Makes run() resume from the file if it exists, and save to it every so many seconds, at the
  /// run's end and when cancelled. An empty name keeps no checkpoint.
  void keepIn(const std::string& file, double interval);
  /// Takes the place of the case's threads.
  void setThreads(int threads);

  void run(Monitor& monitor, const Until& until = {});
  /// Whether the run has converged, given up or taken its MaximumSteps.
  bool finished() const;
  /// In seconds; not for Run = Steady.
  double timeStep();
  /// The flow as it stands, on this rank's piece of the grid. The run can go on afterwards.
  Solution solution();

private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace elbm
