// The step of a Dissection: joining two parts of a linear network into one.
#pragma once

#include <vector>

#include "numerics/Dense.h"

namespace elbm {

/// A part of a network as the rest sees it: its outputs are a matrix times its inputs, plus
/// sources. Both are unknowns of the network, in rising order.
struct Front {
  std::vector<Index> outputs;
  std::vector<Index> inputs;
  std::vector<double> weights;  // by columns

  Dense matrix() {
    return {weights.data(), static_cast<Index>(outputs.size()), static_cast<Index>(inputs.size())};
  }
};

/// A range of unknowns, and for every unknown the least and the greatest of those that read it.
struct Scope {
  Index begin;
  Index end;
  const std::vector<std::array<Index, 2>>& readers;

  bool readFromOutside(Index unknown) const {
    return readers[unknown][0] < begin || readers[unknown][1] >= end;
  }
};

/// What it takes to find again the unknowns that two fronts pass to each other.
class Junction {
public:
  /// Returns the front of both. Their unknowns lie in the scope, before and from its middle.
  Front join(Front first, Front second, const Scope& scope, Index middle);
  /// Returns the front without the inputs that are its own outputs.
  Front close(Front front, const Scope& scope);

  /// Turns the sources of the fronts' outputs into those of the joined front's.
  void condense(double* values) const;
  /// Given the joined front's inputs and outputs, finishes the unknowns inside.
  void expand(double* values) const;

private:
  /// One front: it passes `inner` outputs to the other, and shows `outer` ones outside.
  struct Side {
    Index inner = 0;
    Index outer = 0;
    Index inputs = 0;  // from outside
  };
  struct Parts;
  struct Split;

  Parts parts() const;
  Front eliminate(std::array<Split, 2> splits, const Scope& scope);
  static void solveInner(const Parts& parts, double* inner);

  std::array<Side, 2> sides_;
  bool closed_ = false;  // whether the second front is a mere wire
  std::vector<Index> unknowns_;
  std::vector<double> weights_;
};

}  // namespace elbm
