#pragma once

#include "kinetic/transport/TransportSweep.h"
#include "problem/Monitor.h"

namespace elbm::kinetic {

/// Sweeps every octant through all the slabs, so that the ranks together do exactly what one would.
///
/// The octants that head up the first slot start on the first rank, and the others on the last. In
/// each stage a rank sweeps a strip of its slab in either direction, and then passes on what has
/// left it. Two ranks keep each other busy with one strip; more need many.
class SweepPipeline {
public:
  explicit SweepPipeline(const Domain& domain);

  /// Octants are swept side by side in this many groups, each with sums of its own. The number does
  /// not depend on the threads or the ranks, so neither does the order of addition.
  int groups() const { return std::min(4, domain_.octants()); }
  /// Takes an output for each group. Collective.
  void sweep(const SweepInput& in, const std::vector<SweepOutput>& outs, Monitor& monitor);

private:
  struct Faces {
    std::vector<double> ahead, arriving, beside;
  };
  /// The strip that an octant sweeps here at a stage, if any.
  Span rowsAt(Index stage, int octant) const;
  void passOn(Index stage);

  const Domain& domain_;
  int rank_;
  int active_;
  Index rows_;
  Index strips_;
  Index perRow_;  // the populations on one face of a row's cells in a layer
  std::vector<Faces> faces_;
};

}  // namespace elbm::kinetic
