#pragma once

#include <Eigen/Core>

#include "problem/Ranks.h"

namespace elbm {

/// Anderson's acceleration of the iteration x <- x + step(x). It takes the combination of the last
/// iterates whose combined step is shortest, which for a linear problem is GMRES.
class Anderson {
public:
  /// Keeps two vectors for each level of depth. The weights define the length of a step. Each
  /// rank holds its own part of the vectors, and all give the same depth.
  Anderson(Eigen::VectorXd weights, int depth, Ranks& ranks = Ranks::alone());

  /// Replaces x with the next iterate.
  void advance(Eigen::VectorXd& x, const Eigen::VectorXd& step);

private:
  Ranks* ranks_;
  Eigen::VectorXd weights_;
  Eigen::MatrixXd stepChanges_;  // weighted, and scaled to unit length
  Eigen::MatrixXd imageChanges_;
  Eigen::MatrixXd gram_;
  Eigen::VectorXd lastStep_;
  Eigen::VectorXd lastImage_;
  Eigen::Index changes_ = 0;
  bool begun_ = false;
};

}  // namespace elbm
