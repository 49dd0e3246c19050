#pragma once

#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace elbm {

/// Runs the work with at most that many threads. 0 allows as many as the caller has: every core,
/// unless an outer call has set a limit, as it does for ranks that share their cores.
template <class Work>
auto withThreads(int threads, const Work& work) {
  tbb::task_arena arena(threads == 0 ? tbb::this_task_arena::max_concurrency()
                                     : std::min(threads, tbb::info::default_concurrency()));
  return arena.execute(work);
}

}  // namespace elbm
