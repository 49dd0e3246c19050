#pragma once

#include "dsmc/foam/FoamPatches.h"

namespace elbm::dsmc {

/// OpenFOAM takes the mesh of a time before the one in `constant`, which blockMesh makes.
inline constexpr const char* kPolyMeshPoints = "0/polyMesh/points";

/// Adds the gas's cells as a finished mesh. It needs 8 to 12 bytes of memory for each cell of the
/// box.
void addPolyMesh(const Mesh& mesh);

}  // namespace elbm::dsmc
