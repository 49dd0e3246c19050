#pragma once

#include <tbb/parallel_for.h>

#include "problem/Grid.h"

namespace elbm::kinetic {

/// Does a cell's worth of work for each number below the count, on all threads.
template <class Work>
void forEachNumber(Index count, const Work& work) {
  tbb::parallel_for(tbb::blocked_range<Index>(0, count, 128), [&](const auto& range) {
    for (Index number = range.begin(); number < range.end(); ++number) {
      work(number);
    }
  });
}

}  // namespace elbm::kinetic
