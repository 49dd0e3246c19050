// A transport sweep solves the steady kinetic equation with its right-hand side and its boundaries
// held fixed (Task.h has the symbols):
//
//   c . grad f + nu f = nu f_target + S,   f_in = a f_emitted + b f_reflected.
//
// The method is upwind discontinuous Galerkin (Reed and Hill 1973), so each cell follows from its
// upwind neighbours. f is therefore kept on one layer of faces only, and the output is its moments.
#pragma once

#include <tbb/cache_aligned_allocator.h>

#include <vector>

#include "kinetic/walls/WallModes.h"
#include "model/Collisions.h"

namespace elbm::kinetic {

/// A wide vector that straddles two cache lines takes twice as long to load or store.
using AlignedValues = std::vector<double, tbb::cache_aligned_allocator<double>>;

/// Populations are given as h, with the velocities fastest. At a face only half of them are kept:
/// the octants that leave through it, or their mirror images, numbered withoutBit.
struct SweepInput {
  const CollisionTarget* targets;    // for each node
  const double* rates;               // for each cell
  const double* wallDensities;       // the excess, for each node of each face
  const double* wallDrifts;          // 3 for each of those; null unless the domain is stepped
  const double* reflected;           // for each reflecting node and velocity
  const double* nonBgk;              // Delta - Delta_BGK, for each node and velocity; or null
  const WallModes* modes = nullptr;  // needed, with their amplitudes, where any face is smooth
  const double* amplitudes = nullptr;
  /// Of an oscillation: the same for the imaginary part, which has walls of its own.
  const SweepInput* imaginary = nullptr;
  const Domain* imaginaryDomain = nullptr;
};

struct SweepOutput {
  int momentCount;      // how many of the first Moments to take
  bool ofDifference;    // whether they are taken of f - f_target, and not of f
  double* moments;      // added to, for each node and moment
  double* outflows;     // added to: the excess of the mass flux that strikes each face node
  double* outgoing;     // the populations that leave the gas, laid out like `reflected`
  double* populations;  // all of them, laid out like nonBgk; may be null
  double* modeMoments = nullptr;  // added to: WallModes::measure
  double* inflows = nullptr;      // like outflows, of what enters by a port; may be null
  /// In a round flow, f where c_r changes sign: for each sign of c_x, node, level and speed.
  double* turning = nullptr;
  double* exchange = nullptr;  // added to: that of walls/Exchange.h; may be null
  const SweepOutput* imaginary = nullptr;
};

/// The part of a slab that an octant is swept through at a time: some rows across dim 1.
/// Each array holds the populations on one face of many cells: those that enter, and afterwards
/// those that leave opposite. An oscillation has the two parts of each cell in turn.
struct Tile {
  Span layers;     // of the slab, counted from the octant's upwind side
  Span rows;       // likewise
  double* ahead;   // across dim 0, for the tile's cells in a layer
  double* beside;  // across dim 1, for a row's cells in each layer
  Index stride;    // from one layer to the next in that; 0 will do where one tile has all rows
};

void sweepOctant(const Domain& domain, int octant, const Tile& tile, const SweepInput& in,
                 const SweepOutput& out);

}  // namespace elbm::kinetic
