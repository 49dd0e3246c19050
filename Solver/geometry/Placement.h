// Which openings the ports open, and what to say of the openings where a case names no ports.
#pragma once

#include <string>

#include "geometry/Opening.h"
#include "geometry/Regions.h"
#include "problem/Case.h"
#include "request/Ports.h"

namespace elbm {

/// The numbers, from 0, of the openings that a port names. Throws InputError if there are none.
std::vector<std::size_t> openingsAt(const Port& port, const Voxels& voxels,
                                    const std::vector<Opening>& openings);

/// Sets the openings of pores that are not yet turned. If the ports are simply the two ends of an
/// axis, it sets that axis and their order instead. Throws InputError.
void placePorts(const std::vector<Port>& ports, const Case& request, Pores& pores);

/// Marks the regions that reach a port as vented, and those that reach two as through. Throws
/// InputError for a port that no flow could pass.
void linkPorts(const std::vector<Port>& ports, const Pores& pores, Regions& found);

/// For a flow between the ends of an axis: the passages that are shut, and the ends that look like
/// walls.
std::vector<std::string> overlookedOpenings(const Voxels& voxels, int axis, Sides sides);

/// A warning if the two faces across an axis differ too much to be joined, or else nothing.
std::string mismatchOfFaces(const Voxels& voxels, int axis, std::string_view property);

/// "(x, y, z)", in the input's units.
std::string describePoint(const Voxels& voxels, const Vector3& point);

}  // namespace elbm
