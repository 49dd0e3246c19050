#include "kinetic/Engine.h"

#include "kinetic/Developed.h"
#include "kinetic/Output.h"
#include "kinetic/Run.h"
#include "kinetic/Tasks.h"

namespace elbm::kinetic {

double workingBytes(const Problem& problem) {
  double nodes = 1;
  double faceShare = 0;  // face nodes per node
  for (const std::vector<double>& edges : edgesOf(problem)) {
    if (!edges.empty()) {
      nodes *= 2 * static_cast<double>(edges.size() - 1);
      faceShare += 1 / static_cast<double>(edges.size() - 1);
    }
  }
  const auto velocities = static_cast<double>(velocitiesOf(problem).size());
  const Case& request = problem.request;
  return request.run == Run::Steady ? steadyBytes(request.collision, request.accommodation, nodes,
                                                  nodes * faceShare, velocities)
                                    : Transient::bytes(nodes, velocities);
}

Solution solve(const Problem& problem, Monitor& monitor) {
  if (problem.setup.developed()) {
    return solveDeveloped(problem, monitor);
  }
  const Domain domain(taskOf(problem));
  const Result result = run(domain, problem, monitor);
  const Averager averager(domain.mesh(), problem);
  Fields fields = fieldsOf(problem, [&](const Cell& cell) {
    return localFlowOf(domain.set(), averager.at(result.probes, cell));
  });
  if (!problem.setup.open()) {
    // Sweeps hold the mass of the continuous Maxwellian, which the quadrature misses by a little.
    fields.scaleToMeanDensity(problem.setup.meanDensity());
  }
  return {problem.setup,         problem.grid,   std::move(fields),
          problem.request.model, result.outcome, {}};
}

}  // namespace elbm::kinetic
