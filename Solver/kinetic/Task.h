#pragma once

#include "kinetic/Mesh.h"
#include "model/Equilibrium.h"
#include "problem/Choices.h"

namespace elbm::kinetic {

/// What closes the box at both ends of an axis. A solid cell's faces are always walls.
enum class Closure { Wall, Reservoir, Periodic };

/// A kinetic problem. Lengths are in units of the height and speeds in sqrt(RT); density and
/// temperature are relative to their means.
struct Task {
  Mesh mesh;
  VelocitySet set;
  Collision collision = Collision::BGK;
  double tau = 1;  // at the mean state
  double viscosityExponent = 0.5;
  double accommodation = 1;
  std::array<Closure, 3> closures{};  // a steady solve takes no Periodic

  /// A force per unit volume along x, and the gradient of ln T along x at constant pressure. With
  /// them a cross-section stands for a developed flow.
  double force = 0;
  double temperatureGradient = 0;
  /// Whether the drive is so weak that it moves the gas along x and does nothing else.
  bool axial = false;

  /// The state of the wall or reservoir at a point of a face at that side of an axis. Of a wall,
  /// only the velocity and the temperature count. Both default to the mean state at rest.
  std::function<GasState(const Vector3&, int axis, int side)> boundary{};
  std::function<GasState(const Vector3&)> start{};

  /// The collision rate p/mu.
  double rate(const GasState& state) const {
    return state.density() * std::pow(state.temperature(), 1 - viscosityExponent) / tau;
  }
};

}  // namespace elbm::kinetic
