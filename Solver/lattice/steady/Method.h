#pragma once

#include "lattice/steady/March.h"

namespace elbm::lattice {

/// The way to a steady state that should be quickest, among those that fit in the memory.
struct Method {
  enum class Kind { PlainSteps, Newton, Averaging };
  Kind kind = Kind::PlainSteps;
  int depth = 0;     // of Averaging
  double bytes = 0;  // that it takes on a rank, beyond the lattice
};

/// What there is to share among the ranks.
struct Load {
  int ranks;
  double gasNodes;      // on all of them
  double mostGasNodes;  // on one
  double freeBytes;     // for each
};

Method methodFor(const Box& box, const RunGoal& plan, const Load& load);

}  // namespace elbm::lattice
