// The least squares are solved by their normal equations, whose Gram matrix gains one row a step.
#include "numerics/Anderson.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include "numerics/Loops.h"
#include "problem/Assert.h"

namespace elbm {
namespace {

/// The vectors are worked on in segments that stay in the cache.
constexpr Index kSegment = 2048;
/// Added to the Gram matrix's unit diagonal, since the step changes may be all but dependent.
constexpr double kRegularisation = 1e-12;

template <class Work>
void forEachSegment(Index size, const Work& work) {
  const auto segment = [&](Index k) {
    work(k * kSegment, std::min(kSegment, size - k * kSegment));
  };
  parallelFor((size + kSegment - 1) / kSegment, segment, 1);
}

/// Adds up what the work sets for each segment, in an order that the threads do not change.
template <class Work>
Eigen::VectorXd sumOverSegments(Index size, Index count, Ranks& ranks, const Work& work) {
  Eigen::MatrixXd parts(count, (size + kSegment - 1) / kSegment);
  forEachSegment(size,
                 [&](Index first, Index rows) { work(first, rows, &parts(0, first / kSegment)); });
  Eigen::VectorXd sums = parts.rowwise().sum();
  ranks.sum(sums.data(), count);
  return sums;
}

}  // namespace

Anderson::Anderson(Eigen::VectorXd weights, int depth, Ranks& ranks)
    : ranks_(&ranks), weights_(std::move(weights)), gram_(Eigen::MatrixXd::Zero(depth, depth)) {}

void Anderson::advance(Eigen::VectorXd& x, const Eigen::VectorXd& step) {
  ELBM_ASSERT(gram_.cols() > 0 && x.size() == weights_.size() && step.size() == x.size());
  const auto weighted = weights_.cwiseProduct(step);
  const auto square = [&](Index first, Index rows, double* sum) {
    *sum = (weighted - lastStep_).segment(first, rows).squaredNorm();
  };
  const double length = begun_ ? std::sqrt(sumOverSegments(x.size(), 1, *ranks_, square)[0]) : 0;
  begun_ = true;
  if (!(length > 0)) {
    lastStep_ = weighted;
    lastImage_ = x += step;
    return;
  }
  const Index newest = changes_ % gram_.cols();
  const Index kept = std::min(++changes_, gram_.cols());
  if (static_cast<Index>(stepChanges_.size()) < kept) {  // most runs end before the history is full
    stepChanges_.emplace_back(x.size());
    imageChanges_.emplace_back(x.size());
  }
  const Eigen::VectorXd products =
      sumOverSegments(x.size(), 2 * kept, *ranks_, [&](Index first, Index rows, double* sums) {
        auto change = stepChanges_[newest].segment(first, rows);
        auto last = lastStep_.segment(first, rows);
        change = (weighted.segment(first, rows) - last) / length;
        last = weighted.segment(first, rows);
        x.segment(first, rows) += step.segment(first, rows);
        imageChanges_[newest].segment(first, rows) = (x - lastImage_).segment(first, rows) / length;
        lastImage_.segment(first, rows) = x.segment(first, rows);
        for (Index k = 0; k < kept; ++k) {
          sums[k] = stepChanges_[k].segment(first, rows).dot(change);
          sums[kept + k] = stepChanges_[k].segment(first, rows).dot(last);
        }
      });
  gram_.col(newest).head(kept) = products.head(kept);
  gram_.row(newest).head(kept) = products.head(kept);
  gram_(newest, newest) += kRegularisation;
  const Eigen::VectorXd gamma = gram_.topLeftCorner(kept, kept).ldlt().solve(products.tail(kept));
  forEachSegment(x.size(), [&](Index first, Index rows) {
    for (Index k = 0; k < kept; ++k) {
      x.segment(first, rows) -= gamma[k] * imageChanges_[k].segment(first, rows);
    }
  });
}

}  // namespace elbm
