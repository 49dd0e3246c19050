#include "kinetic/mesh/Staircase.h"

#include <algorithm>
#include <cmath>

namespace elbm::kinetic {
namespace {

/// Pooling reaches this many faces from a step, in this many passes. Together they even out steps
/// up to about ten cells apart.
constexpr int kReach = 5;
constexpr int kPasses = 24;

/// A facet's share in a pass depends on the walls up to this many layers away.
constexpr int kSight = kReach + 3;

using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// Repeats values = pass * values + pull, for that many columns.
template <int Columns>
void repeat(const Pooling& pass, const Rows& pull, Rows& values) {
  using Row = Eigen::Matrix<double, 1, Columns>;
  Rows next(values.rows(), Columns);
  for (int turn = 0; turn < kPasses; ++turn) {
    for (Index k = 0; k < values.rows(); ++k) {
      Row sum = pull.size() > 0 ? Row(Row::Map(&pull(k, 0))) : Row::Zero();
      for (Pooling::InnerIterator entry(pass, k); entry; ++entry) {
        sum += entry.value() * Row::Map(values.data() + entry.col() * Columns);
      }
      Row::Map(&next(k, 0)) = sum;
    }
    values.swap(next);
  }
}

}  // namespace

Staircase::Staircase(const Mesh& mesh, const Lister& list, const std::function<Cell(Cell)>& wrap)
    : slabs_(mesh.slabs()), halo_(slabs_, kPasses + kSight), layerFacets_(slabs_.layers()) {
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
  poolingPass(facets, areas_, mesh.axes(), kReach, wrap).swap(pass_);
  for (Index k = 0; k < own_.size(); ++k) {
    any_ = any_ || pools(k);
  }
  any_ = mesh.ranks().greatest(any_ ? 1 : 0) > 0;
  normals_ = pooled(normals_.middleRows(own_.first, own_.size()));
  depths_.setZero(own_.size(), mesh.nodesPerFace());

  // What one pass moves each centre by. Neighbours across joined sides are taken the short way.
  Rows pull = Rows::Zero(count, 3);
  for (Index k = 0; k < count; ++k) {
    for (Pooling::InnerIterator entry(pass_, k); entry; ++entry) {
      for (const int axis : mesh.axes()) {
        const double distance = centres(entry.col(), axis) - centres(k, axis);
        pull(k, axis) += entry.value() * std::remainder(distance, mesh.edges()[axis].back());
      }
    }
  }
  Rows moved = Rows::Zero(count, 3);
  repeat<3>(pass_, pull, moved);
  Eigen::MatrixXd shift = moved.middleRows(own_.first, own_.size());
  shift -= pooled(shift);  // smoothing also shrinks a curved wall, evenly: this gives that back
  for (Index k = 0; k < own_.size(); ++k) {
    const Facet& facet = facets[own_.first + k];
    normals_.row(k).normalize();
    const double most = mesh.width(facet.cell, mesh.dimOf(facet.axis));
    for (int node = 0; pools(k) && node < mesh.nodesPerFace(); ++node) {
      const Eigen::Vector3d out = pointOf(facet, node) - centres.row(own_.first + k) - shift.row(k);
      depths_(k, node) = std::clamp(out.dot(normal(k)), -most, most);
    }
  }
}

double Staircase::accommodationFor(double accommodation) const {
  std::vector<double> steps(slabs_.layers());
  std::vector<double> wall(slabs_.layers());
  for (Index layer = slabs_.own().first, k = 0; layer < slabs_.own().end; ++layer) {
    for (; own_.first + k < layerFacets_[layer].end; ++k) {
      steps[layer] += pools(k) ? area(k) : 0;
      wall[layer] += pools(k) ? area(k) / std::max(normal(k).lpNorm<1>(), 1.0) : 0;
    }
  }
  const double stepped = slabs_.total(steps);
  const double smooth = slabs_.total(wall);
  if (smooth == 0 || accommodation == 1) {
    return accommodation;
  }
  const double m = stepped / smooth - 1;
  const double mirrored = 1 - accommodation;
  return std::max(0.0,
                  1 - 2 * mirrored / (1 - m + std::sqrt((1 - m) * (1 - m) + 4 * m * mirrored)));
}

Eigen::MatrixXd Staircase::pooled(const Eigen::MatrixXd& values) const {
  ELBM_ASSERT(values.rows() == own_.size() && (values.cols() == 1 || values.cols() == 3));
  if (!any_) {
    return values;
  }
  Rows all(pass_.rows(), values.cols());
  all.middleRows(own_.first, own_.size()) = values;
  halo_.fill(layerFacets_, all.data(), all.cols());
  (all.cols() == 1 ? repeat<1> : repeat<3>)(pass_, {}, all);
  return all.middleRows(own_.first, own_.size());
}

}  // namespace elbm::kinetic
