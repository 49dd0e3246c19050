// The mesh of a dsmcFoam case, and the fields that carry its boundary conditions.
#pragma once

#include "dsmc/foam/FoamPatches.h"

namespace elbm::dsmc {

/// Begins an OpenFOAM file of that class with its header and the text.
CaseFile& addFoamFile(CaseFolder& folder, const std::string& name, std::string_view type,
                      std::string_view text);

/// The mesh's extent in z. A 2D mesh is one cell thick, around z = 0.
double foamDepth(const Plan& plan);

/// Whether the case gets a finished mesh in time 0, and not a blockMeshDict of its blocks of gas.
bool hasFinishedMesh(const CaseFolder& folder, const Plan& plan);

/// Adds the gas's cells as a finished mesh, in time 0: OpenFOAM takes that before the one in
/// `constant`, which blockMesh makes. It needs 8 to 12 bytes of memory for each cell of the box.
void addPolyMesh(const MeshOutput& mesh);

/// Adds the mesh and the fields of time 0.
void addFoamMesh(CaseFolder& folder, const Plan& plan, Monitor& monitor);

}  // namespace elbm::dsmc
