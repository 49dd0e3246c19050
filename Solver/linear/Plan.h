// What the linear engine solves, by which equations, and at what cost. Lengths are in cells and
// speeds in sqrt(RT), so the collision time tau is the mean free path over sqrt(2).
//
// Transport sweeps resist a flow that turns within a few cells, the more the shorter tau is. Stokes
// flow with slip has no such error, but lacks the Knudsen layer. So the result is
//
//   (1 - s) (Stokes flow with slip) + s (the kinetic flow),
//
// where the share s rises smoothly from 0 to 1 as the Knudsen layer grows to the width of a cell.
// Checkpoints do not store a plan, so a change in its choice is one of their format.
#pragma once

#include "problem/Ranks.h"
#include "request/Problem.h"

namespace elbm::linear {

/// Whether the engine has the case's drive, ends, walls and method. It solves a steady flow that a
/// pressure drop or a force drives through an input, whose ends are Developed or Periodic.
bool canSolve(const Case& request, const Setup& setup);

double collisionTime(const Grid& grid, const Setup& setup);
/// s.
double kineticShare(double tau);
/// The slip length over the mean free path mu v0 / p.
double slipCoefficient(double accommodation);

struct Plan {
  explicit Plan(const Problem& problem);

  /// How many vectors GMRES keeps for a system with that many unknowns.
  int basisFor(double unknowns) const;
  /// The most memory that this rank takes, with its piece of the result.
  double peakBytes(const Ranks& ranks) const;
  /// The time to that tolerance on one thread, in seconds of the processor that the page
  /// Performance names.
  double seconds(double tolerance) const;

  double tau;
  double share;      // s
  double reach = 0;  // of a molecule along the narrow places, in their widths
  int level = 0;     // of the ordinates
  int dims;
  Index layers;  // across x
  double voxels;
  double cells = 0, facets = 0, borderFaces = 0;  // the last are no walls
};

}  // namespace elbm::linear
