// The lattice's time to the steady state on two threads, beside that of its own plain steps.
#include <benchmark/benchmark.h>

#include <cmath>
#include <random>

#include "Simulation.h"
#include "Solve.h"
#include "Sweep.h"
#include "support/Distance.h"
#include "support/Masks.h"
#include "system/Stopwatch.h"

namespace elbm {
namespace {

/// A Reynolds number of about 1 on the gap.
Case slow(double knudsen, double heights) {
  Case request;
  request.model = Model::ELBGK;
  request.knudsen = knudsen;
  request.pressureRatio = 1 + 6 * knudsen * knudsen * heights;
  request.threads = 2;
  return request;
}

Case channel(double knudsen, Index length) {
  const double heights = static_cast<double>(length) / 45;
  Case request = slow(knudsen, heights);
  request.geometry.length = heights * request.geometry.height;
  return request;
}

/// Balls at seeded places, none nearer than 4 cells to another. Kn is on the typical gap.
Case porous(double knudsen, const Cell& cells, double radius) {
  std::mt19937 random(1);
  std::vector<Vector3> centres;
  const auto near = [&](const Vector3& p, double distance) {
    return std::any_of(centres.begin(), centres.end(), [&](const Vector3& c) {
      return std::hypot(p[0] - c[0], p[1] - c[1], p[2] - c[2]) < distance;
    });
  };
  for (int trial = 0; trial < 3000; ++trial) {
    const auto along = [&](int axis, double margin) {
      const double share = static_cast<double>(random() % 1000) / 1000;
      return cells[axis] == 1 ? 0.5
                              : margin + share * (static_cast<double>(cells[axis]) - 2 * margin);
    };
    if (const Vector3 p = {along(0, radius + 3), along(1, 0), along(2, 0)};
        !near(p, 2 * radius + 4)) {
      centres.push_back(p);
    }
  }
  return test::onVoxels(slow(knudsen, 8),
                        test::voxelsOf(cells, [&](const Vector3& p) { return near(p, radius); }),
                        Sides::Wall, 0);
}

template <class Work>
double secondsOf(const Work& work) {
  const Stopwatch watch;
  work();
  return watch.seconds();
}

/// Plain steps from rest go on until their velocity is within the tolerance of the steady solve's.
void race(benchmark::State& state, Case request, bool plainToo) {
  Solution steady;
  for ([[maybe_unused]] const auto iteration : state) {
    state.counters["steady"] = secondsOf([&] { steady = solve(request); });
  }
  if (!steady.outcome.converged) {
    state.SkipWithError("not converged");
  }
  if (!plainToo) {
    return;
  }
  request.run = Run::Steps;
  request.maximumSteps = 20000000;
  Simulation plain(request);
  Monitor silent;
  double seconds = 0;
  double error = 1;
  Index steps = 0;
  while (error > request.tolerance && steps < request.maximumSteps) {
    steps += 1000 + steps / 50;
    seconds += secondsOf([&] { plain.run(silent, {steps}); });
    error = test::velocityDistance(plain.solution(), steady);
  }
  state.counters["plain"] = seconds;
  state.counters["steps"] = static_cast<double>(steps);
  state.counters["error"] = error;
}

void figure(benchmark::State& state, Ends ends) {
  Case request = channel(1, 1101);
  request.pressureRatio = 1.01;
  request.ends = ends;
  Monitor silent;
  for ([[maybe_unused]] const auto iteration : state) {
    state.counters["steady"] = secondsOf([&] {
      for (const SweepPoint& point : sweepKnudsen(request, {{0.001, 10}, 20}, silent).points) {
        if (!point.outcome.converged) {
          state.SkipWithError("not converged");
        }
      }
    });
  }
}

BENCHMARK_CAPTURE(figure, 20 Kn on 1101 x 45 between vessels, Ends::Vessels)->Iterations(1);
BENCHMARK_CAPTURE(figure, 20 Kn on 1101 x 45 between reservoirs, Ends::Reservoir)->Iterations(1);
BENCHMARK_CAPTURE(figure, 20 Kn on 1101 x 45 with developed ends, Ends::Developed)->Iterations(1);
BENCHMARK_CAPTURE(race, channel 1101 x 45 at Kn 0.01, channel(0.01, 1101), false)->Iterations(1);
BENCHMARK_CAPTURE(race, channel 1101 x 45 at Kn 1e-4, channel(1e-4, 1101), false)->Iterations(1);
BENCHMARK_CAPTURE(race, channel 135 x 45 at Kn 0.001, channel(1e-3, 135), true)->Iterations(1);
BENCHMARK_CAPTURE(race, channel 135 x 45 at Kn 1e-4, channel(1e-4, 135), true)->Iterations(1);
BENCHMARK_CAPTURE(race, discs 80 x 80 at Kn 0.001, porous(1e-3, {80, 80, 1}, 8), true)
    ->Iterations(1);
BENCHMARK_CAPTURE(race, discs 80 x 80 at Kn 1e-4, porous(1e-4, {80, 80, 1}, 8), true)
    ->Iterations(1);
BENCHMARK_CAPTURE(race, balls 32 x 24 x 24 at Kn 0.001, porous(1e-3, {32, 24, 24}, 6), true)
    ->Iterations(1);

}  // namespace
}  // namespace elbm
