// Stokes flow with Navier's slip on the smooth wall, at unit viscosity:
//
//   -lap u + grad p = f,   div u = s,   u = l du/dn on the wall,
//
// on a staggered grid (Harlow and Welch 1965): p in the gas cells, and u at "nodes", the faces
// between them. Where a node's neighbour along an axis is missing, the smooth wall lies a distance
// delta away and its normal has the component n along that axis. That link's viscous flux is
//
//   u / (delta + l / n),
//
// which is exact in a linear shear flow (after Gibou et al., J. Comput. Phys. 176, 205). A
// parabolic profile adds a flux in proportion to f - grad p. So a node next to a wall feels only
// the share W of that force, and the flow between plates is exact on any number of cells:
//
//   A u = W (f - grad p),   W = 1 - sum over such links of n^2 e,
//   e = (1/2 - delta) (2 - delta / r) + (6 delta - 1) / (12 r),   r = delta + l / n,
//
// with lengths in cells. This e also makes the sum of u over a line of nodes its integral.
//
// `correct` is a rough inverse. It is exact both far from walls (Cahouet and Chabard 1988) and for
// a pressure that varies slowly along a passage, whose permeability at each node is K = A^-1 W:
//
//   v = A^-1 W f,   -div K grad phi = s - div v,   u = v - K grad phi,   p = phi + s - div v.
#pragma once

#include <functional>

#include "linear/Multigrid.h"
#include "linear/mesh/SmoothWall.h"

namespace elbm::linear {

/// The pressure, the three velocities and the temperature in a cell.
using CellState = Eigen::Array<float, 5, 1>;

class Stokes {
public:
  /// The cells on both sides of a node. One is -1 at an open end.
  struct Node {
    Id low, high;
    int axis;
  };

  /// `secondSlip` adds that times f - grad p to the velocity on the wall. The mesh and the wall
  /// must outlive this. Collective, like `correct`.
  Stokes(const PoreMesh& mesh, const SmoothWall& wall, double slipLength, double secondSlip);

  const std::vector<Node>& nodes() const { return nodes_; }
  const Ghosts& nodeGhosts() const { return nodeGhosts_; }
  /// The velocity through a cell's face, along its axis.
  template <class Real>
  Real through(Id cell, int direction, const Real* u) const {
    const Id node = nodesOf_[cell][direction];
    return node >= 0 ? u[node] : 0;
  }

  /// What is missing of the force at each node and of the mass in each cell, under a uniform force
  /// along x. The ghosts of u and p must be filled.
  template <class Real>
  void residual(const Real* u, const Real* p, Real drive, float* force, float* mass) const;
  /// Overwrites the force and the mass. `stiffness` is the factor on s - div v in p. Of the
  /// ghosts, only the nearest layer of u is left right.
  void correct(float* force, float* mass, float stiffness, float* u, float* p);

  /// Shows what each link to a wall takes from its node under the unit force: A u of the link, and
  /// its part of the 1 - W that the node does not feel. That is a force over a cell's volume.
  void forEachDrag(const double* u, const double* p,
                   const std::function<void(Id facet, int axis, double force)>& visit) const;

  /// The derivative along an axis of states that obey the borders' conditions.
  CellState derivative(const std::vector<CellState>& states, Id cell, int axis) const;
  /// The shear du/dn at a facet for a unit velocity in its cell.
  float shearPerVelocity(Id facet) const { return shears_[facet]; }

private:
  /// The wall as a node sees it along an axis: delta and n.
  struct Sighting {
    double distance, cosine;
  };

  /// A link from a node to a facet.
  struct Drag {
    Id node, facet;
    float conductance;
  };

  void listNodes();
  void addDrags(const Node& node, int direction, double conductance);
  Network viscousNetwork();
  Network darcyNetwork() const;
  double cosineOf(Id facet, int direction) const;
  Sighting sightingThrough(Id facet, int direction) const;
  Sighting sightingBeside(const Node& node, int direction) const;
  static double volumeOf(const Node& node) { return node.low < 0 || node.high < 0 ? 0.5 : 1; }
  template <class Real>
  Real gradient(const Node& node, const Real* p) const;
  template <class Real>
  Real divergence(Id cell, const Real* u) const;

  const PoreMesh& mesh_;
  const SmoothWall& wall_;
  double slipLength_, secondSlip_;
  Vector3 perWidth_{};
  std::vector<Node> nodes_;
  Ghosts nodeGhosts_;
  std::vector<std::array<Id, 6>> nodesOf_;  // on each cell's faces, or -1
  std::vector<float> shares_;               // W times the node's volume
  std::vector<float> permeabilities_;
  std::vector<float> shears_;
  std::vector<Drag> drags_;  // in the order of the nodes
  Multigrid viscous_, darcy_;
};

}  // namespace elbm::linear
