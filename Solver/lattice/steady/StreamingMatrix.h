#pragma once

#include "lattice/parallel/SplitLattice.h"
#include "numerics/direct/SplitDissection.h"

namespace elbm::lattice {

/// Streaming, walls and ends as the sparse matrix T in h(t + 1) = T h*(t) + constant, with h* the
/// collided populations. It is read off the lattice's own boundary programs.
///
/// Each of this rank's gas nodes is an element. Its unknowns are its collided populations, and then
/// the densities of its facets. The row of a population says what arrives in that direction; the
/// row of a density says what it is. The constants are left out, so this maps small changes.
class StreamingMatrix {
public:
  struct Term {
    Index unknown;
    double weight;
  };

  StreamingMatrix(SplitLattice& lattice, Monitor& monitor);

  /// Its elements' order holds the numbers of the gas nodes.
  const Network& network() const { return *network_; }
  const Borders& borders() const { return *borders_; }
  /// The unknowns, and the inputs from other ranks.
  Index size() const { return size_; }

  const Term* begin(Index row) const { return terms_.data() + firstTerm_[row]; }
  const Term* end(Index row) const { return begin(row + 1); }
  /// The unknowns that an element reads, in rising order.
  void findInputs(Index element, std::vector<Index>& inputs) const;
  /// Equal for elements whose rows are the same, in the order of their inputs.
  Index classOf(Index element) const { return classes_[element]; }

private:
  /// Fills the rows, and returns the names of the unknowns and of the inputs.
  std::vector<Index> readRows(SplitLattice& lattice, const std::vector<Cell>& nodes,
                              const Bisection& elements, Monitor& monitor);
  void classifyElements(Monitor& monitor);

  std::optional<Network> network_;
  std::optional<Borders> borders_;
  Index size_ = 0;
  std::vector<Index> firstTerm_ = {0};
  std::vector<Term> terms_;
  std::vector<Index> firstUnknown_ = {0};
  std::vector<Index> classes_;
};

}  // namespace elbm::lattice
