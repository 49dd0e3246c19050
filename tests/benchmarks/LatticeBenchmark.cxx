// The lattice engine's updates a second, with walls, ends and the true alpha, and its memory.
#include <benchmark/benchmark.h>

#include "Solve.h"
#include "analysis/FlowRate.h"
#include "lattice/Start.h"
#include "lattice/Units.h"
#include "model/LatticeEquilibrium.h"
#include "support/HeapProbe.h"
#include "support/Masks.h"
#include "system/Threads.h"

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

/// One batch of steps, with the same number of populations whatever the lattice.
void measure(benchmark::State& state, lattice::Lattice& lattice) {
  const Index populations = isBuiltOnH(lattice.box().collision) ? 450000000 : 1800000000;
  const Index steps =
      populations / stencil::directions(lattice.box().dimension) / lattice.gasNodes();
  lattice.advance(steps / 8 + 1);
  for ([[maybe_unused]] const auto iteration : state) {
    lattice.advance(steps);
  }
  state.SetItemsProcessed(state.iterations() * steps * lattice.gasNodes());
}

void once(benchmark::internal::Benchmark* entry) { entry->Iterations(1)->UseRealTime(); }

/// Starts from the developed flow, so that alpha has work to do.
void steps(benchmark::State& state, const Cell& cells, double knudsen, double mach, int threads,
           Precision precision = Precision::Double, Collision collision = Collision::BGK) {
  const Cell whole = {std::max(cells[0], cells[1]), cells[1], cells[2]};
  lattice::Box box = lattice::boxOf(checkedProblem(channel(whole, knudsen, mach)));
  box.precision = precision;
  box.collision = collision;
  withThreads(threads, [&] {
    lattice::Lattice lattice(cells[0] == 1 ? lattice::sectionOf(box) : box);
    lattice.forEachRow([&](const lattice::Row& row) {
      for (int i = 0; i < stencil::directions(box.dimension); ++i) {
        const auto share = [&](Index x, int a) {
          return (static_cast<double>(row.node(x)[a]) + 0.5) / static_cast<double>(cells[a]);
        };
        const auto flowAt = [&](Index x) {
          const double speed = 3 * mach * share(x, 1) * (1 - share(x, 1));
          return stencil::equilibrium(box.dimension, i, 0, {speed, 0, 0});
        };
        const double first = flowAt(0);
        for (Index x = 0; x < row.length; ++x) {
          const double h = row.axis == 0 ? first : flowAt(x);
          row.slots[i][x] = h + (1 + h) * box.densityDrop * (0.5 - share(x, 0));
        }
      }
    });
    measure(state, lattice);
  });
}

/// An array of discs or spheres, with 20 cells to the pitch and 8 to the narrowest gap.
Problem porous(const Cell& cells, double pressureRatio) {
  Case request;
  request.model = Model::ELBGK;
  request.knudsen = 0.01;
  request.pressureRatio = pressureRatio;
  request.ends = Ends::Periodic;
  const auto isSolid = [&](const Vector3& point) {
    const auto off = [&](int a) { return cells[a] == 1 ? 0 : std::fmod(point[a], 20) - 10; };
    return std::hypot(off(0), off(1), off(2)) < 6;
  };
  return checkedProblem(
      test::onVoxels(request, test::voxelsOf(cells, isSolid), Sides::Periodic, 20));
}

void steps(benchmark::State& state, const Cell& cells, double pressureRatio) {
  const Problem problem = porous(cells, pressureRatio);
  withThreads(1, [&] {
    lattice::Lattice lattice(lattice::boxOf(problem));
    measure(state, lattice);
  });
}

void setUp(benchmark::State& state) {
  const Problem problem = porous({100, 100, 100}, 1.01);
  withThreads(static_cast<int>(state.range(0)), [&] {
    for ([[maybe_unused]] const auto iteration : state) {
      const lattice::Lattice lattice(lattice::boxOf(problem));
    }
  });
}
BENCHMARK(setUp)->Arg(1)->Arg(2)->Unit(benchmark::kSecond)->Apply(once);

constexpr Cell kChannel = {1101, 45, 1}, kSquare = {2048, 2048, 1}, kCube = {128, 128, 128};
constexpr Cell kDiscs = {400, 200, 1}, kSpheres = {60, 40, 40};
constexpr Precision kDouble = Precision::Double, kSingle = Precision::Single;
constexpr Collision kGradient = Collision::Gradient, kChemical = Collision::QuasiChemical;

