#include "dsmc/domain/Contour.h"

#include <fmt/format.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <bitset>
#include <climits>
#include <cmath>

#include "dsmc/domain/Islands.h"
#include "problem/Errors.h"

namespace elbm::dsmc {
namespace {

/// The surface is moved by these shares of a cell, so that none of its points, edges or planes
/// lies in a face of a DSMC cell. Their squares must stay above the 1e-9 to which SPARTA cuts.
constexpr Vector3 kShift = {2.0313e-4, 3.5291e-4, 2.7871e-4};
/// A wall on the cells' faces stands this far back in its solid. SPARTA draws an element out by
/// 1e-16 m^2 over its length in each cell that it touches, which would give a convex edge a lip.
constexpr double kSetBack = 1e-3;
/// The cosine of 35 degrees: a flat face that turns by more has an edge there.
constexpr double kSharpTurn = 0.819;

Eigen::Vector3d vectorOf(const Vector3& v) { return {v[0], v[1], v[2]}; }

Cell cornerOfCube(const Cell& cube, int corner) {
  return {cube[0] + (corner & 1), cube[1] + (corner >> 1 & 1), cube[2] + (corner >> 2)};
}

Vector3 pointOf(const Cell& cell) {
  return {static_cast<double>(cell[0]), static_cast<double>(cell[1]), static_cast<double>(cell[2])};
}

Vector3 meanOf(const std::vector<Vector3>& points) {
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (const Vector3& point : points) {
    sum += vectorOf(point) / static_cast<double>(points.size());
  }
  return {sum[0], sum[1], sum[2]};
}

/// Whether one element may stand for both. Temperatures and the gas that enters can be averaged.
bool areAlike(const Covering& a, const Covering& b) {
  return a.port == b.port &&
         (a.port >= 0 || (a.accommodation == b.accommodation && a.gas.velocity == b.gas.velocity));
}

Covering blendOf(const std::vector<Covering>& parts) {
  Covering mean = parts[0];
  for (const Covering& part : parts) {
    const auto blend = [&](double& sum, double first, double value) {
      sum += (value - first) / static_cast<double>(parts.size());
    };
    blend(mean.gas.numberDensity, parts[0].gas.numberDensity, part.gas.numberDensity);
    blend(mean.gas.temperature, parts[0].gas.temperature, part.gas.temperature);
    for (int axis = 0; axis < 3; ++axis) {
      blend(mean.gas.velocity[axis], parts[0].gas.velocity[axis], part.gas.velocity[axis]);
    }
  }
  return mean;
}

/// Where the planes through two points meet in a face of a cube, kept a little within the face.
std::optional<Vector3> edgeBetween(std::array<std::pair<Vector3, Vector3>, 2> planes,
                                   const Cell& cube, int across) {
  std::sort(planes.begin(), planes.end());  // so that both cubes get the same bits
  const auto& [p, m] = planes[0];
  const auto& [q, n] = planes[1];
  const int a = (across + 1) % 3;
  const int b = (across + 2) % 3;
  const double determinant = m[a] * n[b] - m[b] * n[a];
  if (std::abs(determinant) < 0.1 * vectorOf(m).norm() * vectorOf(n).norm()) {
    return std::nullopt;
  }
  const double along = (n[a] * (q[a] - p[a]) + n[b] * (q[b] - p[b])) / determinant;
  Vector3 point = p;
  point[a] -= along * m[b];
  point[b] += along * m[a];
  constexpr double kInside = 0.01;
  for (const int axis : {a, b}) {
    const auto low = static_cast<double>(cube[axis]);
    point[axis] = std::clamp(point[axis], low + kInside, low + 1 - kInside);
  }
  const auto apart = [&](const Vector3& end) {
    return (vectorOf(point) - vectorOf(end)).norm() > 2 * kInside;
  };
  return apart(p) && apart(q) ? std::optional(point) : std::nullopt;
}

/// Keeps the part of a line or a polygon on one side of a plane.
void clip(std::vector<Vector3>& points, bool closed, int axis, double plane, int side) {
  std::vector<Vector3> kept;
  for (std::size_t k = 0; k < points.size(); ++k) {
    const Vector3& from = points[k];
    const Vector3& to = points[(k + 1) % points.size()];
    if (side * (from[axis] - plane) >= 0) {
      kept.push_back(from);
    }
    if ((closed || k == 0) && (from[axis] - plane) * (to[axis] - plane) < 0) {
      const auto [low, high] = std::minmax(from, to);
      Vector3& cut = kept.emplace_back();
      for (int each = 0; each < 3; ++each) {
        cut[each] =
            low[each] + (high[each] - low[each]) * (plane - low[axis]) / (high[axis] - low[axis]);
      }
      cut[axis] = plane;
    }
  }
  points = std::move(kept);
}

}  // namespace

Contour::Contour(GasDomain& domain, const Cell& split, Monitor& monitor)
    : domain_(domain), dimension_(domain.seed().dimension), cubes_(domain.box()) {
  for (int axis = 0; axis < dimension_; ++axis) {
    low_[axis] = static_cast<double>(cubes_.first[axis]) - 0.5 - kShift[axis];
    high_[axis] = low_[axis] + static_cast<double>(cubes_.cells[axis]);
    --cubes_.first[axis];
    ++cubes_.cells[axis];
  }
  std::vector<std::pair<Cell, unsigned>> cut = marchAll(monitor);
  constexpr int kMostRounds = 8;
  for (int round = 0; round < kMostRounds && dimension_ == 3; ++round) {
    bool changed = false;
    for (const Vector3& point : islandsOf(elements_, low_, split)) {
      // First the cells on the face's two sides, and then all around them.
      const double reach = round < 2 ? 0.01 : 1.01;
      Piece near;
      for (int axis = 0; axis < 3; ++axis) {
        near.first[axis] = std::llround(point[axis] - reach);
        near.cells[axis] = std::llround(point[axis] + reach) - near.first[axis] + 1;
      }
      forEachCell(near, [&](const Cell& cell) { changed = domain.keepSteps(cell) || changed; });
      changed = changed || round < 2;
    }
    if (!changed) {
      break;
    }
    cut = marchAll(monitor);
  }
  constexpr Index kSamples = 1 << 17;  // in all, which give the volume to about 1e-4
  const Index samples =
      std::max<Index>(4, kSamples / std::max<Index>(1, static_cast<Index>(cut.size())));
  for (const auto& [cube, gas] : cut) {
    gasCells_ += gasIn(cube, gas, samples);
  }
}

std::vector<std::pair<Cell, unsigned>> Contour::marchAll(Monitor& monitor) {
  elements_.clear();
  starts_.clear();
  gasCells_ = crossingSpeed_ = 0;
  const unsigned full = (1U << (1U << dimension_)) - 1;
  std::vector<std::pair<Cell, unsigned>> cut;
  starts_.reserve(cubes_.size() + 1);
  forEachCell(cubes_, [&](const Cell& cube) {
    if (cube[0] == cubes_.first[0]) {
      monitor.checkIn(static_cast<double>(starts_.size()) / static_cast<double>(cubes_.size()));
    }
    starts_.push_back(elements_.size());
    unsigned gas = 0;
    for (int corner = 0; corner < 1 << dimension_; ++corner) {
      gas |= domain_.isGas(cornerOfCube(cube, corner)) ? 1U << corner : 0;
    }
    if (gas == full) {
      gasCells_ += gasIn(cube, gas, 0);
    } else if (gas != 0) {
      march(cube, gas);
      cut.emplace_back(cube, gas);
    }
    if (elements_.size() > INT_MAX) {
      throw InputError(fmt::format(
          "Input's walls have over {} surface elements. Solve a smaller or a coarser sample.",
          INT_MAX));
    }
  });
  starts_.push_back(elements_.size());
  return cut;
}

void Contour::march(const Cell& cube, unsigned gas) {
  const auto isGas = [&](int corner) { return (gas >> corner & 1) != 0; };
  const auto onFace = [](const Vertex& vertex) {
    return vertex.crossing.plane && std::abs(vertex.crossing.depth - 0.5) < kSetBack;
  };
  Vertices vertices;
  for (int edge = 0; edge < 3 << dimension_; ++edge) {
    const int axis = edge % 3;
    const int low = edge / 3;
    const int high = low | 1 << axis;
    if (axis < dimension_ && isGas(low) != isGas(high)) {
      const Facet facet = {cornerOfCube(cube, isGas(low) ? low : high), axis, isGas(low) ? 1 : -1};
      Vertex& vertex = vertices[edge] = {pointOf(facet.cell), domain_.crossing(facet)};
      const double depth = vertex.crossing.depth;
      vertex.point[axis] +=
          facet.side * (std::abs(depth - 0.5) < kSetBack ? 0.5 + kSetBack : depth);
    }
  }
  const auto planeOf = [&](const Vertex& vertex) {
    Vector3 normal = vertex.crossing.normal;
    for (int axis = 0; axis < 3; ++axis) {
      normal[axis] *= domain_.seed().spacing[axis];
    }
    return std::pair(vertex.point, normal);
  };

  Segments segments;
  for (int face = dimension_ == 2 ? 5 : 0; face < 6; ++face) {
    const int across = face / 2;
    const int a = 1 << (across + 2 - face % 2) % 3;
    const int b = 1 << (across + 1 + face % 2) % 3;
    const int base = dimension_ == 2 ? 0 : face % 2 << across;
    const std::array<int, 4> ring = {base, base | a, base | a | b, base | b};  // anticlockwise
    const auto gasAt = [&](int k) { return isGas(ring[k % 4]); };
    const auto edgeAfter = [&](int k) {
      return 3 * (ring[k % 4] & ring[(k + 1) % 4]) + (ring[k % 4] ^ ring[(k + 1) % 4]) / 2;
    };
    const bool ambiguous = gasAt(0) == gasAt(2) && gasAt(1) == gasAt(3);
    for (int leave = 4; leave < 8; ++leave) {
      if (!gasAt(leave) || gasAt(leave + 1)) {
        continue;
      }
      int enter = leave - 1;
      while (gasAt(enter)) {
        --enter;
      }
      Segment& segment = segments[edgeAfter(leave)] = {edgeAfter(enter), {}};
      const Vertex& from = vertices[edgeAfter(leave)];
      const Vertex& to = vertices[segment.end];
      const bool turns =
          vectorOf(from.crossing.normal).dot(vectorOf(to.crossing.normal)) < kSharpTurn;
      touching_ = touching_ || ambiguous;
      edged_ = edged_ || (turns && from.crossing.covering.port < 0 &&
                          to.crossing.covering.port < 0 && !(onFace(from) && onFace(to)));
      if (turns && !ambiguous && (from.crossing.plane || to.crossing.plane)) {
        segment.joint = edgeBetween({planeOf(from), planeOf(to)}, cube, across);
        segment.sharp = segment.joint.has_value();
      }
      if (!segment.joint && !areAlike(from.crossing.covering, to.crossing.covering)) {
        segment.joint = meanOf({from.point, to.point});
      }
    }
  }

  std::vector<std::vector<int>> loops;
  std::bitset<24> seen;
  for (int start = 0; start < 24; ++start) {
    if (segments[start].end >= 0 && !seen[start]) {
      std::vector<int>& loop = loops.emplace_back();
      for (int edge = start; segments[edge].end >= 0 && !seen[edge]; edge = segments[edge].end) {
        seen[edge] = true;
        loop.push_back(edge);
      }
    }
  }
  touching_ = touching_ || loops.size() > 1;
  for (const std::vector<int>& loop : loops) {
    fill(loop, loops.size() == 1, vertices, segments);
  }
}

/// A loop lies on its cube, so a fan from any point within the cube does not cut itself. In 2D a
/// loop is one segment.
void Contour::fill(const std::vector<int>& loop, bool alone, const Vertices& vertices,
                   const Segments& segments) {
  std::vector<Vector3> points;
  std::vector<Vector3> sharp;
  std::vector<Covering> coverings;
  for (const int edge : loop) {
    points.push_back(vertices[edge].point);
    coverings.push_back(vertices[edge].crossing.covering);
    if (const std::optional<Vector3>& joint = segments[edge].joint) {
      points.push_back(*joint);
      sharp.insert(sharp.end(), segments[edge].sharp ? 1 : 0, *joint);
    }
  }
  if (dimension_ == 3 && points.size() == loop.size() && loop.size() <= 4) {
    for (std::size_t k = 2; k < points.size(); ++k) {
      add({points[0], points[k - 1], points[k]}, blendOf(coverings));
    }
    return;
  }
  const bool edged = alone && sharp.size() >= 2;
  Vector3 centre = meanOf(edged ? sharp : points);
  for (const int edge : loop) {
    const Vertex& vertex = vertices[edge];
    if (edged && vertex.crossing.plane && std::abs(vertex.crossing.normal[edge % 3]) == 1) {
      centre[edge % 3] = vertex.point[edge % 3];
    }
  }
  const auto span = [&](const Vector3& from, const Vector3& to, const Covering& covering) {
    add(dimension_ == 2 ? std::vector{from, to} : std::vector{from, to, centre}, covering);
  };
  for (const int edge : loop) {
    const Vertex& from = vertices[edge];
    const Vertex& to = vertices[segments[edge].end];
    if (const std::optional<Vector3>& joint = segments[edge].joint) {
      span(from.point, *joint, from.crossing.covering);
      span(*joint, to.point, to.crossing.covering);
    } else {
      span(from.point, to.point, blendOf({from.crossing.covering, to.crossing.covering}));
    }
  }
}

void Contour::add(std::vector<Vector3> polygon, const Covering& covering) {
  Element element = {{}, covering};
  if (Vector3& u = element.covering.gas.velocity; covering.port < 0 && u != Vector3{}) {
    const auto side = [&](int k) -> Eigen::Vector3d {
      return (vectorOf(polygon[k]) - vectorOf(polygon[0]))
          .cwiseProduct(vectorOf(domain_.seed().spacing));
    };
    const Eigen::Vector3d normal =
        side(1).cross(dimension_ == 2 ? Eigen::Vector3d(0, 0, 1) : side(2)).normalized();
    const double across = normal.dot(vectorOf(u));
    crossingSpeed_ = std::max(crossingSpeed_, std::abs(across));
    const double rounding = 1e-6 * vectorOf(u).norm();
    for (int axis = 0; axis < 3 && std::abs(across) > rounding; ++axis) {
      u[axis] -= across * normal[axis];
      u[axis] = std::abs(u[axis]) > rounding ? u[axis] : 0;
    }
  }
  // Only a periodic face or a mirror cuts an element.
  for (int axis = 0; axis < dimension_; ++axis) {
    clip(polygon, dimension_ == 3, axis, low_[axis], 1);
    clip(polygon, dimension_ == 3, axis, high_[axis], -1);
  }
  for (std::size_t k = dimension_ - 1; k < polygon.size(); ++k) {
    element.points = {polygon[0], polygon[dimension_ == 2 ? k : k - 1], polygon[k]};
    elements_.push_back(element);
  }
}

// The test is Moeller and Trumbore's (J. Graphics Tools 2, 21). A line is a strip along z.
std::vector<double> Contour::hitsBetween(const Cell& cube, const Vector3& from,
                                         const Vector3& to) const {
  std::vector<double> hits;
  const Index index = cubes_.index(cube);
  for (std::uint32_t k = starts_[index]; k < starts_[index + 1]; ++k) {
    const auto& [a, b, c] = elements_[k].points;
    const Eigen::Vector3d way = vectorOf(to) - vectorOf(from);
    const Eigen::Vector3d first = vectorOf(b) - vectorOf(a);
    const Eigen::Vector3d second =
        dimension_ == 2 ? Eigen::Vector3d(0, 0, 1) : Eigen::Vector3d(vectorOf(c) - vectorOf(a));
    const Eigen::Vector3d offset = vectorOf(from) - vectorOf(a);
    const Eigen::Vector3d p = way.cross(second);
    const Eigen::Vector3d q = offset.cross(first);
    const Eigen::Vector3d shares =
        Eigen::Vector3d(offset.dot(p), way.dot(q), second.dot(q)) / first.dot(p);
    if (shares.minCoeff() >= 0 && shares[0] + shares[1] <= 1 && shares[2] <= 1) {
      hits.push_back(shares[2]);
    }
  }
  return hits;
}

/// Of the cube's part within the box, from that many points of a Kronecker sequence if it is cut.
double Contour::gasIn(const Cell& cube, unsigned gas, Index samples) const {
  constexpr Vector3 kSteps = {0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
  Vector3 low{};
  Vector3 size{};
  double volume = 1;
  int corner = 0;  // one within the box
  for (int axis = 0; axis < dimension_; ++axis) {
    const auto first = static_cast<double>(cube[axis]);
    low[axis] = std::max(first, low_[axis]);
    volume *= size[axis] = std::min(first + 1, high_[axis]) - low[axis];
    corner |= first < low_[axis] ? 1 << axis : 0;
  }
  Index inGas = 0;
  for (Index k = 0; k < samples; ++k) {
    const auto turn = static_cast<double>(cubes_.index(cube) * samples + k + 1);
    Vector3 point;
    for (int axis = 0; axis < 3; ++axis) {
      point[axis] =
          low[axis] + size[axis] * (turn * kSteps[axis] - std::floor(turn * kSteps[axis]));
    }
    const std::size_t hits = hitsBetween(cube, pointOf(cornerOfCube(cube, corner)), point).size();
    inGas += hits % 2 != (gas >> corner & 1) ? 1 : 0;
  }
  return samples > 0 ? volume * static_cast<double>(inGas) / static_cast<double>(samples) : volume;
}

Vector3 Contour::inMetres(const Vector3& point, const Grid& whole) const {
  const Grid& seed = domain_.seed();
  Vector3 place{};
  for (int axis = 0; axis < dimension_; ++axis) {
    place[axis] = point[axis] == low_[axis] ? whole.origin[axis]
                  : point[axis] == high_[axis]
                      ? whole.origin[axis] + whole.extent(axis)
                      : seed.origin[axis] + (point[axis] + 0.5 + kShift[axis]) * seed.spacing[axis];
  }
  return place;
}

Vector3 Contour::intoGas(const Vector3& place) const {
  const Grid& seed = domain_.seed();
  Vector3 point{};
  Vector3 centre{};
  Cell cube{};
  for (int axis = 0; axis < dimension_; ++axis) {
    const double cells = (place[axis] - seed.origin[axis]) / seed.spacing[axis];
    centre[axis] = std::floor(cells);
    point[axis] = cells - 0.5 - kShift[axis];
    cube[axis] = static_cast<Index>(std::floor(point[axis]));
  }
  const std::vector<double> hits = hitsBetween(cube, centre, point);
  if (hits.empty()) {
    return place;
  }
  const double wall = *std::min_element(hits.begin(), hits.end());
  const double share = wall * std::min(wall, 0.999);
  Vector3 mirrored = place;
  for (int axis = 0; axis < dimension_; ++axis) {
    mirrored[axis] -= (1 - share) * (point[axis] - centre[axis]) * seed.spacing[axis];
  }
  return mirrored;
}

}  // namespace elbm::dsmc
