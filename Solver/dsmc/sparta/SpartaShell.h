// The shell scripts of a SPARTA case.
#pragma once

#include <string>

#include "dsmc/sparta/SpartaScript.h"

namespace elbm::dsmc {

std::string spartaAllrun(const SpartaCase& sparta);

/// SPARTA writes a row for each part of a cell that walls divide, and has no command that adds them
/// up. So its script ends by running this one.
std::string spartaMerge(const SpartaNames& names, const Molecule& molecule);

}  // namespace elbm::dsmc
