// The third-order Gauss-Hermite velocities in lattice units: {-1, 0, 1} along each axis. Direction
// i has the base-3 digits c + 1, x first, so D2Q9 and D3Q27 are one family.
#pragma once

namespace elbm::stencil {

inline constexpr int kMostDirections = 27;

constexpr int directions(int dimension) { return dimension == 2 ? 9 : 27; }

constexpr int placeValue(int axis) { return axis == 0 ? 1 : axis == 1 ? 3 : 9; }

constexpr int velocity(int dimension, int direction, int axis) {
  const int digits = axis == 0 ? direction : axis == 1 ? direction / 3 : direction / 9;
  return axis < dimension ? digits % 3 - 1 : 0;
}

/// What a direction carries of a conserved field: 0 is the mass, and the momenta follow.
constexpr int invariant(int dimension, int direction, int field) {
  return field == 0 ? 1 : velocity(dimension, direction, field - 1);
}

constexpr int opposite(int dimension, int direction) {
  return directions(dimension) - 1 - direction;
}

/// The direction with its component along the axis reversed.
constexpr int mirrored(int dimension, int direction, int axis) {
  return direction - 2 * placeValue(axis) * velocity(dimension, direction, axis);
}

constexpr int speedSquared(int dimension, int direction) {
  const int x = velocity(dimension, direction, 0);
  const int y = velocity(dimension, direction, 1);
  const int z = velocity(dimension, direction, 2);
  return x * x + y * y + z * z;
}

constexpr double weight(int dimension, int direction) {
  double product = 1;
  for (int axis = 0; axis < dimension; ++axis) {
    product *= velocity(dimension, direction, axis) == 0 ? 2.0 / 3 : 1.0 / 6;
  }
  return product;
}

}  // namespace elbm::stencil
