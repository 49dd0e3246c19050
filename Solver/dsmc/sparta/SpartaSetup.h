#pragma once

#include <string>

#include "dsmc/sparta/SpartaSurface.h"

namespace elbm::dsmc {

/// What makes a result of the run's means again, as JSON: the seed's grid, solids, ports and field
/// data. Plugin/python/elbm/_formats/sparta.py reads it.
std::string spartaSetup(const SeedField& field, const Plan& plan, const SpartaWalls& walls);

}  // namespace elbm::dsmc
