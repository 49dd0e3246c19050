// Loops on all threads. oneTBB stays in Loops.cxx, since it is slow to compile for each body.
#pragma once

#include <functional>

#include "problem/Grid.h"

namespace elbm {

/// Calls work(first, end) on ranges that cover [0, count). One of `grain` or fewer is not split.
void parallelRanges(Index count, Index grain, const std::function<void(Index, Index)>& work);

/// Calls work(k) for each k in [0, count). The default grain is for the work of one mesh cell,
/// which alone would cost less than handing it to a thread.
template <class Work>
void parallelFor(Index count, const Work& work, Index grain = 128) {
  parallelRanges(count, grain, [&work](Index first, Index end) {
    for (Index k = first; k < end; ++k) {
      work(k);
    }
  });
}

}  // namespace elbm
