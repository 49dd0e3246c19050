#pragma once

#include "geometry/Mask.h"
#include "problem/Setup.h"

namespace elbm {

/// The survey is all that is done to a user's voxels before a solve: it checks them, requires a
/// path for a pressure drive, warns of thin features, fills sealed pockets and measures the gap.
/// It finds the ports' openings, and swaps FlowAxis with x (Turn.h).
/// The case's drive, ends and sides say which faces of the box are open or joined. The result goes
/// into the case's Geometry. Throws InputError.
Pores surveyPores(Voxels voxels, const Case& request);

/// The surveyed voxels, with what lies beyond their box in that problem.
Mask poreMask(const Pores& pores, const Setup& setup);

}  // namespace elbm
