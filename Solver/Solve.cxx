#include "Solve.h"

#include <fmt/format.h>

#include <algorithm>

#include "Automatic.h"
#include "analysis/Caveats.h"
#include "kinetic/Engine.h"
#include "lattice/Engine.h"
#include "numerics/Threads.h"
#include "problem/Grids.h"
#include "problem/Memory.h"
#include "problem/Problem.h"

namespace elbm {
namespace {

bool onLattice(const Problem& problem) { return problem.request.model == Model::ELBGK; }

Problem feasibleProblem(Case request) {
  if (request.model == Model::Automatic) {
    request.model = automaticModel(request, checkedSetup(request));
  }
  Problem problem = checkedProblem(request);
  const auto require = [&](double bytes) {
    requireMemory(bytes, describeGrid(request.geometry),
                  "Lower Resolution, or use a smaller domain.");
  };
  // The result is made while the engine's arrays stand, and is then copied out a field at a time.
  const auto cells = static_cast<double>(problem.grid.size());
  const double result = cells * Fields::bytesPerCell(!onLattice(problem));
  require(result + cells * 6 * sizeof(double));
  require(onLattice(problem) ? lattice::peakBytes(problem, Ranks::alone())
                             : kinetic::workingBytes(problem) + result);
  return problem;
}

}  // namespace

Grid checkCase(const Case& request) { return feasibleProblem(request).grid; }

Solution solve(const Case& request, Monitor& monitor) {
  const Problem problem = feasibleProblem(request);
  try {
    Solution solution = withThreads(request.threads, [&] {
      const auto engine =
          (onLattice(problem) ? lattice::start : kinetic::start)(problem, Ranks::alone());
      while (!engine->finished()) {
        engine->advance(request.maximumSteps, monitor);
      }
      return engine->solution();
    });
    if (!solution.fields.physical()) {
      throw Diverged{solution.outcome.steps};
    }
    solution.warnings = caveatsOf(problem, solution);
    return solution;
  } catch (const Diverged& diverged) {
    throw SolveError(
        fmt::format("The flow left the range of Model = {} after {} steps, with {} and {}. Weaken "
                    "the drive, or use more cells.",
                    nameOf(problem.request.model), diverged.steps, describeDrive(request),
                    describeGrid(request.geometry)));
  }
}

Solution solve(const Case& request) {
  Monitor silent;
  return solve(request, silent);
}

}  // namespace elbm
