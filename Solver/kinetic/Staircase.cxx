#include "kinetic/Staircase.h"

#include <algorithm>
#include <cmath>

namespace elbm::kinetic {
namespace {

/// Together they even out steps up to about ten cells apart.
constexpr int kReach = 5;
constexpr int kPasses = 24;

}  // namespace

Staircase::Staircase(const Mesh& mesh, const std::vector<Facet>& facets,
                     const std::function<Cell(Cell)>& wrap) {
  const auto count = static_cast<Index>(facets.size());
  const auto pointOf = [&](const Facet& facet, int node) {
    const int slot = mesh.slotOf(facet.axis);
    return Eigen::RowVector3d(
        mesh.facePosition(facet.cell, nodeBehind(node, slot, 1), slot, facet.side).data());
  };
  Eigen::MatrixXd centres(count, 3);
  normals_.setZero(count, 3);
  for (Index k = 0; k < count; ++k) {
    const Facet& facet = facets[k];
    areas_.push_back(mesh.volume(facet.cell) / mesh.width(facet.cell, mesh.slotOf(facet.axis)));
    centres.row(k) = (pointOf(facet, 0) + pointOf(facet, mesh.nodesPerFace() - 1)) / 2;
    normals_(k, facet.axis) = -facet.side;
  }
  pass_ = poolingPass(facets, areas_, mesh.axes(), kReach, wrap);
  normals_ = pooled(normals_);
  depths_.setZero(count, mesh.nodesPerFace());

  // What one pass moves each centre by. Neighbours across joined sides are taken the short way.
  Eigen::MatrixXd pull = Eigen::MatrixXd::Zero(count, 3);
  for (Index k = 0; k < count; ++k) {
    for (Pooling::InnerIterator entry(pass_, k); entry; ++entry) {
      for (const int axis : mesh.axes()) {
        const double distance = centres(entry.col(), axis) - centres(k, axis);
        pull(k, axis) += entry.value() * std::remainder(distance, mesh.edges()[axis].back());
      }
    }
  }
  Eigen::MatrixXd shift = Eigen::MatrixXd::Zero(count, 3);
  for (int pass = 0; any() && pass < kPasses; ++pass) {
    shift = pass_ * shift + pull;
  }
  shift -= pooled(shift);  // smoothing also shrinks a curved wall, evenly: this gives that back
  for (Index k = 0; k < count; ++k) {
    normals_.row(k).normalize();
    const double most = mesh.width(facets[k].cell, mesh.slotOf(facets[k].axis));
    for (int node = 0; pools(k) && node < mesh.nodesPerFace(); ++node) {
      const double depth =
          (pointOf(facets[k], node) - centres.row(k) - shift.row(k)).dot(normals_.row(k));
      depths_(k, node) = std::clamp(depth, -most, most);
    }
  }
}

double Staircase::accommodationFor(double accommodation) const {
  double stepped = 0;
  double smooth = 0;
  for (Index k = 0; k < pass_.rows(); ++k) {
    stepped += pools(k) ? areas_[k] : 0;
    smooth += pools(k) ? areas_[k] / std::max(normals_.row(k).lpNorm<1>(), 1.0) : 0;
  }
  if (smooth == 0 || accommodation == 1) {
    return accommodation;
  }
  const double m = stepped / smooth - 1;
  const double mirrored = 1 - accommodation;
  return std::max(0.0,
                  1 - 2 * mirrored / (1 - m + std::sqrt((1 - m) * (1 - m) + 4 * m * mirrored)));
}

Eigen::MatrixXd Staircase::pooled(Eigen::MatrixXd values) const {
  for (int pass = 0; any() && pass < kPasses; ++pass) {
    values = pass_ * values;
  }
  return values;
}

}  // namespace elbm::kinetic
