// The separate regions of an input's gas, before the survey. These throw InputError.
#pragma once

#include <optional>
#include <string>

#include "request/Settings.h"

namespace elbm::vtk {

/// The cell that holds a point in metres, which GasAt has given.
Cell cellAtGas(const Voxels& voxels, const Vector3& point, const Settings& settings);

/// Makes all gas solid but the region that holds the cell, which must be gas.
void keepRegionOf(const Cell& cell, const Settings& settings, Voxels& voxels);

/// Whether gas reaches an edge of the box, as that around a part does and that in its bore does
/// not.
bool reachesAnEdge(const Voxels& voxels);

/// A warning of separate streams along the box's sides, as a page's margin makes them.
std::optional<std::string> sideStreamsOf(const Voxels& voxels, const Settings& settings);

/// For voxels whose gas is a body: a warning of a bore through it from an end of the flow.
std::optional<std::string> boreOf(const Voxels& voxels, const Settings& settings);

}  // namespace elbm::vtk
