#pragma once

#include <vector>

#include "numerics/direct/Dense.h"

namespace elbm {

/// How two parts of a linear network are joined into one, whatever their coefficients.
///
/// A part is seen from outside as its front: the dense matrix that gives its outputs from its
/// inputs, once all its other unknowns are eliminated. Each part passes some `inner` outputs to the
/// other, and shows `outer` ones to the rest. The joined front has the outer outputs, and the
/// inputs that are left.
///
/// A junction's unknowns are listed as the inner outputs of the first part and of the second, their
/// outer ones, and their inputs from outside. An inner one that is also outer is listed as its
/// bitwise complement, since later junctions finish it.
struct Junction {
  struct Side {
    Index inner;
    Index outer;
    Index inputs;      // from outside
    Index outputs;     // all
    Index firstInner;  // the first input that comes from the other part; the others follow
  };
  std::array<Side, 2> sides;
  Index width;  // the joined front's inputs
  /// Whether the first part is a single element. The second is then the identity, which feeds the
  /// element its own outputs.
  bool closes;
  /// For each unknown in the list: its row in its own front, or its column in the joined one.
  std::vector<Index> positions;

  /// The number of values in its factors.
  Index factors() const;

  /// Fills the factors, and returns the joined front. The identity needs no front.
  std::vector<double> join(const std::array<const double*, 2>& fronts, double* factors) const;
  /// Forward substitution: turns the sources of the parts' outputs into those of the joined
  /// front's.
  void condense(const Index* unknowns, double* factors, double* values) const;
  /// Back substitution: given the joined front's inputs and outputs, finishes the inner unknowns.
  void expand(const Index* unknowns, double* factors, double* values) const;
};

}  // namespace elbm
