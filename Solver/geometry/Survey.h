#pragma once

#include "problem/Case.h"

namespace elbm {

/// Checks and measures voxels for a case, whose drive, ends and sides say which faces of the box
/// are open or joined. The result goes into the case's Geometry. Throws InputError.
Pores surveyPores(Voxels voxels, const Case& request);

}  // namespace elbm
