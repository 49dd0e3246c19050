#include "lattice/Engine.h"

#include <algorithm>

#include "lattice/March.h"
#include "lattice/Moments.h"
#include "lattice/Snapshot.h"
#include "lattice/Start.h"
#include "problem/Estimate.h"

namespace elbm::lattice {
namespace {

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
  MarchPlan plan = planOf(problem, estimateFlow(forced, Model::ELBGK));
  plan.tolerance /= 4;

  Box box = sectionOf(lattice.box());
  box.force = 1e-12 / plan.relaxationSteps;  // so slow that the flow is linear and can be scaled
  Lattice section(box);
  startAtRest(section);
  march(section, plan, monitor);
  const Estimate estimate = estimateFlow(problem.setup, Model::ELBGK);
  startDeveloped(lattice, section, estimate.drivingShare, estimate.viscousShare);
}

Outcome run(Lattice& lattice, const Problem& problem, Monitor& monitor) {
  const Setup& setup = problem.setup;
  // Between reservoirs a channel with mirror-like walls settles long before its section would.
  const Estimate estimate = estimateFlow(setup, Model::ELBGK);
  const bool guess = problem.request.run == Run::Steady && setup.drive == Drive::Pressure &&
                     setup.extruded && setup.pressureDrop != 0 && estimate.drivingShare > 0.01;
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

double peakBytes(const Problem& problem, double resultBytes) {
  const Box box = steppedBox(problem);
  // The programs of a wall's face take about as much as 12 nodes in 2D, and 30 in 3D.
  const auto& pores = problem.request.geometry.pores;
  const double wallShare =
      pores ? problem.grid.spacing[1] / pores->gap * (box.dimension == 2 ? 2 * 12 : 6 * 30) : 0;
  return Lattice::bytes(box) * (1 + wallShare) + std::max(Snapshot::bytes(box), resultBytes);
}

Solution solve(const Problem& problem, Monitor& monitor) {
  Lattice lattice(steppedBox(problem));
  Outcome outcome = run(lattice, problem, monitor);
  if (problem.request.run == Run::Steps) {
    outcome.time = static_cast<double>(outcome.steps) * unitsOf(problem).time;
  }
  return {problem.setup, problem.grid, fieldsOf(lattice, problem), Model::ELBGK, outcome, {}};
}

}  // namespace elbm::lattice
