// SPARTA's tables of the molecule, and the commands that give it its internal energy.
#pragma once

#include "dsmc/plan/Plan.h"

namespace elbm::dsmc {

/// Those of a molecule's internal degrees that SPARTA must take as vibration, since it has no more
/// than three of rotation.
constexpr int vibrationalDegrees(int internal) { return internal > 3 ? (internal - 2) / 2 * 2 : 0; }

struct SpartaGas {
  std::string species, collisions;  // the two tables
  std::string commands;             // to follow the one that reads them
};

/// Adds to the plan's warnings what SPARTA cannot take from the seed. Collective.
SpartaGas spartaGas(const SeedField& field, Form form, Plan& plan);

}  // namespace elbm::dsmc
