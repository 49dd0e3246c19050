#include "Forecast.h"

#include "Engines.h"
#include "Response.h"
#include "geometry/Turn.h"
#include "request/Estimate.h"
#include "system/Memory.h"
#include "system/Threads.h"

namespace elbm {
namespace {

/// The share of a solve that more threads do not shorten, and the seconds that a cell of the result
/// takes.
constexpr double kSerialShare = 0.15, kPerResultCell = 3e-7;

/// Maxwell's creep gives QT = 3 Kn / 4, which levels off as the collisions grow rare.
double creepSpeed(const Setup& setup) {
  if (!hasCreep(setup.drive)) {
    return 0;
  }
  const double knudsen = setup.gapKnudsen();
  const double flowRate = 0.75 * knudsen / (1 + knudsen);
  return flowRate * setup.gap / setup.size[0] * setup.warmestWall / setup.temperature *
         setup.thermalSpeed();
}

}  // namespace

Forecast forecastOf(const Problem& problem, const Ranks& ranks) {
  const Setup& setup = problem.setup;
  const double speed = estimateFlow(setup, problem.request.model).peakSpeed + creepSpeed(setup);
  // As if all ranks were on this machine.
  const Cost cost = costOf(problem, ranks, availableMemory() / ranks.count());
  const double threads =
      withThreads(problem.request.threads, tbb::this_task_arena::max_concurrency);
  return {problem.request.model,
          setup.knudsen(),
          speed / setup.gas.soundSpeed(setup.temperature),
          setup.meanDensity() * speed * setup.referenceLength / setup.viscosity(),
          turned(problem.grid, flowAxisOf(problem.request.geometry)),
          cost.bytes,
          cost.seconds * (kSerialShare + (1 - kSerialShare) / threads) +
              kPerResultCell * static_cast<double>(problem.grid.size()) / ranks.count()};
}

Forecast forecastOf(const Case& request, const Ranks& ranks) {
  const WeakDrive drive(request);
  Forecast forecast = forecastOf(problemAtDrive(drive.request()), ranks);
  forecast.mach *= drive.gain();
  forecast.reynolds *= drive.gain();
  return forecast;
}

}  // namespace elbm
