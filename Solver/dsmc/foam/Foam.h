#pragma once

#include <string>
#include <vector>

#include "dsmc/sampling/SeedField.h"
#include "problem/Monitor.h"
#include "request/Settings.h"

namespace elbm::dsmc {

/// Writes a case for OpenFOAM's blockMesh and dsmcFoam into the folder of FileName, and returns the
/// warnings. FileName itself is the empty file by which ParaView opens the case. The first rank
/// writes the files, and has all the warnings.
std::vector<std::string> writeFoam(const SeedField& field, const Export& options, Monitor& monitor);

}  // namespace elbm::dsmc
