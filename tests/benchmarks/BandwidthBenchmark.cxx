// How fast this machine reads memory and writes it back in place: the limit for any lattice code
// that takes one step in each pass. The best number of streams varies with the processor.
#include <benchmark/benchmark.h>
#include <tbb/parallel_for.h>

#include <algorithm>

#include "system/Pages.h"
#include "system/Threads.h"

namespace elbm {
namespace {

constexpr Index kDoubles = Index{48} << 20;  // between the sizes of the two large lattices
constexpr Index kLine = 8;

template <int Streams>
void addOne(double* values, Index count) {
  // The streams start at different places in a page, as the lattice's arrays do.
  const Index length = count / Streams / 512 * 512 - 7 * kLine;
  for (Index x = 0; x < length; x += kLine) {
    for (int stream = 0; stream < Streams; ++stream) {
      double* line = values + stream * length + x;
      __builtin_prefetch(line + 512 / Streams + 4 * kLine);
      std::transform(line, line + kLine, line, [](double value) { return value + 1; });
    }
  }
}

double* memory() {
  static const Pages pages = allocatePages(kDoubles);
  std::fill_n(pages.get(), kDoubles, 0.0);
  return pages.get();
}

template <int Streams>
void bandwidth(benchmark::State& state) {
  double* const values = memory();
  const auto threads = static_cast<int>(state.range(0));
  const Index share = kDoubles / threads;
  withThreads(threads, [&] {
    for ([[maybe_unused]] const auto iteration : state) {
      tbb::parallel_for(
          0, threads, [&](int k) { addOne<Streams>(values + k * share, share); },
          tbb::static_partitioner());
    }
  });
  state.SetItemsProcessed(state.iterations() * kDoubles);
}

BENCHMARK(bandwidth<1>)->Arg(1)->Arg(2)->Iterations(6)->UseRealTime();
BENCHMARK(bandwidth<4>)->Arg(1)->Arg(2)->Iterations(6)->UseRealTime();
BENCHMARK(bandwidth<9>)->Arg(1)->Arg(2)->Iterations(6)->UseRealTime();

}  // namespace
}  // namespace elbm
