#pragma once

#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <algorithm>

namespace elbm {

/// Runs the work with at most that many threads; 0 allows every core.
template <class Work>
auto withThreads(int threads, const Work& work) {
  const int cores = tbb::info::default_concurrency();
  tbb::task_arena arena(threads == 0 ? cores : std::min(threads, cores));
  return arena.execute(work);
}

}  // namespace elbm
