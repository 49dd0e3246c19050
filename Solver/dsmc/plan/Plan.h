// The DSMC run that continues a seed, in terms that no DSMC code owns. Both writers print it.
#pragma once

#include <string>
#include <vector>

#include "dsmc/plan/Blocks.h"
#include "dsmc/sampling/SeedField.h"
#include "problem/Settings.h"

namespace elbm::dsmc {

/// A variable hard sphere with the solver's viscosity at every temperature.
struct Molecule {
  std::string name;
  double mass = 0;
  double diameter = 0;  // at the reference temperature
  double referenceTemperature = 0;
  double viscosityExponent = 0;
  int internalDegrees = 0;
};

/// The share of collisions that exchange internal energy, as in SPARTA's own table for air.
inline constexpr double kRelaxingShare = 0.2;

struct Plan {
  Molecule molecule;
  Faces faces;
  Blocks blocks;
  double fastestWall = 0;
  double accommodation = 1;
  double acceleration = 0;  // along x

  Grid grid;           // the collision cells
  Cell split{};        // how many of them lie along each edge of a seed's cell
  Index gasCells = 0;  // of the collision cells
  double timeStep = 0;
  double particles = 0;               // a whole number, which may be beyond any format
  double molecules = 0;               // the real ones; in 2D per metre of depth
  std::vector<std::string> warnings;  // all of them on the first rank

  /// The collision cells along each edge of a block.
  Cell cellsIn(const Cell& block) const {
    const auto along = [&](int axis) { return blocks.length(axis, block[axis]) * split[axis]; };
    return {along(0), along(1), along(2)};
  }
};

double shortestEdge(const Grid& grid);

/// Throws InputError for bad options, and for a seed that is not a whole case.
Plan planFor(const SeedField& field, const Export& options);

/// Throws InputError if the particles cannot be numbered in 32 bits, as both codes number them.
void requireCountable(const Plan& plan, const Export& options);

}  // namespace elbm::dsmc
