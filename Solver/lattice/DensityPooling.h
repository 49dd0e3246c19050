#pragma once

#include <functional>

#include "lattice/boundary/Boundary.h"

namespace elbm::lattice {

/// The passes of geometry/Pooling.h over the densities in the facets' slots. Only the facets that
/// exchange anything take part.
///
/// In a plane a wall is a chain of facets. Put in that order, a pass reads consecutive values.
class DensityPooling {
public:
  DensityPooling(const Boundary& boundary, const Box& box);

  /// Calls work(k) for each k below a count, on any threads.
  using Loop = std::function<void(Index count, const std::function<void(Index)>& work)>;
  void apply(const SlotArray& storage, const Loop& loop);

private:
  int passes_ = 0;
  std::vector<Chains> chains_;
  /// Otherwise the passes go back and forth between the two halves of the values.
  std::vector<Index> addresses_;
  std::vector<SumTable> tables_;
  std::vector<double> values_;
};

}  // namespace elbm::lattice
