#include "ports/Enclosure.h"

#include <cmath>

#include "request/Grids.h"

namespace elbm {
namespace {

/// A vessel reaches the opening's breadth and this many widths from it, in 2D and in 3D. What lies
/// farther holds about a hundredth of the end's own resistance, at any Knudsen number.
constexpr std::array<double, 2> kVesselWidths = {9, 2};
/// Across an opening of fewer free paths, collisions in the vessel change the flow by under 0.1%,
/// and one cell of it will do.
constexpr double kCollisionlessVessel = 0.005;
/// In widths. A slow flow has forgotten the stub's oblique end within one.
constexpr double kStubLength = 1.5;

/// How far one of the parts' boxes reaches beyond a side of the device, at most.
template <class Part, class Box>
double overhangOf(const std::vector<Part>& parts, Box Part::*box, const Vector3& size, int axis,
                  int side) {
  double most = 0;
  for (const Part& part : parts) {
    const Box& own = part.*box;
    most = std::max(most, side > 0 ? own.high[axis] - size[axis] : -own.low[axis]);
  }
  return most;
}

}  // namespace

Opening endOpening(const Problem& problem, int end) {
  const Setup& setup = problem.setup;
  Opening opening;
  if (const auto& pores = problem.request.geometry.pores) {
    if (const std::vector<Opening> patches = openingsOnFace(pores->voxels, end); !patches.empty()) {
      opening = merged(problem.grid, patches);
      opening.facets.clear();
      return opening;
    }
  }
  opening.high = setup.size;
  opening.low[0] = opening.high[0] = end * setup.size[0];
  opening.centre = {opening.low[0], setup.size[1] / 2, setup.size[2] / 2};
  opening.side = 2 * end - 1;
  opening.normal[0] = opening.side;
  opening.area = setup.size[1] * setup.size[2] * (setup.shape == Shape::Tube ? kPi / 4 : 1);
  opening.width = setup.gap;
  opening.breadth = std::max(setup.size[1], setup.size[problem.grid.dimension - 1]);
  opening.onBox = true;
  return opening;
}

double Enclosure::Bounds::distanceTo(const Vector3& point, int dimension) const {
  double square = 0;
  for (int a = 0; a < dimension; ++a) {
    const double beyond = std::max({low[a] - point[a], point[a] - high[a], 0.0});
    square += beyond * beyond;
  }
  return std::sqrt(square);
}

bool Enclosure::serves(const Problem& problem) {
  return problem.setup.ported ||
         std::any_of(problem.patches.begin(), problem.patches.end(),
                     [](const Patch& patch) { return patch.ends == Ends::Vessels; });
}

Enclosure::Kind Enclosure::kindOf(const Patch& patch) {
  if (patch.ends == Ends::Vessels) {
    return Kind::Vessel;
  }
  const bool slanted = patch.opening && patch.opening->slanted;
  return slanted && patch.ends == Ends::Developed ? Kind::Stub : Kind::Facets;
}

Enclosure::Enclosure(const Problem& problem) : problem_(problem) {
  for (int patch = 0; patch < static_cast<int>(problem.patches.size()); ++patch) {
    parts_.push_back(partOf(patch));
  }
}

Enclosure::Part Enclosure::partOf(int patch) const {
  const Patch& given = problem_.patches[patch];
  const Grid& grid = problem_.grid;
  Part part{kindOf(given), given.opening ? *given.opening : endOpening(problem_, patch)};
  const Opening& opening = part.opening;
  const int axis = opening.axis;
  part.gas = part.fine = {opening.low, opening.high};
  if (part.kind == Kind::Vessel) {
    const Setup& setup = problem_.setup;
    const double path = setup.gas.meanFreePath(
        setup.meanPressure + std::abs(setup.pressureDrop) / 2, setup.temperature);
    part.reach = opening.breadth < kCollisionlessVessel * path
                     ? std::max(problem_.request.geometry.cell(),
                                problem_.request.geometry.pores ? longestEdge(grid) : 0)
                     : opening.breadth + kVesselWidths.at(grid.dimension - 2) * opening.width;
    for (int a = 0; a < grid.dimension; ++a) {
      const bool bounded = a > 0 && a != axis && problem_.setup.sides != Sides::Wall;
      const auto reaches = [&](int side) {
        return opening.slanted || a != axis || side == opening.side;
      };
      part.gas.low[a] = bounded ? 0 : opening.low[a] - (reaches(-1) ? part.reach : 0);
      part.gas.high[a] = bounded ? grid.extent(a) : opening.high[a] + (reaches(1) ? part.reach : 0);
      const double margin =
          opening.slanted && !bounded && std::abs(opening.normal[a]) > 1e-3 ? opening.width / 4 : 0;
      part.fine.low[a] -= margin;
      part.fine.high[a] += margin;
    }
  } else if (part.kind == Kind::Stub) {
    const double farthest = (opening.side > 0 ? opening.high : opening.low)[axis] +
                            kStubLength * opening.width * opening.normal[axis];
    const double end = std::round(farthest / grid.spacing[axis]) * grid.spacing[axis];
    for (const auto& corners : opening.triangles) {
      for (const Vector3& corner : corners) {
        const double length = (end - corner[axis]) / opening.normal[axis];
        for (int a = 0; a < 3; ++a) {
          const double reached = corner[a] + length * opening.normal[a];
          part.gas.low[a] = std::min({part.gas.low[a], reached, corner[a]});
          part.gas.high[a] = std::max({part.gas.high[a], reached, corner[a]});
        }
      }
    }
    part.fine = part.gas;
  }
  return part;
}

Cell Enclosure::voxelAt(const Vector3& point) const {
  Cell place{};
  for (int a = 0; a < problem_.grid.dimension; ++a) {
    place[a] = std::min(static_cast<Index>(point[a] / problem_.grid.spacing[a]),
                        problem_.grid.cells[a] - 1);
  }
  return place;
}

int Enclosure::regionAt(const Vector3& point) const {
  const Setup& setup = problem_.setup;
  const int dimension = problem_.grid.dimension;
  if (Bounds{{}, setup.size}.distanceTo(point, dimension) == 0 &&
      !(problem_.request.geometry.pores
            ? problem_.isSolid(voxelAt(point))
            : setup.solidAt(point[1] / setup.size[1], point[2] / setup.size[1]))) {
    return kDevice;
  }
  int region = kSolid;
  double nearest = INFINITY;
  for (int k = 0; k < static_cast<int>(parts_.size()); ++k) {
    const Part& part = parts_[k];
    // A centre in the cap's very plane that is not the device's must be the port's.
    if (part.kind == Kind::Facets || part.gas.distanceTo(point, dimension) > 0 ||
        part.opening.heightOf(point) < -1e-4 * problem_.grid.spacing[part.opening.axis]) {
      continue;
    }
    if (part.kind == Kind::Stub && part.opening.covers(point)) {
      return k;
    }
    const double distance =
        Bounds{part.opening.low, part.opening.high}.distanceTo(point, dimension);
    if (part.kind == Kind::Vessel && distance < nearest) {
      nearest = distance;
      region = k;
    }
  }
  return region;
}

int Enclosure::ownerOf(Vector3 face, int axis, int side) const {
  const double cell = problem_.grid.spacing[axis];
  const double plane = face[axis];
  face[axis] -= side * cell / 2;
  for (int k = 0; k < static_cast<int>(parts_.size()); ++k) {
    const Opening& opening = parts_[k].opening;
    if (opening.facets.empty()
            ? axis == 0 && side == opening.side && std::abs(plane - opening.centre[0]) < 1e-4 * cell
            : opening.has({voxelAt(face), axis, side})) {
      return k;
    }
  }
  return kWall;
}

int Enclosure::faceBetween(const Vector3& here, const Vector3& beyond, const Vector3& face,
                           int axis, int side, bool meshEnds) const {
  const Setup& setup = problem_.setup;
  const int region = regionAt(here);
  const int next = meshEnds ? kSolid : regionAt(beyond);
  if (next == region) {
    return kOpen;
  }
  const bool atSide = axis > 0 && setup.sides != Sides::Wall &&
                      (beyond[axis] < 0 || beyond[axis] > setup.size[axis]);
  if (region == kDevice) {
    const int owner = ownerOf(face, axis, side);
    if (owner == kWall) {
      return atSide ? kSide : kWall;
    }
    return parts_[owner].kind == Kind::Facets ? owner : next == owner ? kOpen : kWall;
  }
  if (next == kDevice) {
    return ownerOf(face, axis, -side) == region ? kOpen : kWall;
  }
  const Part& part = parts_[region];
  const Opening& opening = part.opening;
  if (part.kind == Kind::Stub) {
    const double end = (side > 0 ? part.gas.high : part.gas.low)[axis];
    const bool ends =
        axis == opening.axis && side == opening.side && side * (beyond[axis] - end) > 0;
    return ends ? region : kWall;
  }
  if (atSide && axis != opening.axis) {
    return kSide;
  }
  const bool atStub = next >= 0 && parts_[next].kind == Kind::Stub;
  return atStub || opening.heightOf(beyond) < 0 ? kWall : region;
}

double Enclosure::padding(int axis, int side) const {
  return overhangOf(parts_, &Part::gas, problem_.setup.size, axis, side);
}

double Enclosure::finePadding(int axis, int side) const {
  return overhangOf(parts_, &Part::fine, problem_.setup.size, axis, side);
}

bool Enclosure::stepped(int axis, double coordinate) const {
  const double cell = problem_.grid.spacing[axis];
  return std::any_of(parts_.begin(), parts_.end(), [&](const Part& part) {
    return part.kind != Kind::Facets && part.opening.slanted &&
           std::abs(part.opening.normal[axis]) > 1e-3 && coordinate > part.fine.low[axis] - cell &&
           coordinate < part.fine.high[axis] + cell;
  });
}

}  // namespace elbm
