// What serves the running of a dsmcFoam case, on one rank or on many.
#pragma once

#include "dsmc/files/CaseFolder.h"
#include "dsmc/plan/Plan.h"

namespace elbm::dsmc {

/// Adds Allrun, and the settings by which the cloud of that many particles is read.
void addFoamRun(CaseFolder& folder, const Setup& setup, Plan& plan, Index particles);

/// Moves the times that an earlier case's run has left in the folder, with their mesh, into a new
/// subfolder. It warns of them, also if they cannot be moved.
void setEarlierRunAside(const CaseFolder& folder, Plan& plan);

}  // namespace elbm::dsmc
