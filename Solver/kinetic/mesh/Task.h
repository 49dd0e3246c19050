// The problem that the kinetic engine solves, for the populations f of a velocity set:
//
//   df/dt + c . grad f = nu Delta(f) + S,   nu = p/mu = rho T / (tau m(T)).
//
// Delta is a collision integral (model/Collisions.h), nu the collision rate, m the viscosity over
// its mean and S the drive (Domain.cxx). Lengths are in gaps and speeds in sqrt(RT); density and
// temperature are relative to their means, so tau = Kn / sqrt(2).
//
// Where the gas ends, the molecules that enter it are
//
//   f_in = a f_emitted + b f_reflected.
//
// f_emitted is an equilibrium, and f_reflected is what leaves through the same face with the normal
// velocity reversed. With sigma the accommodation coefficient:
//
//   boundary    a       b           f_emitted
//   Wall        sigma   1 - sigma   at the wall's velocity and temperature, and at the density that
//                                   lets no mass through (Maxwell 1879)
//   Reservoir   1       0           at the end's state
//   Periodic    1       1           that at this end's state less that at the other's; f_reflected
//                                   is here what leaves through the opposite face, unreversed
//   Developed   2       -1          at the end's state, times 1 + u^2 (c_x^2 - 1)/2
//   Symmetry    0       1
//
// A Developed end holds the pressure by reversing the departure from the end's state. That is exact
// for a slow developed flow, whose departure is odd in c_x. The factor is the even part that the
// local speed u adds.
#pragma once

#include "kinetic/mesh/Mesh.h"
#include "model/Equilibrium.h"
#include "problem/Choices.h"

namespace elbm::kinetic {

/// What bounds the box at both ends of an axis. A solid cell's faces are always walls.
enum class Boundary { Wall, Reservoir, Periodic, Developed, Symmetry };

/// a and b.
struct BoundaryShares {
  double emitted, reflected;
};

struct Task {
  Mesh mesh;
  VelocitySet set;
  Collision collision = Collision::BGK;
  double tau = 1;  // at the mean state
  std::function<double(double)> viscosityLaw = [](double t) { return std::sqrt(t); };  // m(T)
  double accommodation = 1;
  std::array<Boundary, 3> boundaries{};

  /// A force per unit volume along x, and the gradient of ln T along x at constant pressure. With
  /// them a cross-section stands for a developed flow.
  double force = 0;
  double temperatureGradient = 0;
  /// Whether the drive is so weak that it moves the gas along x and does nothing else.
  bool axial = false;

  /// The state at a point of a wall that faces that side of an axis, of an end, and at the start.
  /// Each defaults to the mean state at rest.
  std::function<GasState(const Vector3&, int axis, int side)> wall{};
  std::function<GasState(const Vector3&)> end{};
  std::function<GasState(const Vector3&)> start{};
  /// At a point of a wall, like `wall`. It defaults to `accommodation`.
  std::function<double(const Vector3&, int axis, int side)> accommodationAt{};
  /// Whether steps reflect as the smooth wall does (walls/WallModes.h), or each as its own face.
  bool smoothWalls = true;

  /// The gas of Rykov's collision. Domain gives the set its levels of internal energy.
  std::shared_ptr<const RealGas> realGas{};

  BoundaryShares shares(Boundary boundary) const {
    const std::array<BoundaryShares, 5> table = {{{accommodation, 1 - accommodation},  // Wall
                                                  {1, 0},                              // Reservoir
                                                  {1, 1},                              // Periodic
                                                  {2, -1},                             // Developed
                                                  {0, 1}}};                            // Symmetry
    return table.at(static_cast<std::size_t>(boundary));
  }
  GasState startAt(Index node) const {
    const int nodes = mesh.nodesPerCell();
    return start ? start(mesh.position(mesh.place(node / nodes), node % nodes)) : GasState{};
  }
  double viscosity(const GasState& state) const { return tau * viscosityLaw(state.temperature()); }
  /// nu.
  double rate(const GasState& state) const {
    return state.density() * state.temperature() / viscosity(state);
  }
};

}  // namespace elbm::kinetic
