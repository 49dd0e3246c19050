#pragma once

#include "kinetic/transport/TransportSweep.h"
#include "problem/Monitor.h"

namespace elbm::kinetic {

/// Takes a transport sweep through all the slabs as a pipeline (as in Koch, Baker and Alcouffe
/// 1992), so that the ranks together do exactly what one would.
///
/// The octants that head up dim 0 start on the first rank, and the others on the last. In each
/// stage a rank sweeps a tile of its slab in either direction, and then passes on what has left it.
/// Two ranks keep each other busy with one tile; more need many.
class SweepPipeline {
public:
  explicit SweepPipeline(const Domain& domain);

  /// Octants are swept side by side in this many groups, each with sums of its own. The number does
  /// not depend on the threads or the ranks, so neither does the order of addition.
  int groups() const { return std::min(kMostGroups, domain_.octants()); }
  /// Takes an output for each group. Collective.
  void sweep(const SweepInput& in, const std::vector<SweepOutput>& outs, Monitor& monitor);

private:
  /// Each group keeps moments for every node, so one for each of eight octants would cost memory.
  static constexpr int kMostGroups = 4;
  /// An octant's arrays of a Tile, and the upwind rank's `ahead` for the next stage.
  struct FaceBuffers {
    AlignedValues ahead, arriving, beside;
  };
  /// The tile that an octant sweeps here at a stage, if any.
  Span rowsAt(Index stage, int octant) const;
  void passOn(Index stage);
  void sweepStages(const SweepInput& in, const std::vector<SweepOutput>& outs, Monitor& monitor);

  const Domain& domain_;
  int rank_;
  int active_;
  Index rows_;
  Index tiles_;
  Span octants_;  // that are being swept
  Index perRow_;  // the populations on one face of a row's cells in a layer
  std::vector<FaceBuffers> faces_;
};

}  // namespace elbm::kinetic
