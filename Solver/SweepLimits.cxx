#include "SweepLimits.h"

#include <fmt/format.h>

#include <algorithm>

#include "Engines.h"
#include "Solve.h"
#include "analysis/FlowRate.h"
#include "geometry/Mask.h"
#include "linear/Creeping.h"
#include "system/Memory.h"
#include "system/Threads.h"

namespace elbm {
namespace {

/// On the gap. A tube's k p / mu nears its limit as ln(Kn) / Kn, and is here within 0.1% of it.
constexpr double kLimitingKnudsen = 5e3;
constexpr double kDiffusivityTolerance = 1e-4;

/// Whether the gas fills an endless plane along the flow. The molecules that fly in it make
/// k p / mu grow as ln(Kn), as between plates.
bool hasOpenPlane(const Problem& problem) {
  const Grid& grid = problem.grid;
  if (grid.dimension == 3 && problem.setup.sides == Sides::Wall) {
    return false;
  }
  for (int axis = 1; axis < grid.dimension; ++axis) {
    std::vector<bool> blocked(grid.cells[axis]);
    forEachPlace(grid, [&](const Cell& place, Index /*cell*/) {
      blocked[place[axis]] = blocked[place[axis]] || problem.isSolid(place);
    });
    if (std::count(blocked.begin(), blocked.end(), false) > 0) {
      return true;
    }
  }
  return false;
}

/// The case at a vanishing drive and density, by the method that the solver would pick.
Case freeMolecular(Case request, const Setup& setup) {
  const Case usual;
  request.ports.clear();
  request.conditions = Conditions::Knudsen;
  request.knudsen = kLimitingKnudsen * setup.gap / setup.referenceLength;
  request.pressureRatio = usual.pressureRatio;
  request.ends = setup.open() ? Ends::Developed : request.ends;
  request.response = Response::Linear;
  request.model = Model::Kinetic;
  request.collision = usual.collision;
  request.run = Run::Steady;
  request.tolerance = kDiffusivityTolerance;
  request.maximumSteps = usual.maximumSteps;
  return request;
}

}  // namespace

bool hasLimits(const Problem& problem) {
  const Setup& setup = problem.setup;
  return problem.request.geometry.pores && !setup.ported && setup.pressureDrop != 0 &&
         setup.warmestWall == 0 && setup.fastestWall == 0 && setup.accommodation > 0;
}

void addLimits(const Case& sample, Sweep& sweep, Monitor& monitor, Ranks& ranks) {
  const Problem problem = posedProblem(sample);
  const auto doubt = [&](bool converged, std::string_view names) {
    if (!converged) {
      sweep.warnings.push_back(
          fmt::format("The solve for {} has not converged, and may be far off.", names));
    }
  };
  constexpr double kSlipPart = 0.25;  // of the time
  PartMonitor onSlip(monitor, 0, kSlipPart);
  ranks.together([&] {
    const linear::SlipLimit slip =
        withThreads(sample.threads, [&] { return linear::slipLimitOf(problem, onSlip, ranks); });
    sweep.intrinsicPermeability = slip.permeability;
    sweep.klinkenbergFactor = slip.klinkenberg;
    doubt(slip.converged, "IntrinsicPermeability and KlinkenbergFactor");
  });
  if (hasOpenPlane(problem)) {
    return;
  }
  const Case rarefied = freeMolecular(sample, problem.setup);
  if (ranks.greatest(memoryOf(posedProblem(rarefied), ranks) * ranks.count() / availableMemory()) >
      1) {
    sweep.warnings.emplace_back(
        "KnudsenDiffusivity is left out: its solve needs more memory than is free. Use a smaller "
        "domain.");
    return;
  }
  PartMonitor onFlight(monitor, kSlipPart, 1);
  const Solution solution = solve(rarefied, onFlight, ranks);
  if (const auto permeability = flowRateOf(solution.flow(), ranks).permeability) {
    sweep.knudsenDiffusivity =
        *permeability * solution.setup.meanPressure / solution.setup.viscosity();
  }
  doubt(solution.outcome.converged, "KnudsenDiffusivity");
}

}  // namespace elbm
