// From the engine's nodes to the result's cells.
#pragma once

#include "kinetic/mesh/Domain.h"
#include "problem/Problem.h"

#include "problem/Solution.h"

namespace elbm::kinetic {

/// The grid's layers whose centres lie in a slab.
Piece pieceOf(const Grid& grid, const Edges& edges, const Span& slab);
inline Piece pieceOf(const Grid& grid, const Mesh& mesh) {
  return pieceOf(grid, mesh.edges(), mesh.slabs().own());
}

/// Averages a field of the mesh over the cells of this rank's piece of the grid, exactly.
class Averager {
public:
  /// Collective.
  Averager(const Mesh& mesh, const Grid& grid, NodeProbes probes);

  /// The mean over the gas in a cell that is not solid.
  Probes at(const Cell& cell) const;

private:
  /// A mesh cell's part in a grid cell along one axis: the weights of its two nodes.
  struct Overlap {
    Index cell;
    std::array<double, 2> weights;
  };
  using Overlaps = std::vector<std::vector<Overlap>>;
  static Overlaps overlapsOf(const std::vector<double>& edges, Index count);
  static Index mostIn(const Overlaps& overlaps);

  std::array<Overlaps, 3> overlaps_;
  Mesh mesh_;  // with all the ghosts that the piece overlaps
  NodeProbes probes_;
};

/// The gas in one cell, relative to the mean state and in units of sqrt(RT).
struct LocalFlow {
  GasState state;
  Eigen::Matrix3d stress = Eigen::Matrix3d::Zero();  // the pressure tensor less the pressure
  Eigen::Vector3d heatFlux = Eigen::Vector3d::Zero();
};

LocalFlow localFlowOf(const VelocitySet& set, const Probes& probes);

/// The result on a piece of the grid, in SI, given the flow in each gas cell. A flow that is
/// uniform along x is asked for once in each row.
Solution solutionOf(const Problem& problem, const Piece& piece, const Outcome& outcome,
                    const std::function<LocalFlow(const Cell&)>& flowAt);

}  // namespace elbm::kinetic
