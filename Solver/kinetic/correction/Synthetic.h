// Synthetic acceleration of the transport sweeps (reviewed by Adams and Larsen 2002).
//
// A transport sweep moves information by one free path, so errors that are smooth on that scale die
// slowly. The error e that one leaves in the conserved moments U nearly obeys
//
//   L e = nu (U_after - U_before) + the change in what the boundaries send in,
//
// where L is the Navier-Stokes-Fourier operator of Continuum.h. One multigrid W-cycle estimates e,
// on ever larger cells, from some free paths wide to so few that they are solved directly. The
// right side vanishes at the fixed point, so this changes how fast that is reached, and no more.
#pragma once

#include <deque>
#include <optional>

#include "kinetic/correction/CoarseSolver.h"
#include "kinetic/correction/Coarsening.h"
#include "kinetic/correction/Continuum.h"

namespace elbm::kinetic {

/// A column of the five invariants for each node.
using NodeInvariants = Eigen::Matrix<double, 5, Eigen::Dynamic>;

/// Its functions are collective.
class Synthetic {
public:
  /// A thorough one solves far more cells directly, which takes up to a second and 200 MB.
  Synthetic(const Domain& domain, const Background& background, bool thorough, Monitor& monitor);

  /// Whether it has levels above the direct one, so that a thorough one could do better.
  bool relaxes() const {
    return std::any_of(levels_.begin(), levels_.end(),
                       [](const Level& level) { return level.visits > 0; });
  }
  /// The error that these sources of the invariants, per unit volume and time, would sustain.
  NodeInvariants errorFrom(const NodeInvariants& sources) const;

private:
  struct Level {
    Level(const Mesh& mesh, double nextWidth) : coarsening(mesh, nextWidth) {}
    Coarsening coarsening;
    int visits = 0;  // how often a cycle relaxes here; with none it only passes through
    std::optional<BlockMatrix> equations;
  };
  /// Returns the width of the finest cells that are solved on.
  double planLevels(double tau, double operations);
  Eigen::MatrixXd cycle(const Eigen::MatrixXd& sources, std::size_t depth) const;

  const Task& task_;
  const Mesh& mesh_;
  std::vector<int> fields_;  // the invariants that are corrected
  std::deque<Level> levels_;
  std::optional<CoarseSolver> coarsest_;
};

}  // namespace elbm::kinetic
