// The mesh of a dsmcFoam case, and the fields that carry its boundary conditions.
#pragma once

#include "dsmc/files/CaseFolder.h"
#include "dsmc/plan/Plan.h"
#include "problem/Monitor.h"

namespace elbm::dsmc {

/// Begins an OpenFOAM file of that class with its header and the text.
StagedFile& addFoamFile(CaseFolder& folder, const std::string& name, std::string_view type,
                        std::string_view text);

/// The mesh's extent in z. A 2D mesh is one cell thick, around z = 0.
double foamDepth(const Plan& plan);

/// Whether the case gets a finished mesh in time 0, and not a blockMeshDict of its blocks of gas.
bool hasFinishedMesh(const CaseFolder& folder, const Plan& plan);

/// Adds the mesh and the fields of time 0.
void addFoamMesh(CaseFolder& folder, const Plan& plan, Monitor& monitor);

}  // namespace elbm::dsmc
