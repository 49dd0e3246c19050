#include "kinetic/Engine.h"

#include "kinetic/Developed.h"
#include "kinetic/Output.h"
#include "kinetic/Run.h"
#include "kinetic/Tasks.h"

namespace elbm::kinetic {
namespace {

/// A stretched cell carries the right mass flow in its mean. The slope of that flow along the cell
/// is the scheme's own, and would show as a sawtooth in the shorter cells of the result.
void flattenMassFlow(const Mesh& mesh, double longest, NodeProbes& probes) {
  for (Index node = 0; mesh.axis(0) == 0 && node < mesh.nodes(); node += 2) {
    if (mesh.width(mesh.place(node / mesh.nodesPerCell()), 0) > longest) {
      auto pair = probes.row(kMomentum).segment<2>(node);
      pair.setConstant(pair.mean());
    }
  }
}

}  // namespace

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
  Result result = run(domain, problem, monitor);
  flattenMassFlow(domain.mesh(), 1.5 * problem.grid.spacing[0] / problem.setup.referenceLength,
                  result.probes);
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
