#include "geometry/Survey.h"

#include <fmt/ranges.h>

#include <cmath>

#include "geometry/Placement.h"
#include "geometry/Regions.h"
#include "geometry/ThinFeatures.h"
#include "geometry/Throats.h"
#include "geometry/TrueWall.h"
#include "geometry/Turn.h"
#include "loads/Loads.h"
#include "problem/Assert.h"
#include "problem/Setup.h"
#include "request/Grids.h"
#include "request/Properties.h"
#include "request/Require.h"

namespace elbm {
namespace {

/// As the input has it, given the axis that was swapped with x.
std::string describePlace(const Grid& grid, Cell place, int flowAxis) {
  place = turned(place, flowAxis);
  return fmt::format("cell ({})", fmt::join(place.begin(), place.begin() + grid.dimension, ", "));
}

/// The limits lie far beyond any device. They catch a wrong unit before it overflows a power.
void checkSpacing(const Grid& grid) {
  constexpr double kMostAspectRatio = 1e6;
  const double* first = grid.spacing.data();
  const double* last = first + grid.dimension;
  const auto refuse = [&](std::string_view need) {
    throw InputError(
        fmt::format("Input's cells measure {:.3g} m, and {}. Check Scale, and an image's spacing.",
                    fmt::join(first, last, " x "), need));
  };
  if (!std::all_of(first, last, [](double side) { return side >= 1e-15 && side <= 1e6; })) {
    refuse("each side must be from 1e-15 to 1e6 m");
  }
  if (longestEdge(grid) > kMostAspectRatio * shortestEdge(grid)) {
    refuse(fmt::format("no side may be over {:g} times another", kMostAspectRatio));
  }
}

std::vector<std::string> warningsOf(const ThinFeatures& thin, const Grid& grid, int flowAxis) {
  std::vector<std::string> warnings;
  if (thin.cornerContacts.count > 0) {
    warnings.push_back(fmt::format(
        "Input has a wall or a throat thinner than a cell in {} place(s), first at {}: cells touch "
        "only at an edge or a corner there, and no gas passes. Use a finer image, or raise "
        "Resolution.",
        thin.cornerContacts.count, describePlace(grid, thin.cornerContacts.first, flowAxis)));
  }
  if (thin.throats.count > 0) {
    warnings.push_back(fmt::format(
        "Input has a throat as thin as one cell in {} place(s), first at {}, and the flow through "
        "it is not resolved. Use a finer image, or raise Resolution.",
        thin.throats.count, describePlace(grid, thin.throats.first, flowAxis)));
  }
  return warnings;
}

bool needsPath(const Case& request) {
  if (!request.ports.empty()) {
    return true;
  }
  return hasPressureDrop(request.drive) && (request.conditions == Conditions::Knudsen
                                                ? request.pressureRatio != 1
                                                : request.inletPressure != request.outletPressure);
}

[[noreturn]] void refuseBlocked(const Mask& mask, const Case& request, int flowAxis) {
  const char along = "xyz"[flowAxis];
  const ThinFeatures thin = thinFeaturesOf(mask);
  const std::string cause =
      !mask.hasGas(0, 0) ? fmt::format("its face at the least {} is solid", along)
      : !mask.hasGas(0, mask.grid.cells[0] - 1)
          ? fmt::format("its face at the greatest {} is solid", along)
      : thin.cornerContacts.count > 0
          ? fmt::format("the way is blocked, perhaps by a throat thinner than a cell, as at {}",
                        describePlace(mask.grid, thin.cornerContacts.first, flowAxis))
      : mask.open ? "a wall blocks the way"
                  : "a wall blocks the way, or the openings of the two joined ends do not meet";
  throw InputError(fmt::format(
      "Input has no gas path from inlet to outlet for Drive = {}: {}. The flow runs along {}. Set "
      "FlowAxis or Ports to where the input is open, or crop it, and check SolidIs or GasIs.",
      nameOf(request.drive), cause, along));
}

/// Makes the sealed regions solid, and says so. Where nothing is driven from end to end, the
/// largest region is the device even if it is closed.
void fillPockets(const Regions& found, bool keepLargest, Pores& pores) {
  using Region = Regions::Region;
  const std::vector<Region>& regions = found.regions;
  const auto smaller = [](const Region& a, const Region& b) { return a.cells < b.cells; };
  const Region* largest = &*std::max_element(regions.begin(), regions.end(), smaller);
  const auto sealed = [&](const Region& region) {
    return !region.vented && !region.through && !(keepLargest && &region == largest);
  };
  Index filled = 0;
  Index gas = 0;
  for (const auto& [begin, end, region] : found.intervals) {
    gas += end - begin;
    if (sealed(regions[region])) {
      std::fill(pores.voxels.solid.begin() + begin, pores.voxels.solid.begin() + end, 1);
      filled += end - begin;
    }
  }
  if (filled > 0) {
    pores.warnings.push_back(fmt::format(
        "Input has {} sealed pocket(s) of gas, with {} cell(s) or {:.2g}% of the gas. They are "
        "made solid, and do not count in Porosity.",
        std::count_if(regions.begin(), regions.end(), sealed), filled,
        100.0 * static_cast<double>(filled) / static_cast<double>(gas)));
  }
}

/// Checks the wall arrays where they describe a wall. Elsewhere they may hold anything, and are set
/// to rest and the case's temperature.
void checkWalls(Voxels& voxels, const Mask& mask, double temperature, int flowAxis) {
  const auto check = [&](std::vector<double>& field, Index components, std::string_view property,
                         std::array<double, 2> range, std::string_view unit, double elsewhere) {
    if (field.empty()) {
      return;
    }
    ELBM_ASSERT(static_cast<Index>(field.size()) == components * mask.grid.size());
    forEachPlace(mask.grid, [&](const Cell& place, Index cell) {
      bool read = mask.solid[cell] != 0;
      for (int axis = 0; axis < 3; ++axis) {
        read = read || ((mask.walled(axis) || (axis == 0 && mask.portFaces)) &&
                        (place[axis] == 0 || place[axis] == mask.grid.cells[axis] - 1));
      }
      for (Index k = components * cell; k < components * (cell + 1); ++k) {
        if (!read) {
          field[k] = elsewhere;
        } else if (!(field[k] >= range[0] && field[k] <= range[1])) {
          throw InputError(fmt::format(
              "{} holds {} in {}. Give a value from {:g} to {:g} {} in every solid cell, and in "
              "the gas next to a wall of the box.",
              property, std::isnan(field[k]) ? "NaN" : fmt::to_string(field[k]),
              describePlace(mask.grid, place, flowAxis), range[0], range[1], unit));
        }
      }
    });
  };
  check(voxels.wallVelocity, 3, "WallVelocityArray", {-1e5, 1e5}, "m/s", 0);
  check(voxels.wallTemperature, 1, "WallTemperatureArray", {1, 1e4}, "K", temperature);
  check(voxels.wallAccommodation, 1, "AccommodationArray", {0, 1}, "(the diffuse share)", 1);
}

bool isExtruded(const Voxels& voxels) {
  const Index length = voxels.grid.cells[0];
  for (auto row = voxels.solid.begin(); row != voxels.solid.end(); row += length) {
    if (!std::equal(row + 1, row + length, row)) {
      return false;
    }
  }
  for (auto row = voxels.wallAccommodation.begin(); row != voxels.wallAccommodation.end();
       row += length) {
    if (!std::equal(row + 1, row + length, row)) {
      return false;
    }
  }
  return voxels.wallVelocity.empty() && voxels.wallTemperature.empty();
}

/// Finds the ports' openings or the flow's axis, and turns the voxels so that the axis is x.
/// Returns what there is to say of the ends.
std::vector<std::string> orient(const Case& request, const std::vector<Port>& ports, Pores& pores) {
  const Voxels& voxels = pores.voxels;
  const Sides sides = request.geometry.sides;
  std::vector<std::string> warnings;
  const auto checkJoint = [&](int axis, const std::string& property) {
    if (std::string mismatch = mismatchOfFaces(voxels, axis, property); !mismatch.empty()) {
      warnings.push_back(std::move(mismatch));
    }
  };
  if (!ports.empty()) {
    placePorts(ports, request, pores);
  } else {
    pores.axis = static_cast<int>(request.geometry.flowAxis);
    if (pores.axis >= voxels.grid.dimension) {
      throw InputError("FlowAxis = Z needs a 3D Input, and this one is flat. Set X or Y.");
    }
    if (hasEnds(request.drive) && request.ends != Ends::Periodic) {
      warnings =
          movesWalls(request.drive) ? warnings : overlookedOpenings(voxels, pores.axis, sides);
    } else if (hasEnds(request.drive) || request.drive == Drive::Force) {
      checkJoint(pores.axis, hasEnds(request.drive) ? "Ends = Periodic" : "Drive = Force");
    }
  }
  for (int axis = 0; sides == Sides::Periodic && axis < voxels.grid.dimension; ++axis) {
    if (axis != pores.axis) {
      checkJoint(axis, "Sides = Periodic");
    }
  }
  turn(pores.voxels, pores.axis);
  return warnings;
}

std::optional<std::array<bool, 6>> portFacesOf(const Pores& pores) {
  std::array<bool, 6> faces{};
  for (const auto& opening : pores.openings) {
    faces.at(opening->face()) |= opening->onBox;
  }
  return pores.openings.empty() ? std::nullopt : std::optional(faces);
}

}  // namespace

Mask poreMask(const Pores& pores, const Setup& setup) {
  return {pores.voxels.grid, pores.voxels.solid.data(), setup.open(), setup.sides,
          portFacesOf(pores)};
}

Pores surveyPores(Voxels voxels, const Case& request) {
  checkProperties(request);
  checkSpacing(voxels.grid);
  Pores pores{std::move(voxels), 0, false, {}};
  const std::vector<unsigned char>& solid = pores.voxels.solid;
  const Index gas = std::count(solid.begin(), solid.end(), 0);
  if (solid.empty()) {
    throw InputError("Input is empty. Give an image or a closed surface.");
  }
  ELBM_ASSERT(static_cast<Index>(solid.size()) == pores.voxels.grid.size());
  if (gas == 0) {
    throw InputError(fmt::format(
        "Input is all solid: none of its {} cells is gas. Check SolidIs and the threshold of an "
        "image, or GasIs and Resolution of a surface.",
        solid.size()));
  }
  const std::vector<Port> ports = portsOf(request.ports);
  const std::vector<std::string> onEnds = orient(request, ports, pores);
  const Mask mask{pores.voxels.grid, solid.data(),
                  !ports.empty() || (hasEnds(request.drive) && request.ends != Ends::Periodic),
                  request.geometry.sides, portFacesOf(pores)};
  if (gas == mask.grid.size() && mask.sides != Sides::Wall) {
    throw InputError(fmt::format(
        "Input has no solid cell and Sides = {}, so there is no wall at all. Set Sides = Wall, or "
        "check the threshold of an image, or GasIs and Resolution of a surface.",
        nameOf(mask.sides)));
  }
  Regions found = regionsOf(mask);
  if (mask.portFaces) {
    linkPorts(ports, pores, found);
  } else if (needsPath(request) &&
             std::none_of(found.regions.begin(), found.regions.end(),
                          [](const auto& region) { return region.through; })) {
    refuseBlocked(mask, request, pores.axis);
  }
  checkWalls(pores.voxels, mask, request.temperature, pores.axis);
  // Before the pockets go, since a throat that is too thin may be what seals one.
  pores.warnings = warningsOf(thinFeaturesOf(mask), mask.grid, pores.axis);
  pores.warnings.insert(pores.warnings.begin(), onEnds.begin(), onEnds.end());
  fillPockets(found, !needsPath(request), pores);
  moveBody(request, mask, pores);
  pores.extruded = !mask.portFaces && isExtruded(pores.voxels);
  measurePassage(mask, hasEnds(request.drive) || hasPressureDrop(request.drive), pores);
  pores.gap += 2 * settleTrueWalls(mask, pores.extruded, pores.voxels.wallDistance);
  return pores;
}

}  // namespace elbm
