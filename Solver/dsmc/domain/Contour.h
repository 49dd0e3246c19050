// The boundary of a GasDomain as lines or triangles, by marching cubes (Lorensen and Cline,
// SIGGRAPH 1987) with sharp edges (Kobbelt et al., SIGGRAPH 2001). A cube has eight cells' centres
// for its corners. On each of its faces, segments join the crossings so that gas which meets only
// at a corner stays apart, as in the solver. The segments close into loops, and each loop is
// filled. Neighbouring cubes share their faces' segments, so the whole is watertight.
#pragma once

#include <cstdint>
#include <vector>

#include "dsmc/domain/GasDomain.h"
#include "problem/Monitor.h"

namespace elbm::dsmc {

class Contour {
public:
  /// A line has the gas on its left, and a triangle runs anticlockwise as the gas sees it.
  struct Element {
    std::array<Vector3, 3> points;  // in the domain's lengths
    Covering covering;              // a wall's velocity lies along it
  };

  /// The domain must outlive this. It is told to keep its steps wherever DSMC cells, that many
  /// along each edge of its own, could not be cut by the true wall (Islands.h).
  Contour(GasDomain& domain, const Cell& split, Monitor& monitor);

  const std::vector<Element>& elements() const { return elements_; }
  /// The greatest speed of a wall across itself, which was left out.
  double crossingSpeed() const { return crossingSpeed_; }
  /// Whether a wall off the cells' faces has an edge, and whether any walls nearly touch.
  bool edged() const { return edged_; }
  bool touching() const { return touching_; }
  /// The volume of the gas, with the vessels, in cells.
  double gasCells() const { return gasCells_; }

  /// A point on the domain's box is put exactly on that of the grid.
  Vector3 inMetres(const Vector3& point, const Grid& whole) const;
  /// A place in a gas cell, in metres. If it lies behind the wall, it is mirrored into the gas.
  Vector3 intoGas(const Vector3& place) const;

private:
  struct Vertex {
    Vector3 point;
    Crossing crossing;
  };
  /// Across a cube's face, from one crossing to the next.
  struct Segment {
    int end = -1;  // the edge that it leads to
    std::optional<Vector3> joint;
    bool sharp = false;
  };
  using Vertices = std::array<Vertex, 24>;  // by 3 times the edge's low corner, and its axis
  using Segments = std::array<Segment, 24>;

  /// Returns the cubes that are cut, each with a bit for every corner in the gas.
  std::vector<std::pair<Cell, unsigned>> marchAll(Monitor& monitor);
  void march(const Cell& cube, unsigned gas);
  void fill(const std::vector<int>& loop, bool alone, const Vertices& vertices,
            const Segments& segments);
  void add(std::vector<Vector3> polygon, const Covering& covering);
  /// The shares of the way from a point in the cube to another at which elements lie.
  std::vector<double> hitsBetween(const Cell& cube, const Vector3& from, const Vector3& to) const;
  double gasIn(const Cell& cube, unsigned gas, Index samples) const;

  const GasDomain& domain_;
  int dimension_;
  Piece cubes_;             // by their lowest corners
  Vector3 low_{}, high_{};  // of the box
  std::vector<Element> elements_;
  std::vector<std::uint32_t> starts_;  // of each cube's elements, and then the total
  double crossingSpeed_ = 0;
  double gasCells_ = 0;
  bool edged_ = false, touching_ = false;
};

}  // namespace elbm::dsmc
