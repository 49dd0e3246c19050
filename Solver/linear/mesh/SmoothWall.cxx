#include "linear/mesh/SmoothWall.h"

#include <Eigen/Geometry>
#include <algorithm>
#include <cmath>

#include "geometry/Horizon.h"
#include "geometry/Pooling.h"

namespace elbm::linear {
namespace {

constexpr Index kFacetGrain = 8192;

enum class Bend : std::uint8_t { None, Flat, Concave, Convex };

}  // namespace

SmoothWall::SmoothWall(const PoreMesh& mesh, const Standout& standoutOf)
    : mesh_(mesh), edges_(mesh.facets()) {
  findEdges();
  findPlanes();
  const auto place = [&](Index facet) {
    const BorderFace& face = mesh.faces()[facet];
    if (const auto standout = standoutOf(face)) {
      const int axis = axisOf(face.direction);
      planes_[facet][3] =
          static_cast<float>(*standout * std::abs(planes_[facet][axis]) * mesh.width(axis));
    }
  };
  mesh.facetGhosts().forOwn(place, kFacetGrain);
  mesh.facetGhosts().fill(planes_.data());
}

int SmoothWall::directionOf(Id facet, int edge) const {
  return (2 * (axisOf(mesh_.faces()[facet].direction) + 1) + edge) % 6;
}

// Half a cell to the edge, and half a cell on: straight, into the gas or into the solid.
Eigen::Vector3f SmoothWall::offsetOf(Id facet, int edge) const {
  const int own = mesh_.faces()[facet].direction;
  const int along = directionOf(facet, edge);
  const int other = mesh_.faces()[edges_[facet].next[edge]].direction;
  Eigen::Vector3f offset = Eigen::Vector3f::Zero();
  for (const int leg : {along, other == own ? along : other == along ? own ^ 1 : own}) {
    offset[axisOf(leg)] += static_cast<float>(signOf(leg) * mesh_.width(axisOf(leg)) / 2);
  }
  return offset;
}

// By least squares over the facets beyond its edges, in two directions along the wall.
template <class Real>
Eigen::Matrix<Real, 3, 1> SmoothWall::gradient(Id facet, const Real* values, int stride) const {
  constexpr float kLeastSpread = 0.02F;  // keeps it finite in a direction that no offset has
  const Eigen::Vector3f n = normal(facet);
  Eigen::Matrix<float, 3, 2> tangents;
  tangents.col(0) =
      (std::abs(n[2]) < 0.9F ? Eigen::Vector3f(-n[1], n[0], 0) : Eigen::Vector3f(0, -n[2], n[1]))
          .normalized();
  tangents.col(1) = n.cross(tangents.col(0));
  Eigen::Matrix2f spread = kLeastSpread * Eigen::Matrix2f::Identity();
  Eigen::Matrix<Real, 2, 1> rises = Eigen::Matrix<Real, 2, 1>::Zero();
  for (int edge = 0; edge < 4; ++edge) {
    if (const Id next = edges_[facet].next[edge]; next != facet) {
      const Eigen::Vector2f offset = tangents.transpose() * offsetOf(facet, edge);
      spread += offset * offset.transpose();
      rises += (values[Index{stride} * next] - values[Index{stride} * facet]) * offset.cast<Real>();
    }
  }
  const Eigen::Matrix<float, 3, 2> weights = tangents * spread.inverse();
  return weights.cast<Real>() * rises;
}

template Eigen::Vector3f SmoothWall::gradient(Id, const float*, int) const;
template Eigen::Vector3d SmoothWall::gradient(Id, const double*, int) const;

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
  std::vector<std::uint8_t> distances(count, kSmoothingReach + 1);  // from a step
  for (Id facet = 0; facet < count; ++facet) {
    const int axis = axisOf(mesh_.faces()[facet].direction);
    for (int edge = 0; edge < 4; ++edge) {
      const int along = directionOf(facet, edge);
      Id& next = edges_[facet].next[edge];
      if (isStep(facet, axisOf(along))) {
        distances[facet] = 0;
        stepped_ = stepped_ || mesh_.facetGhosts().own().holds(facet);
      } else if (bends[facet][along] != Bend::Flat && !isStep(next, axis)) {
        next = facet;
      }
    }
  }
  stepped_ = mesh_.ranks().greatest(stepped_ ? 1 : 0) > 0;
  for (int reached = 0; reached < kSmoothingReach; ++reached) {
    mesh_.facetGhosts().fill(distances.data());
    for (Id facet = 0; facet < count; ++facet) {
      for (const Id next : edges_[facet].next) {
        if (distances[next] == reached) {
          distances[facet] = std::min<int>(distances[facet], reached + 1);
        }
      }
    }
  }
  mesh_.facetGhosts().fill(distances.data());
  // A facet's area is the inverse of this.
  const auto across = [&](Id facet) { return mesh_.width(axisOf(mesh_.faces()[facet].direction)); };
  for (Id facet = 0; facet < count; ++facet) {
    for (int edge = 0; edge < 4; ++edge) {
      const int along = directionOf(facet, edge);
      const Id next = edges_[facet].next[edge];
      if (std::min(distances[facet], distances[next]) > kSmoothingReach) {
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
void SmoothWall::pass(FacetValues<Real>& from, FacetValues<Real>& to) const {
  mesh_.facetGhosts().fill(from.data());
  const auto average = [&](Index facet) {
    const Edges& edges = edges_[facet];
    const Eigen::Array<Real, 4, 1> own = from[facet];
    const auto gain = [&](int edge) {
      return Real{edges.share[edge]} * (from[edges.next[edge]] - own);
    };
    to[facet] = own + ((gain(0) + gain(1)) + (gain(2) + gain(3)));
  };
  mesh_.facetGhosts().forOwn(average, kFacetGrain);
}

template <class Real>
void SmoothWall::pool(FacetValues<Real>& values, FacetValues<Real>* sum) const {
  FacetValues<Real> next(stepped_ ? values.size() : 0, Eigen::Array<Real, 4, 1>::Zero());
  if (sum != nullptr) {
    sum->assign(values.size(), Eigen::Array<Real, 4, 1>::Zero());
  }
  for (int turn = 0; stepped_ && turn < kSmoothingPasses; ++turn) {
    pass(values, next);
    for (std::size_t facet = 0; sum != nullptr && facet < values.size(); ++facet) {
      (*sum)[facet] += values[facet];
    }
    values.swap(next);
  }
}

template void SmoothWall::pool(FacetValues<float>&, FacetValues<float>*) const;
template void SmoothWall::pool(FacetValues<double>&, FacetValues<double>*) const;

void SmoothWall::poolVectors(FacetValues<float>& values, const FacetValues<float>& pull) const {
  FacetValues<float> next = values;
  for (int turn = 0; stepped_ && turn < kSmoothingPasses; ++turn) {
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
      pull[facet].head<3>() += edges_[facet].share[edge] * offsetOf(facet, edge).array();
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
  pull = planes_;
  poolVectors(pull, {});
  for (Id facet = 0; facet < count; ++facet) {
    shapes_.push_back({static_cast<float>(turningOf(pull[facet].matrix().norm())), 0});
  }
  const auto variance = static_cast<float>(kSmoothingPasses) / static_cast<float>(mesh_.dims());
  for (int twice = 0; twice < 2; ++twice) {
    pull = depths;
    pool(pull);
    for (Id facet = 0; facet < count; ++facet) {
      depths[facet] -= pull[facet];
      if (twice == 0) {
        shapes_[facet][1] =
            static_cast<float>(horizonOf(pull[facet][0] / variance, turning(facet), 3));
      }
    }
  }
  for (Id facet = 0; facet < count; ++facet) {
    const int axis = axisOf(mesh_.faces()[facet].direction);
    const float most = std::abs(planes_[facet][axis]) * mesh_.width(axis) / 2;
    planes_[facet][3] = std::clamp(depths[facet][0], -most, most);
  }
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
