#include "kinetic/Output.h"

#include "geometry/Walls.h"
#include "kinetic/MomentTensors.h"
#include "model/RealGas.h"
#include "numerics/Loops.h"
#include "request/Heat.h"
#include "request/Patches.h"

namespace elbm::kinetic {
namespace {

/// Of the mean density. A result's gas is never quite gone.
constexpr double kThinnestResult = 1e-9;

/// The length of the longest list.
template <class List>
Index longestOf(const std::vector<List>& lists) {
  const auto shorter = [](const List& a, const List& b) { return a.size() < b.size(); };
  return static_cast<Index>(std::max_element(lists.begin(), lists.end(), shorter)->size());
}

void store(const Setup& setup, const LocalFlow& flow, Index cell, Fields& fields) {
  const double speed = setup.thermalSpeed() / std::sqrt(2.0);
  const GasState& state = flow.state;
  fields.density[cell] = state.density() * setup.meanDensity();
  fields.temperature[cell] = state.temperature() * setup.temperature;
  fields.pressure[cell] = state.density() * state.temperature() * setup.meanPressure;
  if (!fields.internalTemperature.empty()) {
    fields.internalTemperature[cell] =
        (state.temperature() + flow.internalExcess) * setup.temperature;
  }
  for (int a = 0; a < 3; ++a) {
    fields.velocity[3 * cell + a] = state.velocity[a] * speed;
    if (!fields.heatFlux.empty()) {
      fields.heatFlux[3 * cell + a] = flow.heatFlux[a] * setup.meanPressure * speed;
    }
  }
  for (int k = 0; k < 6; ++k) {
    fields.pressureTensor[6 * cell + k] =
        (k < 3 ? fields.pressure[cell] : 0) +
        flow.stress(kTensorAxes[k][0], kTensorAxes[k][1]) * setup.meanPressure;
  }
}

}  // namespace

Piece pieceOf(const Grid& grid, double gap, const Edges& edges, const Span& slab) {
  const int axis = edges[0].empty() ? 1 : 0;
  const auto before = [&](Index layer) {
    return std::clamp<Index>(std::llround(edges[axis][layer] * gap / grid.spacing[axis]), 0,
                             grid.cells[axis]);
  };
  Piece piece = Piece::whole(grid);
  piece.first[axis] = before(slab.first);
  piece.cells[axis] = before(slab.end) - before(slab.first);
  return piece;
}

Averager::Overlaps Averager::overlapsOf(const std::vector<double>& edges, double length,
                                        Index count) {
  if (edges.empty()) {
    return {{{0, {1, 0}}}};
  }
  const std::vector<double> bounds = evenEdges(length, count);
  Overlaps overlaps(count);
  for (Index i = 0, j = 0; i < count && j + 1 < static_cast<Index>(edges.size());) {
    const double low = std::max(bounds[i], edges[j]);
    const double high = std::min(bounds[i + 1], edges[j + 1]);
    const double share = (high - low) / (bounds[i + 1] - bounds[i]);
    // The overlap's centre, from -1 at the first node to 1 at the second.
    const double centre = kRoot3 * ((low + high - 2 * edges[j]) / (edges[j + 1] - edges[j]) - 1);
    if (share > 1e-9) {  // less is the rounding of two edges that coincide
      overlaps[i].push_back({j, {share * (1 - centre) / 2, share * (1 + centre) / 2}});
    }
    ++(bounds[i + 1] <= edges[j + 1] ? i : j);
  }
  return overlaps;
}

Averager::Averager(const Mesh& mesh, const Grid& grid, double gap, NodeMoments moments)
    : overlaps_{overlapsOf(mesh.edges()[0], grid.extent(0) / gap, grid.cells[0]),
                overlapsOf(mesh.edges()[1], grid.extent(1) / gap, grid.cells[1]),
                overlapsOf(mesh.edges()[2], grid.extent(2) / gap, grid.cells[2])},
      mesh_(mesh.widened(longestOf(overlaps_[mesh.axis(0)]))),
      moments_(std::move(moments)) {
  mesh_.fillGhosts(moments_, mesh_.nodesPerCell());
}

Moments Averager::at(const Cell& cell) const {
  Moments sum = Moments::Zero();
  double gas = 0;
  for (const Overlap& x : overlaps_[0][mesh_.axis(0) == 0 ? cell[0] : 0]) {
    for (const Overlap& y : overlaps_[1][cell[1]]) {
      for (const Overlap& z : overlaps_[2][cell[2]]) {
        const std::array<const Overlap*, 3> parts = {&x, &y, &z};
        const Index source = mesh_.cellAt({x.cell, y.cell, z.cell});
        for (int node = 0; source >= 0 && node < mesh_.nodesPerCell(); ++node) {
          double weight = 1;
          for (int dim = 0; dim < mesh_.dims(); ++dim) {
            weight *= parts[mesh_.axis(dim)]->weights[node >> dim & 1];
          }
          gas += weight;
          sum += weight * moments_.col(source * mesh_.nodesPerCell() + node);
        }
      }
    }
  }
  return sum / gas;
}

LocalFlow localFlowOf(const VelocitySet& set, const Moments& moments) {
  Invariants motion = moments.head<5>();
  motion[kEnergy] += moments[kMotionExcess];
  LocalFlow flow{stateOf(set.motion(), motion)};
  if (set.conserved != Conserved::Energy) {
    return flow;
  }
  const MomentTensors tensors(moments);
  const Eigen::Vector3d& u = flow.state.velocity;
  flow.stress = tensors.momentumFlux - tensors.momentum * u.transpose();
  flow.stress.diagonal().array() -= flow.stress.trace() / 3;
  // The moments leave out the gas at rest, which has this heat flux as seen from the moving gas.
  flow.heatFlux = tensors.heatFluxAbout(u) - (5 + u.squaredNorm()) / 2 * u;
  if (set.molecular()) {
    const double internal = tensors.internalEnergy(set);
    flow.heatFlux += tensors.internalFlux - internal * u;
    flow.internalExcess =
        set.gas->warmingOfInternal(internal / flow.state.density()) - flow.state.temperatureExcess;
  }
  return flow;
}

Solution solutionOf(const Problem& problem, const Piece& piece, const Outcome& outcome,
                    const std::function<LocalFlow(const Cell&)>& flowAt) {
  const Setup& setup = problem.setup;
  Fields fields = Walls(problem).blankFields(problem.request.model != Model::Diffusion, piece);
  if (isMolecular(problem)) {
    fields.internalTemperature = fields.temperature;  // the walls'
  }
  const auto storeRow = [&](Index row) {
    const Index first = row * piece.cells[0];
    Cell cell = piece.cell(first);
    LocalFlow flow;
    for (Index index = first; index < first + piece.cells[0]; ++index, ++cell[0]) {
      if (fields.solid[index] == 0) {
        flow = index == first || !setup.uniformAlongX() ? flowAt(cell) : flow;
        // Linear elements undershoot where the gas thins out to nothing.
        if (expands(setup) &&
            !(flow.state.density() > kThinnestResult && flow.state.temperature() > 0)) {
          flow = {{kThinnestResult - 1}};
        }
        store(setup, flow, index, fields);
      }
    }
  };
  parallelFor(piece.size() > 0 ? piece.cells[1] * piece.cells[2] : 0, storeRow, 1);
  return {setup, problem.grid, std::move(fields), problem.request.model, outcome, {}, piece};
}

}  // namespace elbm::kinetic
