#include "Forecast.h"

#include "Engines.h"
#include "geometry/Turn.h"
#include "request/Estimate.h"
#include "system/Memory.h"

namespace elbm {
namespace {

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
  double bytes = memoryOf(problem, ranks);
  // As if all ranks were on this machine.
  bytes += optionalMemoryOf(problem, ranks, availableMemory() / ranks.count() - bytes);
  return {problem.request.model,
          setup.knudsen(),
          speed / setup.gas.soundSpeed(setup.temperature),
          setup.meanDensity() * speed * setup.referenceLength / setup.viscosity(),
          turned(problem.grid, flowAxisOf(problem.request.geometry)),
          bytes};
}

}  // namespace elbm
