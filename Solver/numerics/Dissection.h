#pragma once

#include <algorithm>
#include <functional>

#include "numerics/Bisection.h"
#include "numerics/Junction.h"
#include "problem/Monitor.h"

namespace elbm {

/// The shape of a linear system x = M x + sources, made of elements that each own some unknowns.
struct Network {
  Bisection elements;
  /// Of each element in that order, and then their count. Greater numbers are inputs from outside.
  std::vector<Index> firstUnknown;
  /// For each unknown, the first unknowns of the first and of the last element that reads it. One
  /// that is read from outside has -1 for the former.
  std::vector<std::array<Index, 2>> readers;

  /// Makes room for the readers, once the unknowns are numbered.
  void clearReaders() { readers.assign(firstUnknown.back(), {firstUnknown.back(), -1}); }
  void addReader(Index unknown, Index reader) {
    if (unknown < firstUnknown.back()) {
      readers[unknown] = {std::min(readers[unknown][0], reader),
                          std::max(readers[unknown][1], reader)};
    }
  }
};

/// A direct solver by nested dissection: neighbouring parts are joined in pairs, up to the whole.
/// On an n x n grid that takes n^3 operations and n^2 log n memory. Every part must be solvable on
/// its own, as that of a network which dissipates is.
class Dissection {
public:
  /// `element` gives an element's rows of M. The network must outlive this.
  Dissection(const Network& network, const std::function<Front(Index)>& element, Monitor& monitor);

  /// The whole network as the outside sees it.
  Front& front() { return front_; }

  /// Turns the sources of all unknowns into those of that front's outputs.
  void condense(double* values) const { condense(network_.elements.whole(), values); }
  /// Once that front's inputs and outputs are set, finds every unknown that something reads.
  void expand(double* values) const { expand(network_.elements.whole(), values); }

private:
  using Region = Bisection::Region;
  Front factor(const Region& region, const std::function<Front(Index)>& element,
               const std::function<void()>& checkIn);
  void condense(const Region& region, double* values) const;
  void expand(const Region& region, double* values) const;

  const Network& network_;
  std::vector<Junction> junctions_;
  Front front_;
};

}  // namespace elbm
