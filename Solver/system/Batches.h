#pragma once

#include <tbb/parallel_for.h>

#include <algorithm>

#include "problem/Grid.h"
#include "problem/Monitor.h"

namespace elbm {

/// A parallel loop over the numbers below the count, which can be cancelled before each batch.
template <class Count, class Work>
void inBatches(Count count, Index batch, Monitor& monitor, const Work& work) {
  const auto end = static_cast<Index>(count);
  for (Index first = 0; first < end; first += batch) {
    monitor.checkIn(0);
    tbb::parallel_for(first, std::min(first + batch, end), work);
  }
}

}  // namespace elbm
