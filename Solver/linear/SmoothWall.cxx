#include "linear/SmoothWall.h"

#include <algorithm>

#include "numerics/Loops.h"

namespace elbm::linear {
namespace {

/// Pooling reaches this many facets from a step, in this many passes. Together they even out steps
/// up to about ten cells apart. The kinetic engine has the same.
constexpr int kPoolingReach = 5;
constexpr int kPoolingPasses = 24;
constexpr Index kFacetGrain = 8192;

enum class Bend : std::uint8_t { None, Flat, Concave, Convex };

}  // namespace

SmoothWall::SmoothWall(const PoreMesh& mesh) : mesh_(mesh), edges_(mesh.facets()) {
  findEdges();
  findPlanes();
}

int SmoothWall::directionOf(Id facet, int edge) const {
  return (2 * (axisOf(mesh_.faces()[facet].direction) + 1) + edge) % 6;
}

void SmoothWall::findEdges() {
  const Id count = mesh_.facets();
  std::vector<std::array<Bend, 6>> bends(count);  // by direction
  const auto findNext = [&](Index number) {
    const auto facet = static_cast<Id>(number);
    const BorderFace& face = mesh_.faces()[facet];
    edges_[facet] = {{facet, facet, facet, facet}, {}};
    for (int edge = 0; edge < 4; ++edge) {
      const int along = directionOf(facet, edge);
      if (axisOf(along) >= mesh_.dims()) {
        continue;
      }
      Id next = mesh_.beyond(face.cell, along);
      Bend bend = Bend::Concave;
      if (next >= 0) {
        next = mesh_.beyond(next, face.direction);
        bend = Bend::Flat;
      }
      if (next >= 0) {
        next = mesh_.beyond(next, along ^ 1);
        bend = Bend::Convex;
      }
      if (mesh_.isFacet(next)) {
        edges_[facet].next[edge] = ~next;
        bends[facet][along] = bend;
      }
    }
  };
  parallelFor(count, findNext, kFacetGrain);

  const auto isStep = [&](Id facet, int axis) {
    const auto [least, most] = std::minmax(bends[facet][2 * axis], bends[facet][2 * axis + 1]);
    return least == Bend::Concave && most == Bend::Convex;
  };
  std::vector<std::uint8_t> distances(count, kPoolingReach + 1);  // from a step
  for (Id facet = 0; facet < count; ++facet) {
    const int axis = axisOf(mesh_.faces()[facet].direction);
    for (int edge = 0; edge < 4; ++edge) {
      const int along = directionOf(facet, edge);
      Id& next = edges_[facet].next[edge];
      if (isStep(facet, axisOf(along))) {
        distances[facet] = 0;
        stepped_ = true;
      } else if (bends[facet][along] != Bend::Flat && !isStep(next, axis)) {
        next = facet;
      }
    }
  }
  for (int reached = 0; reached < kPoolingReach; ++reached) {
    for (Id facet = 0; facet < count; ++facet) {
      for (int edge = 0; distances[facet] == reached && edge < 4; ++edge) {
        std::uint8_t& distance = distances[edges_[facet].next[edge]];
        distance = std::min<int>(distance, reached + 1);
      }
    }
  }
  // A facet's area is the inverse of this.
  const auto across = [&](Id facet) { return mesh_.width(axisOf(mesh_.faces()[facet].direction)); };
  for (Id facet = 0; facet < count; ++facet) {
    for (int edge = 0; edge < 4; ++edge) {
      const int along = directionOf(facet, edge);
      const Id next = edges_[facet].next[edge];
      if (std::min(distances[facet], distances[next]) > kPoolingReach) {
        continue;
      }
      if (next != facet) {
        edges_[facet].share[edge] = std::min(1.0, across(facet) / across(next)) / 2 / mesh_.dims();
      } else if (bends[facet][along] == Bend::None && axisOf(along) < mesh_.dims()) {
        mirrored_.push_back({facet, edge});
      }
    }
  }
}

template <class Real>
void SmoothWall::pass(const FacetValues<Real>& from, FacetValues<Real>& to) const {
  const auto average = [&](Index facet) {
    const Edges& edges = edges_[facet];
    const Eigen::Array<Real, 4, 1> own = from[facet];
    const auto gain = [&](int edge) {
      return Real{edges.share[edge]} * (from[edges.next[edge]] - own);
    };
    to[facet] = own + ((gain(0) + gain(1)) + (gain(2) + gain(3)));
  };
  parallelFor(mesh_.facets(), average, kFacetGrain);
}

template <class Real>
void SmoothWall::pool(FacetValues<Real>& values, FacetValues<Real>* sum) const {
  FacetValues<Real> next(stepped_ ? values.size() : 0);
  if (sum != nullptr) {
    sum->assign(values.size(), Eigen::Array<Real, 4, 1>::Zero());
  }
  for (int turn = 0; stepped_ && turn < kPoolingPasses; ++turn) {
    for (std::size_t facet = 0; sum != nullptr && facet < values.size(); ++facet) {
      (*sum)[facet] += values[facet];
    }
    pass(values, next);
    values.swap(next);
  }
}

template void SmoothWall::pool(FacetValues<float>&, FacetValues<float>*) const;
template void SmoothWall::pool(FacetValues<double>&, FacetValues<double>*) const;

void SmoothWall::poolVectors(FacetValues<float>& values, const FacetValues<float>& pull) const {
  FacetValues<float> next(values.size());
  for (int turn = 0; stepped_ && turn < kPoolingPasses; ++turn) {
    pass(values, next);
    for (const auto& [facet, edge] : mirrored_) {
      const int axis = axisOf(directionOf(facet, edge));
      next[facet][axis] -= values[facet][axis] / mesh_.dims();
    }
    for (std::size_t facet = 0; facet < pull.size(); ++facet) {
      next[facet] += pull[facet];
    }
    values.swap(next);
  }
}

void SmoothWall::findPlanes() {
  const Id count = mesh_.facets();
  const FacetValues<float>::value_type zero = Eigen::Array4f::Zero();
  planes_.assign(count, zero);
  FacetValues<float> pull(count, zero);  // what one pass moves each centre by
  for (Id facet = 0; facet < count; ++facet) {
    const int own = mesh_.faces()[facet].direction;
    planes_[facet][axisOf(own)] = -signOf(own);
    for (int edge = 0; edge < 4; ++edge) {
      // Half a cell to the edge, and half a cell on: straight, into the gas or into the solid.
      const int along = directionOf(facet, edge);
      const int other = mesh_.faces()[edges_[facet].next[edge]].direction;
      const int onward = other == own ? along : other == along ? own ^ 1 : own;
      for (const int leg : {along, onward}) {
        pull[facet][axisOf(leg)] +=
            edges_[facet].share[edge] * signOf(leg) * mesh_.width(axisOf(leg)) / 2;
      }
    }
  }
  for (const auto& [facet, edge] : mirrored_) {
    const int along = directionOf(facet, edge);
    pull[facet][axisOf(along)] += signOf(along) * mesh_.width(axisOf(along)) / 2 / mesh_.dims();
  }
  poolVectors(planes_, {});
  FacetValues<float> depths(count, zero);
  poolVectors(depths, pull);
  for (Id facet = 0; facet < count; ++facet) {
    // Around a lone cell the directions cancel, and its own is the best there is.
    constexpr float kOwnShare = 1e-3F;
    const int own = mesh_.faces()[facet].direction;
    planes_[facet][axisOf(own)] -= kOwnShare * signOf(own);
    planes_[facet].matrix().normalize();
    depths[facet].setConstant(-(depths[facet] * planes_[facet]).sum());
  }
  for (int twice = 0; twice < 2; ++twice) {
    pull = depths;
    pool(pull);
    for (Id facet = 0; facet < count; ++facet) {
      depths[facet] -= pull[facet];
    }
  }
  for (Id facet = 0; facet < count; ++facet) {
    const int axis = axisOf(mesh_.faces()[facet].direction);
    const float most = std::abs(planes_[facet][axis]) * mesh_.width(axis) / 2;
    planes_[facet][3] = std::clamp(depths[facet][0], -most, most);
  }
}

void SmoothWall::place(Id facet, double standout) {
  const int axis = axisOf(mesh_.faces()[facet].direction);
  planes_[facet][3] =
      static_cast<float>(standout * std::abs(planes_[facet][axis]) * mesh_.width(axis));
}

Eigen::Vector3d SmoothWall::carried(Id facet, const FacetValues<double>& sum) const {
  Eigen::Vector3d velocity = Eigen::Vector3d::Zero();
  for (int edge = 0; edge < 4; ++edge) {
    const int along = directionOf(facet, edge);
    const double flux =
        edges_[facet].share[edge] * (sum[facet][0] - sum[edges_[facet].next[edge]][0]);
    velocity[axisOf(along)] += flux * signOf(along) * mesh_.width(axisOf(along)) / 2;
  }
  return velocity / mesh_.width(axisOf(mesh_.faces()[facet].direction));
}

}  // namespace elbm::linear
