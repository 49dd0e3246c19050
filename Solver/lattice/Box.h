// The lattice's problem. In lattice units the nodes are 1 apart, a step takes 1, the sound speed is
// 1/sqrt(3) and the mean density is 1. An "excess" is a quantity less its value in the gas at rest.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "geometry/Facet.h"
#include "problem/Assert.h"
#include "problem/Choices.h"
#include "problem/Grid.h"

namespace elbm::lattice {

/// What closes the two faces of the box along one axis. Only x may be Developed or a Reservoir.
enum class BoxFaces { Periodic, Walls, Developed, Reservoir, Symmetry, Open };

/// What an Open face applies (boundary/Links.h).
struct OpenFace {
  double density;  // less 1
  double gain;
};

/// Solid nodes inside the box. They take the halfway wall, and the box has no lid of its own.
struct Obstacles {
  std::function<bool(const Cell&)> isSolid;
  /// Of a solid node, or of one outside the box.
  std::function<Vector3(const Cell&)> velocity;
  /// Likewise. It defaults to the box's.
  std::function<double(const Cell&)> accommodation{};
  /// At a node's facet on an Open face of the box. Where there is none, that face is a wall.
  std::function<std::optional<OpenFace>(const Facet&)> port{};
  /// The true wall at a facet in the box, unless that is the facet itself. Null if all are.
  std::function<std::optional<WallPlane>(const Facet&)> plane{};
  /// The passes of geometry/Pooling.h over the walls in each step, and how many faces from a step
  /// of the wall they reach. More cost every step, and deepen the ranks' halos.
  int poolingPasses = 4;
  int poolingReach = 2;
};

struct Box {
  int dimension = 2;
  Cell nodes = {1, 1, 1};
  std::array<BoxFaces, 3> faces = {BoxFaces::Periodic, BoxFaces::Periodic, BoxFaces::Periodic};
  WallScheme wallScheme = WallScheme::Halfway;
  double accommodation = 1;
  double lidSpeed = 0;     // along x, of the wall at the greatest y
  double densityDrop = 0;  // from the face at the least x to the one at the greatest
  double tau = 1;          // at unit density; a cell relaxes with tau / density
  double force = 0;        // per unit volume, along x
  Collision collision = Collision::BGK;
  std::shared_ptr<const Obstacles> obstacles{};
  Cell offset{};  // the nodes that vessels add before the device, and as many after it
  Precision precision = Precision::Double;  // of the stored populations and of their collision

  Index size() const { return nodes[0] * nodes[1] * nodes[2]; }
  bool single() const { return precision == Precision::Single; }
  Index bytesPerNumber() const { return single() ? sizeof(float) : sizeof(double); }
  /// The density, less 1, on the face of x at that side (-1 or 1).
  double faceDensity(int side) const { return -side * densityDrop / 2; }
  /// Whether no gas enters or leaves.
  bool sealed() const {
    return (faces[0] == BoxFaces::Periodic || faces[0] == BoxFaces::Walls) &&
           faces[1] != BoxFaces::Open && faces[2] != BoxFaces::Open;
  }
  /// Whether the axis is periodic and one node long, so that a node is its own neighbour.
  bool collapsed(int axis) const { return nodes[axis] == 1 && faces[axis] == BoxFaces::Periodic; }
  /// Whether the outermost nodes along the axis lie on the walls.
  bool nodesOnWalls(int axis) const {
    return faces[axis] == BoxFaces::Walls && wallScheme == WallScheme::OnNode;
  }
  /// The axis across which a cut leaves rows whole. The steps then come out the same on any ranks,
  /// bit for bit.
  int slowestAxis() const { return collapsed(2) ? 1 : 2; }
  /// The axis that gives the smallest cuts. Of equal ones, the slower.
  int longestAxis() const {
    const int inPlane = nodes[0] > nodes[1] ? 0 : 1;
    return collapsed(2) || nodes[inPlane] > nodes[2] ? inPlane : 2;
  }
};

}  // namespace elbm::lattice
