#include "lattice/Engine.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "lattice/March.h"
#include "lattice/Moments.h"
#include "lattice/Snapshot.h"
#include "lattice/Start.h"
#include "problem/Errors.h"
#include "problem/Estimate.h"
#include "problem/Memory.h"

namespace elbm::lattice {
namespace {

constexpr double kGreatestMach = 0.5;

/// The box that is stepped. A steady flow that is the same all along x needs one section only.
Box steppedBox(const Problem& problem) {
  const Box box = boxOf(problem);
  return problem.setup.uniformAlongX() && problem.request.run == Run::Steady ? sectionOf(box) : box;
}

MarchPlan planOf(const Problem& problem, const Estimate& estimate) {
  const Case& request = problem.request;
  return {request.run, request.tolerance, request.maximumSteps,
          estimate.relaxationTime / unitsOf(problem).time};
}

void startFromSection(Lattice& lattice, const Problem& problem, Monitor& monitor) {
  Setup forced = problem.setup;
  forced.drive = Drive::Force;
  forced.ends = Ends::Periodic;
  MarchPlan plan = planOf(problem, estimateFlow(forced, problem.grid));
  plan.tolerance /= 4;

  Box box = sectionOf(lattice.box());
  box.force = 1e-12 / plan.relaxationSteps;  // so slow that the flow is linear and can be scaled
  Lattice section(box);
  startAtRest(section);
  march(section, plan, monitor);
  const Estimate estimate = estimateFlow(problem.setup, problem.grid);
  startDeveloped(lattice, section, estimate.drivingShare, estimate.viscousShare);
}

Outcome run(Lattice& lattice, const Problem& problem, Monitor& monitor) {
  const Setup& setup = problem.setup;
  // Between reservoirs a channel with mirror-like walls settles long before its section would.
  const Estimate estimate = estimateFlow(setup, problem.grid);
  const bool guess = problem.request.run == Run::Steady && setup.drive == Drive::Pressure &&
                     setup.pressureDrop != 0 && estimate.drivingShare > 0.01;
  const double guessing = guess ? 0.1 : 0;
  if (guess) {
    PartMonitor part(monitor, 0, guessing);
    startFromSection(lattice, problem, part);
  } else {
    startAtRest(lattice);
  }
  PartMonitor part(monitor, guessing, 1);
  return march(lattice, planOf(problem, estimate), part);
}

}  // namespace

void checkFeasible(const Problem& problem) {
  const Case& request = problem.request;
  const Setup& setup = problem.setup;
  double speed = estimateFlow(setup, problem.grid).peakSpeed;
  if (setup.accommodation == 0 && request.run == Run::Steps && setup.drive != Drive::Wall) {
    const double acceleration =
        std::abs(setup.pressureDrop) / problem.grid.extent(0) / setup.meanDensity();
    speed = std::min(
        speed, acceleration * unitsOf(problem).time * static_cast<double>(request.maximumSteps));
  }
  const double mach = speed / setup.gas.soundSpeed(setup.temperature);
  if (mach > kGreatestMach) {
    throw InputError(fmt::format(
        "{} would give a Mach number of about {:.3g}, and ELBGK holds up to {}. {}",
        describeDrive(request), mach, kGreatestMach,
        setup.drive == Drive::Wall ? "Lower WallSpeed."
                                   : "Bring the pressures closer together, or raise Length."));
  }

  const Box box = steppedBox(problem);
  const double result = static_cast<double>(problem.grid.size()) * Fields::kBytesPerCell;
  const double handOver = static_cast<double>(problem.grid.size()) * 6 * sizeof(double);
  requireMemory(
      std::max({Lattice::bytes(box) + std::max(Snapshot::bytes(box), result), result + handOver}),
      describeGrid(request.geometry), "Lower Resolution, or shorten the domain.");
}

Solution solve(const Problem& problem, Monitor& monitor) {
  Lattice lattice(steppedBox(problem));
  try {
    const Outcome outcome = run(lattice, problem, monitor);
    return {problem.setup, problem.grid, fieldsOf(lattice, problem), Model::ELBGK, outcome, {}};
  } catch (const Diverged& diverged) {
    throw SolveError(fmt::format(
        "The flow left the model's range after {} steps, with {} and Resolution = {}. Slow the "
        "flow, or raise Resolution.",
        diverged.steps, describeDrive(problem.request), problem.request.geometry.resolution));
  }
}

}  // namespace elbm::lattice
