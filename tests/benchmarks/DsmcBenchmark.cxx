// Writes ten million particles into the current folder, and finds the memory that this takes.
#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include "dsmc/foam/Foam.h"
#include "dsmc/sparta/Sparta.h"
#include "support/Seeds.h"
#include "system/Threads.h"

namespace elbm::dsmc {
namespace {

/// The peak is the process's, so each benchmark needs a process of its own.
double peakMegabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

void save(benchmark::State& state, bool foam, int threads) {
  const Solution gas = test::gasAtRest({80, 50, 50}, 0.05);
  const SeedField field{gas.flow()};
  Monitor monitor;
  const double before = peakMegabytes();
  for ([[maybe_unused]] const auto iteration : state) {
    withThreads(threads, [&] {
      return foam ? writeFoam(field, {"seed.foam", {50}}, monitor)
                  : writeSparta(field, {"seed.sparta", {50}}, Form::Particles, monitor);
    });
  }
  state.SetItemsProcessed(50 * gas.grid.size());
  state.counters["megabytes"] = peakMegabytes() - before;
}

BENCHMARK_CAPTURE(save, sparta_1, false, 1)->Iterations(1)->UseRealTime();
BENCHMARK_CAPTURE(save, sparta_2, false, 2)->Iterations(1)->UseRealTime();
BENCHMARK_CAPTURE(save, foam_2, true, 2)->Iterations(1)->UseRealTime();

}  // namespace
}  // namespace elbm::dsmc
