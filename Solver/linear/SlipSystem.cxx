#include "linear/SlipSystem.h"

#include "numerics/Loops.h"
#include "problem/Solution.h"

namespace elbm::linear {

SlipSystem::SlipSystem(const PoreMesh& mesh, Stokes& stokes, double tau, std::vector<float> drives)
    : mesh_(mesh),
      stokes_(stokes),
      tau_(tau),
      nodes_(static_cast<Index>(stokes.nodes().size())),
      drives_(std::move(drives)),
      force_(nodes_),
      mass_(mesh.cells()) {}

void SlipSystem::addFlow(const double* x, double share, std::vector<CellFlow>& flows) const {
  std::vector<CellState> states(mesh_.cells(), CellState::Zero());
  parallelFor(mesh_.cells(), [&](Index number) {
    const auto cell = static_cast<Id>(number);
    states[cell][0] = x[nodes_ + cell];
    flows[cell].pressure += share * x[nodes_ + cell];
    for (int axis = 0; axis < mesh_.dims(); ++axis) {
      const double mean =
          (stokes_.through(cell, 2 * axis, x) + stokes_.through(cell, 2 * axis + 1, x)) / 2;
      states[cell][1 + axis] = mean;
      flows[cell].velocity[axis] += share * mean / tau_;
    }
  });
  parallelFor(mesh_.cells(), [&](Index number) {
    const auto cell = static_cast<Id>(number);
    Eigen::Matrix3f gradient = Eigen::Matrix3f::Zero();
    for (int axis = 0; axis < mesh_.dims(); ++axis) {
      const CellState derivative = stokes_.derivative(states, cell, axis);
      gradient.col(axis) = derivative.segment<3>(1);
      gradient(axis, axis) =
          (stokes_.through(cell, 2 * axis + 1, x) - stokes_.through(cell, 2 * axis, x)) /
          mesh_.width(axis);
      flows[cell].heatFlux[axis] += share * tau_ * (derivative[0] - (axis == 0 ? 1 : 0));
    }
    gradient.diagonal().array() -= gradient.trace() / 3;
    for (int k = 0; k < 6; ++k) {
      const auto [a, b] = kTensorAxes[k];
      flows[cell].stress[k] -= share * (gradient(a, b) + gradient(b, a));
    }
  });
}

// The pressure on a facet across x is its cell's, and the force's over the half cell between them.
void SlipSystem::addLoads(const double* x, double share, FacetLoads& loads) const {
  for (Id facet = 0; facet < mesh_.facets(); ++facet) {
    const BorderFace& face = mesh_.faces()[facet];
    const int axis = axisOf(face.direction);
    loads[facet][axis] += share * (signOf(face.direction) * x[nodes_ + face.cell] +
                                   (axis == 0 ? mesh_.width(0) / 2 : 0));
  }
  stokes_.forEachDrag(x, x + nodes_, [&](Id facet, int axis, double force) {
    loads[facet][axis] += share * force * mesh_.width(axisOf(mesh_.faces()[facet].direction));
  });
}

}  // namespace elbm::linear
