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
//   Reservoir   1       0           at the port's state
//   Periodic    1       1           that at this end's state less that at the other's; f_reflected
//                                   is here what leaves through the opposite face, unreversed
//   Developed   2       -1          at the port's state, times 1 + u_n^2 (c_n^2 - 1)/2
//   Vessel      1       0           at the port's state, times 1 + A |c_n|
//   Symmetry    0       1
//   Axis        0       0           the axis of a round flow, whose faces have no area
//
// A Developed end holds the pressure by reversing the departure from the end's state. That is exact
// for a slow developed flow, whose departure is odd in c_x. The factor is the even part that the
// local speed u adds.
//
// A Vessel is the far boundary of one. Its A makes the molecules that enter lack a share, the
// "gain", of the mass by which those that leave exceed the port's state. With a gain of 1 a slow
// stream passes and loses no pressure, as it must in a dense gas. With 0, beams leave unanswered.
#pragma once

#include <optional>

#include "kinetic/mesh/Mesh.h"
#include "model/Equilibrium.h"
#include "problem/Choices.h"

namespace elbm::kinetic {

/// What bounds the box at both ends of an axis. A solid cell's faces are always walls.
enum class Boundary { Wall, Reservoir, Periodic, Developed, Symmetry, Vessel, Axis };

constexpr Boundary boundaryOf(Ends ends) {
  return std::array{Boundary::Developed, Boundary::Reservoir, Boundary::Periodic, Boundary::Vessel}
      .at(static_cast<std::size_t>(ends));
}

/// What a port applies.
struct PortRule {
  Boundary boundary;
  GasState state;
  double gain = 0;
};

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

  /// The state at a point of a wall that faces that side of an axis, and at the start. Each
  /// defaults to the mean state at rest.
  std::function<GasState(const Vector3&, int axis, int side)> wall{};
  std::function<GasState(const Vector3&)> start{};
  /// At a point of a wall, like `wall`. It defaults to `accommodation`.
  std::function<double(const Vector3&, int axis, int side)> accommodationAt{};
  /// Whether steps reflect as the smooth wall does (walls/WallModes.h), or each as its own face.
  bool smoothWalls = true;
  /// How far along the axis the true wall lies beyond such a point, where that is known.
  std::function<std::optional<double>(const Vector3&, int axis, int side)> standoutAt{};
  /// The far corner of the device, if its observed flow includes that between the two
  /// (walls/Slivers.h).
  Vector3 sliverBox{};

  /// The gas of Rykov's collision. Domain gives the set its levels of internal energy.
  std::shared_ptr<const RealGas> realGas{};

  /// Without a closure there are none, or the two ends of x.
  std::vector<PortRule> ports{};
  /// What closes a side of a gas cell: the number of a port, or one of these. kBox leaves it to the
  /// solids and the box's boundaries, as does an empty closure.
  static constexpr int kOpen = -1, kWall = -2, kBox = -3;
  std::function<int(const Mesh&, const Cell&, int axis, int side)> closure{};
  double length = 0;  // of the device along x, without its vessels
  /// Whether every layer across x carries the same flow, through cells of one weight.
  bool layered = true;
  /// Whether the gas may expand into a jet, and to nothing.
  bool tempered = false;
  /// If not 0, y is the radius of a round flow. Each octant then lists that many azimuths in turn,
  /// from the one nearest to the radius, with the same speeds for each.
  int azimuths = 0;

  /// omega of harmonic/Harmonic.h, or 0.
  double frequency = 0;

  /// The conserved moments as the collisions see them: if tempered, within the bounds that the
  /// velocities can represent.
  Invariants held(Invariants moments) const;
  /// The weights in a round flow of a node and of the point in line with it on a face; else 1.
  double radius(const Cell& place, int node) const {
    return azimuths > 0 ? mesh.position(place, node)[1] : 1;
  }
  double faceRadius(const Cell& place, int node, int dim, int side) const {
    return azimuths > 0 ? mesh.facePosition(place, node, dim, side)[1] : 1;
  }
  bool open() const { return !ports.empty() && ports[0].boundary != Boundary::Periodic; }

  BoundaryShares shares(Boundary boundary) const {
    const std::array<BoundaryShares, 7> table = {{{accommodation, 1 - accommodation},  // Wall
                                                  {1, 0},                              // Reservoir
                                                  {1, 1},                              // Periodic
                                                  {2, -1},                             // Developed
                                                  {0, 1},                              // Symmetry
                                                  {1, 0},                              // Vessel
                                                  {0, 0}}};                            // Axis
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
