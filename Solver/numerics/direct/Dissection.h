#pragma once

#include "numerics/direct/Network.h"
#include "problem/Monitor.h"
#include "system/Pages.h"

namespace elbm {

/// A direct solver for a Network, by nested dissection. On an n x n grid it takes n^3 operations
/// and n^2 log n memory, and far less where regions are alike, since those share their work. Every
/// region must be solvable on its own, as that of a network which dissipates is.
class Dissection {
public:
  struct Elements {
    /// Equal for elements that have the same weights.
    std::function<std::array<Index, 2>(Index)> sortOf;
    /// An element's rows of M: a column for each of its inputs.
    std::function<std::vector<double>(Index)> weightsOf;
  };

  /// The network must outlive this.
  Dissection(const Network& network, const Elements& elements, Monitor& monitor);

  /// The matrix from the network's inputs to its outputs, by columns. It is given away once.
  std::vector<double> takeFront() { return std::move(front_); }

  /// Turns the sources of all unknowns into those of the network's outputs.
  void condense(double* values) const { condense(network_.elements().whole(), values); }
  /// Once the network's inputs and outputs are set, finds every unknown that something reads.
  void expand(double* values) const { expand(network_.elements().whole(), values); }

private:
  using Region = Network::Region;
  class Factoring;

  void condense(const Region& region, double* values) const;
  void expand(const Region& region, double* values) const;

  const Network& network_;
  std::vector<Index> firstWeight_;  // of each region
  Pages weights_{nullptr, &std::free};
  std::vector<double> front_;
};

}  // namespace elbm
