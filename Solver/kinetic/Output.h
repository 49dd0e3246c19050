// From the engine's nodes to the result's cells.
#pragma once

#include "kinetic/Domain.h"
#include "problem/Problem.h"
#include "problem/Ranks.h"
#include "problem/Solution.h"

namespace elbm::kinetic {

/// Averages a field of the mesh over the cells of the problem's grid, exactly.
class Averager {
public:
  Averager(const Mesh& mesh, const Problem& problem);

  /// The mean over the gas in a cell that is not solid.
  Probes at(const NodeProbes& probes, const Cell& cell) const;

private:
  /// A mesh cell's part in a grid cell along one axis: the weights of its two nodes.
  struct Overlap {
    Index cell;
    std::array<double, 2> weights;
  };
  const Mesh& mesh_;
  std::array<std::vector<std::vector<Overlap>>, 3> overlaps_;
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

/// This rank's layers of the grid.
Piece pieceOf(const Grid& grid, const Ranks& ranks);

}  // namespace elbm::kinetic
