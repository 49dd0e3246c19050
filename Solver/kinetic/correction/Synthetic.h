#pragma once

#include <deque>
#include <optional>

#include "kinetic/correction/Coarsening.h"
#include "kinetic/correction/Continuum.h"
#include "kinetic/correction/Direct.h"

namespace elbm::kinetic {

/// A column of the five invariants for each node.
using NodeInvariants = Eigen::Matrix<double, 5, Eigen::Dynamic>;

/// The macroscopic correction of a sweep.
///
/// A sweep moves information by one free path, so errors that are smooth on that scale die slowly.
/// They obey the continuum's equations, and this takes one multigrid cycle of those: on ever larger
/// cells, from some free paths wide to so few that they are solved directly. The correction changes
/// how fast the sweeps converge, never what they converge to. Its functions are collective.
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

  const Mesh& mesh_;
  std::vector<int> fields_;  // the invariants that are corrected
  std::deque<Level> levels_;
  std::optional<Direct> direct_;
};

}  // namespace elbm::kinetic
