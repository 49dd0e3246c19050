// One sweep: the steady kinetic equation c . grad f = rate (target - f) + drive, solved for f with
// the target and the walls held fixed. Each cell follows from its upwind neighbours, so f is kept
// for a layer of faces only, and what is left of it is its moments.
#pragma once

#include "kinetic/mesh/Domain.h"

namespace elbm::kinetic {

/// What the populations at a node relax to: feq (1 + (shakhov . C) (C^2/T - 5)), where C = c - u.
struct Target {
  Invariants multipliers;
  Eigen::Vector3d velocity;
  double coldness;  // 1/T
  Eigen::Vector3d shakhov;
};

/// Arrays over the velocities run fastest. At a wall they hold half of them: the octants that head
/// into the wall, or their mirror images, numbered withoutBit.
struct SweepInput {
  const Target* targets;        // for each node
  const double* rates;          // for each cell
  const double* wallDensities;  // the excess, for each node of each face
  const double* wallDrifts;     // 3 for each of those; null unless the domain is stepped
  const double* mirrored;       // for each node of each face that echoes, and each velocity
  const double* extras;         // added to the targets, for each node and velocity; may be null
};

struct SweepOutput {
  int probes;         // how many of the first probes to take
  bool ofDifference;  // whether they are taken of f - target, and not of f
  double* moments;    // added to, for each node and probe
  double* outflows;   // added to: the excess of the mass that strikes each node of each face
  double* departing;  // what leaves through those faces, like mirrored
  double* whole;      // f, like extras; may be null
};

/// The part of a slab that an octant is swept through at a time: some rows across the second slot.
/// Each array holds the populations on one face of many cells: those that enter, and afterwards
/// those that leave opposite.
struct Strip {
  Span layers;     // of the slab, counted from the octant's upwind side
  Span rows;       // likewise
  double* ahead;   // across the first slot, for the strip's cells in a layer
  double* beside;  // across the second, for a row's cells in each layer
  Index stride;    // from one layer to the next in that; 0 will do where one strip has all rows
};

void sweepOctant(const Domain& domain, int octant, const Strip& strip, const SweepInput& in,
                 const SweepOutput& out);

}  // namespace elbm::kinetic
