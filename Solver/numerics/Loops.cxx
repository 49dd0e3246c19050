#include "numerics/Loops.h"

#include <tbb/parallel_for.h>

void elbm::parallelRanges(Index count, Index grain, const std::function<void(Index, Index)>& work) {
  tbb::parallel_for(tbb::blocked_range<Index>(0, count, grain),
                    [&](const auto& range) { work(range.begin(), range.end()); });
}
