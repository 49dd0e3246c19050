#include "kinetic/mesh/Staircase.h"

#include <algorithm>
#include <cmath>

#include "numerics/Loops.h"
#include "numerics/direct/Dense.h"

namespace elbm::kinetic {
namespace {

/// A facet's share in a pass depends on the walls up to this many layers away.
constexpr int kSight = kSmoothingReach + 3;
/// In a plane the passes stride along shallow slopes, and a stride depends on three treads.
constexpr int kStridingReach = (kSmoothingPasses + 2) * kLongestStride + 2 * kLongestTread + kSight;

/// The fewest facets worth handing to a thread.
constexpr Index kPoolingGrain = 4096;

/// Of the offsets' squares: what keeps a gradient finite in a direction that no offset has.
constexpr double kLeastSpread = 1e-3;

using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Repeats values = pass * values + pull, for that many columns at a time.
template <int Columns>
void repeat(const Pooling& pass, const Rows& pull, Rows& values) {
  using Row = Eigen::Matrix<double, 1, Columns>;
  const Index width = values.cols();
  Rows next(values.rows(), width);
  const auto passOver = [&](Index first, Index end) {
    for (Index k = first; k < end; ++k) {
      for (Index column = 0; column < width; column += Columns) {
        Row sum = pull.size() > 0 ? Row(Row::Map(&pull(k, column))) : Row::Zero();
        for (Pooling::InnerIterator entry(pass, k); entry; ++entry) {
          sum += entry.value() * Row::Map(values.data() + entry.col() * width + column);
        }
        Row::Map(&next(k, column)) = sum;
      }
    }
  };
  for (int turn = 0; turn < kSmoothingPasses; ++turn) {
    parallelRanges(values.rows(), kPoolingGrain, passOver);
    values.swap(next);
  }
}

}  // namespace

Staircase::Staircase(const Mesh& mesh, const Lister& list, const std::function<Cell(Cell)>& wrap)
    : slabs_(mesh.slabs()),
      halo_(slabs_, mesh.dims() == 2 ? kStridingReach : kSmoothingPasses + kSight),
      layerFacets_(slabs_.layers()) {
  std::vector<Facet> facets;
  for (const Index layer : halo_.layers()) {
    layerFacets_[layer].first = static_cast<Index>(facets.size());
    mesh.forEachPlace(layer, [&](const Cell& place) {
      if (mesh.isGas(place)) {
        list(place, facets);
      }
    });
    layerFacets_[layer].end = static_cast<Index>(facets.size());
  }
  if (const Span& slab = slabs_.own(); slab.size() > 0) {
    own_ = {layerFacets_[slab.first].first, layerFacets_[slab.end - 1].end};
  }
  const auto count = static_cast<Index>(facets.size());
  const auto pointOf = [&](const Facet& facet, int node) {
    const int dim = mesh.dimOf(facet.axis);
    return Eigen::RowVector3d(
        mesh.facePosition(facet.cell, nodeBehind(node, dim, 1), dim, facet.side).data());
  };
  Eigen::MatrixXd centres(count, 3);
  normals_.setZero(count, 3);
  for (Index k = 0; k < count; ++k) {
    const Facet& facet = facets[k];
    areas_.push_back(mesh.volume(facet.cell) / mesh.width(facet.cell, mesh.dimOf(facet.axis)));
    centres.row(k) = (pointOf(facet, 0) + pointOf(facet, mesh.nodesPerFace() - 1)) / 2;
    normals_(k, facet.axis) = -facet.side;
  }
  poolingPass(facets, areas_, mesh.axes(), kSmoothingReach, wrap, mesh.dims() == 2).swap(pass_);
  for (Index k = 0; k < own_.size(); ++k) {
    any_ = any_ || pools(k);
  }
  any_ = mesh.ranks().greatest(any_ ? 1 : 0) > 0;
  normals_ = pooled(normals_.middleRows(own_.first, own_.size()));
  depths_.setZero(own_.size(), mesh.nodesPerFace());

  // What one pass moves each centre by. Neighbours across joined sides are taken the short way.
  Rows pull = Rows::Zero(count, 3);
  spans_.setZero(pass_.nonZeros(), 3);
  for (Index k = 0; k < count; ++k) {
    for (Pooling::InnerIterator entry(pass_, k); entry; ++entry) {
      for (const int axis : mesh.axes()) {
        const double distance = centres(entry.col(), axis) - centres(k, axis);
        const double offset =
            std::remainder(distance, mesh.edges()[axis].back() - mesh.edges()[axis].front());
        spans_(&entry.value() - pass_.valuePtr(), axis) = offset;
        pull(k, axis) += entry.value() * offset;
      }
    }
  }
  Rows moved = Rows::Zero(count, 3);
  repeat<3>(pass_, pull, moved);
  Eigen::MatrixXd shift = moved.middleRows(own_.first, own_.size());
  const Eigen::MatrixXd shrinking = pooled(shift);  // smoothing does that to a curved wall, evenly
  shift -= shrinking;
  for (Index k = 0; k < own_.size(); ++k) {
    const Facet& facet = facets[own_.first + k];
    normals_.row(k).normalize();
    const double most = mesh.width(facet.cell, mesh.dimOf(facet.axis));
    for (int node = 0; pools(k) && node < mesh.nodesPerFace(); ++node) {
      const Eigen::Vector3d out = pointOf(facet, node) - centres.row(own_.first + k) - shift.row(k);
      depths_(k, node) = std::clamp(out.dot(normal(k)), -most, most);
    }
  }
  shrinkings_ = -shrinking.cwiseProduct(normals_).rowwise().sum();
  offsets_.setZero(own_.size());
  findSpreads();
}

void Staircase::moveTo(const std::vector<std::optional<double>>& standouts, Ranks& ranks) {
  ELBM_ASSERT(static_cast<Index>(standouts.size()) == own_.size());
  for (Index k = 0; k < own_.size(); ++k) {
    offsets_[k] = standouts[k] ? *standouts[k] - depths_.row(k).mean() : 0;
  }
  depths_.colwise() += offsets_;
  moved_ = ranks.greatest(offsets_.isZero(0) ? 0 : 1) > 0;
}

// By least squares over the pairs that exchange: the sums of offset times difference, and of the
// offsets' products, are pooled apart.
template <class Term>
Eigen::MatrixXd Staircase::sumOverPairs(Index columns, const Term& term) const {
  Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(own_.size(), columns);
  parallelFor(own_.size(), [&](Index k) {
    for (Pooling::InnerIterator entry(pass_, own_.first + k); entry; ++entry) {
      Eigen::Vector3d offset = spans_.row(&entry.value() - pass_.valuePtr());
      offset -= offset.dot(normal(k)) * normal(k);
      sums.row(k) += entry.value() * term(own_.first + k, entry.col(), offset).transpose();
    }
  });
  return sums;
}

Eigen::MatrixXd Staircase::gradients(const Eigen::VectorXd& values) const {
  Eigen::VectorXd all = Eigen::VectorXd::Zero(pass_.rows());
  all.segment(own_.first, own_.size()) = values;
  halo_.fill(layerFacets_, all.data(), 1);
  Eigen::MatrixXd sums = pooled(
      sumOverPairs(3, [&](Index from, Index to, const Eigen::Vector3d& offset) -> Eigen::Vector3d {
        return (all[to] - all[from]) * offset;
      }));
  for (Index k = 0; k < own_.size(); ++k) {
    sums.row(k) = Eigen::RowVector3d(sums.row(k)) * inverseSpreads_[k];
  }
  return sums;
}

void Staircase::findSpreads() {
  using Flat = Eigen::Matrix<double, 9, 1>;
  const Eigen::MatrixXd sums =
      pooled(sumOverPairs(9, [](Index, Index, const Eigen::Vector3d& offset) -> Flat {
        const Eigen::Matrix3d product = offset * offset.transpose();
        return Flat(product.data());
      }));
  for (Index k = 0; k < own_.size(); ++k) {
    Eigen::Matrix3d spread(Flat(sums.row(k)).data());
    // Nothing is known along the normal, or along an axis that the mesh lacks.
    const Eigen::Matrix3d across = normal(k) * normal(k).transpose();
    const double size = spread.trace() > 0 ? spread.trace() : 1;
    spread += size * (across + kLeastSpread * Eigen::Matrix3d::Identity());
    invert({spread.data(), 3, 3});
    inverseSpreads_.push_back(spread);
  }
}

Eigen::MatrixXd Staircase::pooled(const Eigen::MatrixXd& values) const {
  ELBM_ASSERT(values.rows() == own_.size());
  if (!any_) {
    return values;
  }
  const Index width = values.cols();
  Rows all = Rows::Zero(pass_.rows(), width == 1 ? 1 : (width + 2) / 3 * 3);
  all.block(own_.first, 0, own_.size(), width) = values;
  halo_.fill(layerFacets_, all.data(), all.cols());
  (width == 1 ? repeat<1> : repeat<3>)(pass_, {}, all);
  return all.block(own_.first, 0, own_.size(), width);
}

}  // namespace elbm::kinetic
