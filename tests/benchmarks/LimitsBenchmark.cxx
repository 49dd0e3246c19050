// How long a refusal takes, past each stated limit and under a memory cap of 2 GB.
#include <benchmark/benchmark.h>

#include "Solve.h"
#include "support/Limits.h"

namespace elbm::test {
namespace {

void refusal(benchmark::State& state) {
  const PastLimit limit = casesPastLimits()[state.range(0)];
  const MemoryCap cap;
  state.SetLabel(limit.name);
  while (state.KeepRunning()) {
    try {
      solve(limit.request);
      state.SkipWithError("The case was solved.");
    } catch (const InputError& error) {
      benchmark::DoNotOptimize(error.what());
    }
  }
}

BENCHMARK(refusal)->DenseRange(0, static_cast<int>(casesPastLimits().size()) - 1)->Iterations(1);

}  // namespace
}  // namespace elbm::test
