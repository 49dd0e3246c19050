// From the moments at the engine's nodes to the fields in the result's cells. The moments are
// averaged over a cell first. With C = c - u, the stress is then the traceless part of sum f C C,
// and the heat flux is sum f C (C^2/2 + sigma xi). Temperature and pressure are those of the
// motion.
#pragma once

#include "kinetic/mesh/Domain.h"
#include "problem/Solution.h"
#include "request/Problem.h"

namespace elbm::kinetic {

/// The grid's layers whose centres lie in a slab. The edges are in units of the gap.
Piece pieceOf(const Grid& grid, double gap, const Edges& edges, const Span& slab);

/// Averages a field of the mesh over the cells of this rank's piece of the grid, exactly.
class Averager {
public:
  /// Collective.
  Averager(const Mesh& mesh, const Grid& grid, double gap, NodeMoments moments);

  /// The mean over the gas in a cell that is not solid.
  Moments at(const Cell& cell) const;

private:
  /// A mesh cell's part in a grid cell along one axis: the weights of its two nodes.
  struct Overlap {
    Index cell;
    std::array<double, 2> weights;
  };
  using Overlaps = std::vector<std::vector<Overlap>>;
  static Overlaps overlapsOf(const std::vector<double>& edges, double length, Index count);

  std::array<Overlaps, 3> overlaps_;
  Mesh mesh_;  // with all the ghosts that the piece overlaps
  NodeMoments moments_;
};

/// The gas in one cell, relative to the mean state and in units of sqrt(RT).
struct LocalFlow {
  GasState state;
  Eigen::Matrix3d stress = Eigen::Matrix3d::Zero();  // the pressure tensor less the pressure
  Eigen::Vector3d heatFlux = Eigen::Vector3d::Zero();
  double internalExcess = 0;  // of the internal temperature over that of the motion
};

LocalFlow localFlowOf(const VelocitySet& set, const Moments& moments);

/// The result on a piece of the grid, in SI, given the flow in each gas cell. A flow that is
/// uniform along x is asked for once in each row.
Solution solutionOf(const Problem& problem, const Piece& piece, const Outcome& outcome,
                    const std::function<LocalFlow(const Cell&)>& flowAt);

}  // namespace elbm::kinetic
