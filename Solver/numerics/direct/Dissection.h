// A direct solver for x = M x + sources, by nested dissection (George, 1973). On an n x n grid it
// takes n^3 operations and n^2 log n memory, and far less where regions are alike, since those
// share their factors. There is no pivoting: every region must be solvable on its own, as that of a
// system which dissipates is.
//
// A general sparse solver knows neither the grid nor which regions are alike, and is not split over
// the ranks. On the first system of the lattice's Newton method, UMFPACK's cost over this one's is:
//
//                                       time   memory   with no factors shared
//   channel, 450 x 45, reservoir ends    8.1    7.6      2.6   2.3
//   cavity, 128 x 128                    5.9    4.6      3.7   2.5
//   random discs, 200 x 140              2.9    3.0      3.2   2.2
//
// That is the CPU time of the analysis, the factorisation and five solves, and the rise of the peak
// resident memory, in one process on one thread of an AMD EPYC with AVX-512. UMFPACK is that of
// SuiteSparse 5.12, on OpenBLAS 0.3.21, with its default ordering and no iterative refinement.
// Ordering by METIS costs more than it saves, and sequential MUMPS 5.5 takes more of both.
#pragma once

#include "numerics/direct/Network.h"
#include "problem/Monitor.h"
#include "system/Pages.h"

namespace elbm {

class Dissection {
public:
  struct Elements {
    /// Equal for elements that have the same rows of M.
    std::function<std::array<Index, 2>(Index)> classOf;
    /// An element's rows of M: a column for each of its inputs.
    std::function<std::vector<double>(Index)> rowsOf;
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

  double* factorsOf(const Region& region) const {
    return factors_.get() + firstFactor_[Network::numberOf(region)];
  }
  void condense(const Region& region, double* values) const;
  void expand(const Region& region, double* values) const;

  const Network& network_;
  std::vector<Index> firstFactor_;  // of each region
  Pages factors_{nullptr, &std::free};
  std::vector<double> front_;
};

}  // namespace elbm
