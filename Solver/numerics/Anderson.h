// Anderson acceleration of the iteration x <- g(x) = x + s(x) (Anderson 1965; Walker and Ni 2011):
//
//   x_next = g_k - sum_j gamma_j (g_j - g_(j-1)),
//   where gamma minimises |W (s_k - sum_j gamma_j (s_j - s_(j-1)))|.
//
// s_j is the step at iterate j, g_j its image, W a diagonal of weights, and j runs over the last
// `depth` iterates. On a linear problem with unlimited depth it is equivalent to GMRES.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "problem/Ranks.h"

namespace elbm {

class Anderson {
public:
  /// Keeps two vectors for each level of depth. Each rank holds its own part of the vectors, and
  /// all give the same depth.
  Anderson(Eigen::VectorXd weights, int depth, Ranks& ranks = Ranks::alone());

  /// Replaces x with the next iterate. Collective.
  void advance(Eigen::VectorXd& x, const Eigen::VectorXd& step);

private:
  Ranks* ranks_;
  Eigen::VectorXd weights_;
  std::vector<Eigen::VectorXd> stepChanges_;  // weighted, and scaled to unit length
  std::vector<Eigen::VectorXd> imageChanges_;
  Eigen::MatrixXd gram_;
  Eigen::VectorXd lastStep_;
  Eigen::VectorXd lastImage_;
  Eigen::Index changes_ = 0;
  bool begun_ = false;
};

}  // namespace elbm
