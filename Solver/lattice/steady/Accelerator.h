#pragma once

#include "problem/Monitor.h"
#include "problem/Solution.h"

namespace elbm::lattice {

/// An iteration that has the steady states of the lattice's own steps, and finds one sooner.
class Accelerator {
public:
  virtual ~Accelerator() = default;

  /// Does a stretch of work, counts its time steps and updates the residual. Returns false if it
  /// has given up, and has then left the lattice in the best state that it knew.
  virtual bool advance(Outcome& outcome, Monitor& monitor) = 0;
};

}  // namespace elbm::lattice
