// The smooth wall that a mesh's facets stand for. Steps, true corners and a pass of pooling are
// those of geometry/Pooling.h, here on the mesh's links and without a matrix, for millions of
// facets. With P all the passes, x a facet's centre and m its direction into the gas,
//
//   normal   n = P m / |P m|
//   depth    d = (1 - P)^2 [n . (x - P x)]       how far the facet stands out into the gas
//
// P shrinks a curved wall. That shift varies slowly along the wall and the steps do not, so
// (1 - P)^2 removes it and keeps the volume of a narrow throat. The wall must pass between the
// centres of the gas cell and the solid one, which bounds d. The shift itself is the mean curvature
// times the variance of P.
#pragma once

#include <Eigen/Core>
#include <optional>

#include "linear/mesh/PoreMesh.h"

namespace elbm::linear {

/// Four values on each facet, which are pooled at once.
template <class Real>
using FacetValues = std::vector<Eigen::Array<Real, 4, 1>>;

class SmoothWall {
public:
  /// How many cells beyond a facet the wall lies, along its axis, where that is known.
  using Standout = std::function<std::optional<double>(const BorderFace&)>;

  /// The mesh must outlive this. Collective, like pooling.
  SmoothWall(const PoreMesh& mesh, const Standout& standoutOf);

  Eigen::Map<const Eigen::Vector3f> normal(Id facet) const {
    return Eigen::Vector3f::Map(planes_[facet].data());
  }
  float depth(Id facet) const { return planes_[facet][3]; }
  /// About the angle through which the wall turns within the reach of P.
  float turning(Id facet) const { return shapes_[facet][0]; }
  /// a / f of geometry/Horizon.h.
  float horizon(Id facet) const { return shapes_[facet][1]; }
  /// The gradient along the wall of a smooth value, which each facet has at that stride.
  template <class Real>
  Eigen::Matrix<Real, 3, 1> gradient(Id facet, const Real* values, int stride) const;

  /// Applies P, for the own facets. If `sum` is given, it gets the sum of the values before each
  /// pass.
  template <class Real>
  void pool(FacetValues<Real>& values, FacetValues<Real>* sum = nullptr) const;
  /// The flow through the facet's cell, as a mean velocity, when P moves a mass flux along the
  /// wall. The flux is the first of the values, and `sum` is what pool gave.
  Eigen::Vector3d carried(Id facet, const FacetValues<double>& sum) const;

private:
  /// For a facet's four edges: the facet beyond, and its share in a pass. That is 0 at a corner.
  struct Edges {
    std::array<Id, 4> next;
    std::array<float, 4> share;
  };

  void findEdges();
  void findPlanes();
  int directionOf(Id facet, int edge) const;
  /// From a facet's centre to that of the one beyond an edge.
  Eigen::Vector3f offsetOf(Id facet, int edge) const;
  template <class Real>
  void pass(FacetValues<Real>& from, FacetValues<Real>& to) const;
  /// P for vectors, which a plane of symmetry reflects. `pull` is added in each pass.
  void poolVectors(FacetValues<float>& values, const FacetValues<float>& pull) const;

  const PoreMesh& mesh_;
  std::vector<Edges> edges_;
  std::vector<std::array<Id, 2>> mirrored_;  // the facet and the edge, at the box's faces
  bool stepped_ = false;
  FacetValues<float> planes_;
  std::vector<std::array<float, 2>> shapes_;
};

}  // namespace elbm::linear
