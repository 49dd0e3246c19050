// The DSMC run that continues a seed, in terms that no DSMC code owns. Both writers print it.
//
//   diameter    d^2 = 15 sqrt(m k T / pi) / (2 (5 - 2 omega) (7 - 2 omega) mu)
//   cell        h <= CellSize lambda,   lambda = mu v0 / p
//   time step   dt = min(0.15 mu / p, 0.5 h / (v0 + |u|)), cut to two digits
//
// The first gives a variable hard sphere of mass m the viscosity mu ~ T^omega (Bird, Molecular Gas
// Dynamics and the Direct Simulation of Gas Flows, 1994). The others hold in every cell, with
// v0 = sqrt(2 R T), and u the velocity of its gas or of the fastest wall, whichever is greater.
#pragma once

#include <string>
#include <vector>

#include "dsmc/plan/Blocks.h"
#include "dsmc/sampling/SeedField.h"
#include "request/Settings.h"

namespace elbm::dsmc {

/// A variable hard sphere with the solver's viscosity, and its slope, at the mean temperature.
struct Molecule {
  std::string name;
  double mass = 0;
  double diameter = 0;  // at the reference temperature
  double referenceTemperature = 0;
  double viscosityExponent = 0;
  int internalDegrees = 0;
};

/// The share of collisions that exchange internal energy, as in SPARTA's own table for air. It
/// matches the solver's kCollisionNumber.
inline constexpr double kRelaxingShare = 0.2;

struct Plan {
  Molecule molecule;
  BoxFaces faces;
  Blocks blocks;
  double fastestWall = 0;
  double crossingSpeed = 0;  // the greatest of a wall across itself, which is left out
  double accommodation = 1;
  double acceleration = 0;  // along the flow

  Grid grid;                       // the collision cells
  Cell split{};                    // how many of them lie along each edge of a seed's cell
  Index gasCells = 0;              // of the collision cells
  std::array<Index, 6> padding{};  // the collision cells that a code adds beyond each face
  double gasVolume = 0;            // without the vessels
  double vesselVolume = 0;
  double convectedShear = 0;  // the mean of rho u v, with u along the flow and v across the gap
  /// A code may be given a similar case, with lengths and times this many times as great, and the
  /// molecules' cross-section as many times smaller.
  double magnification = 1;
  double timeStep = 0;
  double particles = 0;               // a whole number, which may be beyond any format
  double molecules = 0;               // the real ones; in 2D per metre of depth
  std::vector<std::string> warnings;  // all of them on the first rank

  /// The collision cells of a block.
  Piece cellsOf(const Cell& block) const {
    const Cell first = blocks.firstCell(block);
    const Cell end = blocks.firstCell({block[0] + 1, block[1] + 1, block[2] + 1});
    const auto along = [&](int axis) { return (end[axis] - first[axis]) * split[axis]; };
    return {{first[0] * split[0], first[1] * split[1], first[2] * split[2]},
            {along(0), along(1), along(2)}};
  }
};

/// Throws InputError for bad options, and for a seed that is not a whole case.
Plan planFor(const SeedField& field, const Export& options);

void warnOfCrossingSpeed(Plan& plan);

/// The case in a few words, for the head of a file.
std::string descriptionOf(const Setup& setup);

/// Throws InputError if the particles cannot be numbered in 32 bits, as both codes number them.
void requireCountable(const Plan& plan, const Export& options);

}  // namespace elbm::dsmc