BENCHMARK_CAPTURE(steps, channel_1, kChannel, 0.01, 1e-4, 1)->Apply(once);
BENCHMARK_CAPTURE(steps, channel_2, kChannel, 0.01, 1e-4, 2)->Apply(once);
BENCHMARK_CAPTURE(steps, square_1, kSquare, 0.001, 1e-4, 1)->Apply(once);
BENCHMARK_CAPTURE(steps, square_2, kSquare, 0.001, 1e-4, 2)->Apply(once);
BENCHMARK_CAPTURE(steps, cube_1, kCube, 0.01, 1e-4, 1)->Apply(once);
BENCHMARK_CAPTURE(steps, cube_2, kCube, 0.01, 1e-4, 2)->Apply(once);
BENCHMARK_CAPTURE(steps, channel_single, kChannel, 0.01, 1e-4, 1, kSingle)->Apply(once);
BENCHMARK_CAPTURE(steps, square_single, kSquare, 0.001, 1e-4, 1, kSingle)->Apply(once);
BENCHMARK_CAPTURE(steps, cube_single, kCube, 0.01, 1e-4, 1, kSingle)->Apply(once);
BENCHMARK_CAPTURE(steps, channel_gradient, kChannel, 0.01, 1e-4, 1, kDouble, kGradient)
    ->Apply(once);
BENCHMARK_CAPTURE(steps, channel_chemical, kChannel, 0.01, 1e-4, 1, kDouble, kChemical)
    ->Apply(once);
BENCHMARK_CAPTURE(steps, cube_gradient, kCube, 0.01, 1e-4, 1, kDouble, kGradient)->Apply(once);
BENCHMARK_CAPTURE(steps, cube_chemical, kCube, 0.01, 1e-4, 1, kDouble, kChemical)->Apply(once);
// A pressure ratio of 1.01 on the first grid.
BENCHMARK_CAPTURE(steps, everyday_channel_1, kChannel, 0.01, 5.6e-3, 1)->Apply(once);
BENCHMARK_CAPTURE(steps, everyday_dense_1, kChannel, 0.001, 5.6e-2, 1)->Apply(once);
BENCHMARK_CAPTURE(steps, fast_channel_1, kChannel, 0.05, 0.1, 1)->Apply(once);
BENCHMARK_CAPTURE(steps, faster_square_1, kSquare, 0.001, 1e-2, 1)->Apply(once);
BENCHMARK_CAPTURE(steps, section_1, Cell{1, 45, 1}, 0.01, 1e-4, 1)->Apply(once);
BENCHMARK_CAPTURE(steps, fast_chemical_1, kChannel, 0.05, 0.1, 1, kDouble, kChemical)->Apply(once);
BENCHMARK_CAPTURE(steps, discs_1, kDiscs, 1.01)->Apply(once);
BENCHMARK_CAPTURE(steps, spheres_1, kSpheres, 1.01)->Apply(once);
// About as slow as the flow on the open grids.
BENCHMARK_CAPTURE(steps, discs_slow, kDiscs, 1.0005)->Apply(once);
BENCHMARK_CAPTURE(steps, spheres_slow, kSpheres, 1.00002)->Apply(once);

/// All that a whole solve has allocated while it steps, over one copy of the populations in double
/// precision.
void memory(benchmark::State& state, Precision precision) {
  Case request = channel({1101, 45, 1}, 0.01, 1e-4);
  request.run = Run::Steps;
  request.precision = precision;
  request.maximumSteps = 1000;
  solve(request);  // starts the threads
  test::HeapProbe probe;
  for ([[maybe_unused]] const auto iteration : state) {
    solve(request, probe);
  }
  state.counters["ratio"] = probe.most() / (1101 * 45 * 9 * sizeof(double));
}
BENCHMARK_CAPTURE(memory, double, kDouble)->Iterations(1);
BENCHMARK_CAPTURE(memory, single, kSingle)->Iterations(1);

/// Single's Q less Double's, relative, in a channel that has settled from rest.
void rounding(benchmark::State& state, double mach) {
  Case request = channel({135, 45, 1}, 0.01, mach);
  request.run = Run::Steps;
  request.maximumSteps = 12000;
  const auto flowRate = [&](Precision precision) {
    request.precision = precision;
    return flowRateOf(solve(request).flow()).reduced.value();
  };
  for ([[maybe_unused]] const auto iteration : state) {
    state.counters["error"] = flowRate(kSingle) / flowRate(kDouble) - 1;
  }
}
BENCHMARK_CAPTURE(rounding, 0.01, 0.01)->Iterations(1);
BENCHMARK_CAPTURE(rounding, 1e-4, 1e-4)->Iterations(1);
BENCHMARK_CAPTURE(rounding, 1e-8, 1e-8)->Iterations(1);

}  // namespace
}  // namespace elbm
