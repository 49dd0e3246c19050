#pragma once

#include "lattice/steady/March.h"

namespace elbm::lattice {

/// An iteration that has the steady states of the lattice's own steps, and finds one sooner.
class Accelerator {
public:
  virtual ~Accelerator() = default;

  /// Does some of the work, counts its time steps and updates the residual. Returns false if it has
  /// given up, and has then left the lattice in the best state that it knew.
  virtual bool advance(Outcome& outcome, Monitor& monitor) = 0;
};

/// The way to a steady state that should be quickest, among those that fit in the memory.
struct Method {
  enum class Kind { PlainSteps, Newton, Averaging };
  Kind kind = Kind::PlainSteps;
  int depth = 0;       // of Averaging
  double bytes = 0;    // that it is forecast to take on a rank, beyond the lattice
  double seconds = 0;  // that it is forecast to take on a rank's thread
};

/// What there is to share among the ranks.
struct Workload {
  int ranks;
  double gasNodes;      // on all of them
  double mostGasNodes;  // on one
  double freeBytes;     // for each
};

Method methodFor(const Box& box, const RunGoal& goal, const Workload& load);

}  // namespace elbm::lattice
