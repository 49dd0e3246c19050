#pragma once

#include "kinetic/mesh/Mesh.h"
#include "model/Equilibrium.h"
#include "problem/Choices.h"

namespace elbm::kinetic {

/// What closes the box at both ends of an axis. A solid cell's faces are always walls.
///
/// A developed end holds the pressure by sending back the mirror image of what leaves, with its
/// departure from the end's state reversed. That is exact for a slow developed flow, whose
/// departure is odd in c_x; the end's state takes the even part that the flow's speed adds. A
/// periodic one passes on what leaves opposite, plus the difference between the two ends' states.
enum class Closure { Wall, Reservoir, Periodic, Developed, Symmetry };

/// A kinetic problem. Lengths are in units of the gap and speeds in sqrt(RT); density and
/// temperature are relative to their means.
struct Task {
  Mesh mesh;
  VelocitySet set;
  Collision collision = Collision::BGK;
  double tau = 1;  // at the mean state
  double viscosityExponent = 0.5;
  double accommodation = 1;
  std::array<Closure, 3> closures{};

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

  /// The shares of a face's emission and of its echo in what enters through it.
  std::array<double, 2> law(Closure closure) const {
    const std::array<std::array<double, 2>, 5> laws = {
        {{accommodation, 1 - accommodation}, {1, 0}, {1, 1}, {2, -1}, {0, 1}}};
    return laws.at(static_cast<std::size_t>(closure));
  }
  double viscosity(const GasState& state) const {
    return tau * std::pow(state.temperature(), viscosityExponent);
  }
  /// The collision rate p/mu.
  double rate(const GasState& state) const {
    return state.density() * std::pow(state.temperature(), 1 - viscosityExponent) / tau;
  }
};

}  // namespace elbm::kinetic
