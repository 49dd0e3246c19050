#include "kinetic/Engine.h"

#include "kinetic/Ends.h"
#include "kinetic/Output.h"
#include "kinetic/TaskSolver.h"
#include "kinetic/Tasks.h"
#include "kinetic/developed/Developed.h"
#include "kinetic/harmonic/Harmonic.h"

namespace elbm::kinetic {

Solution TaskSolver::solution() {
  const Mesh& mesh = domain_.mesh();
  const double gap = problem_.setup.gap;
  NodeMoments moments = observe();
  const std::vector<double> inflows = portInflows();
  std::vector<WallLoad> loads = loadsOf(problem_, domain_, exchange());
  if (isAxisymmetric(problem_)) {
    Solution result = revolvedSolution(problem_, domain_, std::move(moments),
                                       (inflows[0] - inflows[1]) / 2, outcome());
    result.loads = std::move(loads);
    return result;
  }
  std::vector<PortFlow> ports;
  if (problem_.setup.ported && !inflows.empty()) {
    ports = portFlowsOf(problem_, domain_, inflows, moments);
  }
  const Averager averager(mesh, problem_.grid, gap, std::move(moments));
  Solution result =
      solutionOf(problem_, pieceOf(problem_.grid, gap, mesh.edges(), mesh.slabs().own()), outcome(),
                 [&](const Cell& cell) { return localFlowOf(domain_.set(), averager.at(cell)); });
  result.ports = std::move(ports);
  result.loads = std::move(loads);
  if (!problem_.setup.open()) {
    // The iteration holds the mass of the continuous Maxwellian, not quite the quadrature's.
    result.fields.scaleToMeanDensity(problem_.setup.meanDensity(), mesh.ranks());
  }
  return result;
}

std::unique_ptr<Engine> start(const Problem& problem, Ranks& ranks) {
  if (problem.setup.drive == Drive::Oscillation) {
    return startHarmonic(problem, ranks);
  }
  if (problem.setup.developed()) {
    return std::make_unique<DevelopedEngine>(problem, ranks);
  }
  return solverOf(taskOf(problem, ranks), problem);
}

}  // namespace elbm::kinetic
