#include "numerics/Anderson.h"

#include <Eigen/Cholesky>
#include <algorithm>

namespace elbm {

Anderson::Anderson(Eigen::VectorXd weights, int depth)
    : weights_(std::move(weights)),
      stepChanges_(weights_.size(), depth),
      imageChanges_(weights_.size(), depth),
      gram_(Eigen::MatrixXd::Zero(depth, depth)) {}

void Anderson::advance(Eigen::VectorXd& x, const Eigen::VectorXd& step) {
  x += step;
  const Eigen::Index newest = changes_ % gram_.cols();
  const double length =
      lastStep_.size() == 0 ? 0 : (weights_.cwiseProduct(step) - lastStep_).norm();
  if (length > 0) {
    stepChanges_.col(newest) = (weights_.cwiseProduct(step) - lastStep_) / length;
    imageChanges_.col(newest) = (x - lastImage_) / length;
    ++changes_;
  }
  lastStep_ = weights_.cwiseProduct(step);
  lastImage_ = x;
  if (length > 0) {
    const Eigen::Index kept = std::min(changes_, gram_.cols());
    const auto changes = stepChanges_.leftCols(kept);
    gram_.col(newest).head(kept) = changes.transpose() * changes.col(newest);
    gram_.row(newest).head(kept) = gram_.col(newest).head(kept).transpose().eval();
    gram_(newest, newest) += 1e-12;  // the changes may be all but dependent
    x -= imageChanges_.leftCols(kept) *
         gram_.topLeftCorner(kept, kept).ldlt().solve(changes.transpose() * lastStep_);
  }
}

}  // namespace elbm
