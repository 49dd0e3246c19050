// The DSMC run that continues a seed, in terms that no DSMC code owns. Both writers print it.
#pragma once

#include <string>
#include <vector>

#include "dsmc/Options.h"
#include "dsmc/SeedField.h"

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

/// A face of the box.
struct Face {
  enum class Kind {
    Wall,
    Periodic,
    Developed,  // open: gas enters as the seed has it there
    Reservoir,  // open: gas enters from rest
    Flat        // the front or the back of a 2D case
  };

  int axis = 0;
  bool high = false;
  Kind kind = Kind::Wall;
  double temperature = 0;  // of a wall or a reservoir
  Vector3 velocity{};      // of a wall
  double pressure = 0;     // of a reservoir

  bool open() const { return kind == Kind::Developed || kind == Kind::Reservoir; }
  /// From xlo to zhi.
  std::string name() const { return std::string(1, "xyz"[axis]) + (high ? "hi" : "lo"); }
};

struct Plan {
  Molecule molecule;
  std::array<Face, 6> faces;  // from xlo to zhi
  double accommodation = 1;
  double acceleration = 0;  // along x

  Grid grid;     // the collision cells
  Cell split{};  // how many of them lie along each edge of a seed's cell
  double timeStep = 0;
  double particles = 0;  // a whole number, which may be beyond any format
  std::vector<std::string> warnings;

  double low(int axis) const { return grid.origin[axis]; }
  double high(int axis) const { return grid.origin[axis] + grid.extent(axis); }
};

/// Throws InputError for bad options, and for a seed whose walls the writers cannot describe.
Plan planFor(const SeedField& field, const Export& options);

/// Throws InputError if the particles cannot be numbered in 32 bits, as both codes number them.
void requireCountable(const Plan& plan, const Export& options);

}  // namespace elbm::dsmc
