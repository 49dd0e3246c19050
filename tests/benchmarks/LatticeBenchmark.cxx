// The lattice engine's updates a second, with walls, ends and the true alpha, and its memory.
#include <benchmark/benchmark.h>

#include "Solve.h"
#include "lattice/Start.h"
#include "lattice/Units.h"
#include "model/LatticeEquilibrium.h"
#include "numerics/Threads.h"
#include "support/HeapProbe.h"

namespace elbm {
namespace {

/// A pressure-driven channel whose centre line reaches about that Mach number.
Case channel(const Cell& cells, double knudsen, double mach) {
  Case request;
  const auto metres = [&](int axis) {
    return 1e-6 * static_cast<double>(cells[axis]) / static_cast<double>(cells[1]);
  };
  request.geometry = {cells[2] > 1 ? Shape::Duct : Shape::Channel, 1e-6, metres(0), metres(2),
                      static_cast<int>(cells[1])};
  request.model = Model::ELBGK;
  request.knudsen = knudsen;
  request.pressureRatio = 1 + 7.3 * mach * knudsen * metres(0) / 1e-6;
  return request;
}

void steps(benchmark::State& state, const Cell& cells, double knudsen, double mach, int threads) {
  const lattice::Box box = lattice::boxOf(checkedProblem(channel(cells, knudsen, mach)));
  withThreads(threads, [&] {
    lattice::Lattice lattice(box);
    lattice.fill([&](const Cell& node) {  // the developed flow, so that alpha has work to do
      const auto share = [&](int a) {
        return (static_cast<double>(node[a]) + 0.5) / static_cast<double>(cells[a]);
      };
      const Vector3 velocity = {3 * mach * share(1) * (1 - share(1)), 0, 0};
      lattice::Populations h{};
      for (int i = 0; i < stencil::directions(box.dimension); ++i) {
        h[i] = stencil::equilibrium(box.dimension, i, box.densityDrop * (0.5 - share(0)), velocity);
      }
      return h;
    });
    const Index burst = std::max<Index>(10, 5000000 / box.size());
    lattice.advance(burst);
    for ([[maybe_unused]] const auto iteration : state) {
      lattice.advance(burst);
    }
    state.SetItemsProcessed(state.iterations() * burst * box.size());
  });
}

BENCHMARK_CAPTURE(steps, channel_1, Cell{1101, 45, 1}, 0.01, 1e-4, 1)->UseRealTime();
BENCHMARK_CAPTURE(steps, channel_2, Cell{1101, 45, 1}, 0.01, 1e-4, 2)->UseRealTime();
BENCHMARK_CAPTURE(steps, fast_channel_1, Cell{1101, 45, 1}, 0.05, 0.1, 1)->UseRealTime();
BENCHMARK_CAPTURE(steps, square_1, Cell{2048, 2048, 1}, 0.001, 1e-4, 1)->UseRealTime();
BENCHMARK_CAPTURE(steps, square_2, Cell{2048, 2048, 1}, 0.001, 1e-4, 2)->UseRealTime();
BENCHMARK_CAPTURE(steps, cube_1, Cell{128, 128, 128}, 0.01, 1e-4, 1)->UseRealTime();
BENCHMARK_CAPTURE(steps, cube_2, Cell{128, 128, 128}, 0.01, 1e-4, 2)->UseRealTime();

/// All that a whole solve has allocated while it steps, over the populations' own bytes.
void memory(benchmark::State& state) {
  Case request = channel({1101, 45, 1}, 0.01, 1e-4);
  request.run = Run::Steps;
  request.maximumSteps = 1000;
  solve(request);  // starts the threads
  test::HeapProbe probe;
  for ([[maybe_unused]] const auto iteration : state) {
    solve(request, probe);
  }
  state.counters["ratio"] = probe.most() / (1101 * 45 * 9 * sizeof(double));
}
BENCHMARK(memory)->Iterations(1);

}  // namespace
}  // namespace elbm
