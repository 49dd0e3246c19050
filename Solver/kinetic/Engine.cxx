#include "kinetic/Engine.h"

#include "kinetic/Developed.h"
#include "kinetic/Edges.h"
#include "kinetic/Output.h"
#include "kinetic/Run.h"
#include "kinetic/Tasks.h"
#include "problem/Ranks.h"

namespace elbm::kinetic {
namespace {

/// A layer of cells carries the right mass flow in its mean. The slope of that flow along the layer
/// is the scheme's own, and would show as a sawtooth in the shorter cells of the result. This takes
/// it out of the layer's nodes, each in proportion to its own flow. In the same way it gives them
/// the flow that passes through the corners of stepped walls.
void levelMassFlow(const Mesh& mesh, Result& result) {
  if (mesh.axis(0) != 0) {
    return;
  }
  Eigen::Matrix2Xd layers = Eigen::Matrix2Xd::Zero(2, mesh.shape()[0]);  // slope, and flow
  for (const bool summing : {true, false}) {
    for (Index node = 0; node < mesh.nodes(); node += 2) {
      const Cell place = mesh.place(node / mesh.nodesPerCell());
      auto pair = result.probes.row(kMomentum).segment<2>(node);
      auto layer = layers.col(place[0]);
      if (summing) {
        layer += mesh.volume(place) * Eigen::Vector2d(pair[1] - pair[0], pair.lpNorm<1>());
      } else if (layer[1] > 0) {
        const double pooled =
            result.pooledFlows[place[0]] * mesh.width(place, 0) * mesh.nodesPerFace();
        pair += Eigen::RowVector2d(pooled + layer[0] / 2, pooled - layer[0] / 2) *
                (pair.lpNorm<1>() / layer[1]);
      }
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
  const Setup& setup = problem.setup;
  const bool echoes = setup.accommodation < 1 || setup.shape == Shape::Input;
  if (setup.shape == Shape::Input && setup.accommodation < 1) {
    faceShare += problem.grid.dimension * problem.grid.spacing[1] / setup.gap;
  }
  const auto velocities = static_cast<double>(velocitiesOf(problem).size());
  const Case& request = problem.request;
  return request.run == Run::Steady
             ? steadyBytes(request.collision, echoes, nodes, nodes * faceShare, velocities)
             : Transient::bytes(nodes, velocities);
}

Solution solve(const Problem& problem, Monitor& monitor) {
  if (problem.setup.developed()) {
    return solveDeveloped(problem, monitor);
  }
  const Domain domain(taskOf(problem));
  Result result = run(domain, problem, monitor);
  if (problem.request.run == Run::Steady) {
    levelMassFlow(domain.mesh(), result);
  }
  const Averager averager(domain.mesh(), problem);
  Fields fields = fieldsOf(problem, [&](const Cell& cell) {
    return localFlowOf(domain.set(), averager.at(result.probes, cell));
  });
  if (!problem.setup.open()) {
    // Sweeps hold the mass of the continuous Maxwellian, which the quadrature misses by a little.
    fields.scaleToMeanDensity(problem.setup.meanDensity(), Ranks::alone());
  }
  return {problem.setup,         problem.grid,   std::move(fields),
          problem.request.model, result.outcome, {}};
}

}  // namespace elbm::kinetic
