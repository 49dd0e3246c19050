#include "geometry/Placement.h"

#include <fmt/ranges.h>

#include <cmath>
#include <numeric>

#include "geometry/Mask.h"
#include "problem/Errors.h"

namespace elbm {
namespace {

/// A point that is farther from every opening than this share of the box's diagonal, and than the
/// opening's own breadth, was not meant for it.
constexpr double kFarthestPoint = 0.25;
/// The outer wall of a bend also ends in a sharp rim, but it has twice the passage's section.
constexpr double kLargestShutEnd = 1.5;
/// An image of so few layers is the cross-section of a passage.
constexpr Index kThickestSection = 4;
/// Joined faces do not match if this share of their gas meets solid, and this many times as much as
/// between any two layers inside.
constexpr double kLeastMismatch = 0.03, kMismatchOverInside = 1.5;

std::string describeArea(const Grid& grid, double area) {
  return fmt::format("{:.3g} {}", area, grid.dimension == 2 ? "m^2 per m of depth" : "m^2");
}

std::string listOpenings(const Voxels& voxels, const std::vector<Opening>& openings) {
  constexpr std::size_t kMostListed = 6;
  std::vector<std::string> places;
  for (std::size_t k = 0; k < std::min(openings.size(), kMostListed); ++k) {
    places.push_back(fmt::format("{} at {}", k + 1, describePoint(voxels, openings[k].centre)));
  }
  return openings.empty() ? "Input has none: its gas reaches no face of the box and no flat cap."
                          : fmt::format("Input has {} opening(s), which ELBM Geometry shows: {}{}.",
                                        openings.size(), fmt::join(places, ", "),
                                        openings.size() > kMostListed ? ", ..." : "");
}

/// The distance to the opening's facets.
double distanceTo(const Grid& grid, const Opening& opening, const Vector3& point) {
  double least = INFINITY;
  for (const Facet& facet : opening.facets) {
    const Vector3 centre = centreOf(grid, facet);
    double square = 0;
    for (int a = 0; a < grid.dimension; ++a) {
      square += (centre[a] - point[a]) * (centre[a] - point[a]);
    }
    least = std::min(least, square);
  }
  return std::sqrt(least);
}

double gasAreaOn(const Voxels& voxels, int face) {
  const std::vector<Opening> patches = openingsOnFace(voxels, face);
  return std::accumulate(patches.begin(), patches.end(), 0.0,
                         [](double sum, const Opening& patch) { return sum + patch.area; });
}

bool areTwoEnds(const std::vector<Port>& ports, const Case& request, const Pores& pores) {
  const auto isEnd = [&](int k) {
    const Opening& opening = *pores.openings[k];
    return opening.onBox && !ports[k].temperature &&
           opening.area > (1 - 1e-9) * gasAreaOn(pores.voxels, opening.face());
  };
  return ports.size() == 2 && isEnd(0) && isEnd(1) &&
         (pores.openings[0]->face() ^ pores.openings[1]->face()) == 1 &&
         ports[0].ends.value_or(request.ends) == ports[1].ends.value_or(request.ends);
}

}  // namespace

std::string describePoint(const Voxels& voxels, const Vector3& point) {
  std::vector<double> place(voxels.grid.dimension);
  for (int a = 0; a < voxels.grid.dimension; ++a) {
    const double metres = point[a] + voxels.grid.origin[a];
    place[a] = std::abs(metres) < 1e-4 * voxels.grid.spacing[a] ? 0 : metres / voxels.unit[a];
  }
  return fmt::format("({:.4g})", fmt::join(place, ", "));
}

std::vector<std::size_t> openingsAt(const Port& port, const Voxels& voxels,
                                    const std::vector<Opening>& openings) {
  const Grid& grid = voxels.grid;
  std::vector<std::size_t> found;
  if (port.point && port.coordinates < grid.dimension) {
    throw InputError(fmt::format("Ports has \"{}\" with {}, and Input is 3D. Give x, y and z.",
                                 port.name, port.at()));
  }
  const double diagonal =
      std::hypot(grid.extent(0), grid.extent(1), grid.dimension == 3 ? grid.extent(2) : 0);
  double nearest = INFINITY;
  for (std::size_t k = 0; k < openings.size(); ++k) {
    const Opening& opening = openings[k];
    if (port.point) {
      Vector3 point;
      for (int a = 0; a < 3; ++a) {
        point[a] = (*port.point)[a] * voxels.unit[a] - grid.origin[a];
      }
      // At the rim of a passage's end its wall is as near, and is not what was meant.
      const double distance = distanceTo(grid, opening, point);
      double rated = distance - (opening.passageEnd ? opening.width / 2 : 0);
      // But a broad end must not take a point that lies on the middle of a small opening near it.
      const double offCentre =
          std::hypot(point[0] - opening.centre[0], point[1] - opening.centre[1],
                     grid.dimension == 3 ? point[2] - opening.centre[2] : 0);
      rated = offCentre < grid.spacing[1] ? offCentre - diagonal : rated;
      if (rated < nearest && distance <= std::max(kFarthestPoint * diagonal, opening.width)) {
        nearest = rated;
        found = {k};
      }
    } else if (port.number > 0 ? port.number == static_cast<int>(k) + 1
                               : opening.onBox && opening.face() == port.face) {
      found.push_back(k);
    }
  }
  if (found.empty()) {
    throw InputError(fmt::format("Ports has \"{}\" with {}, where there is no opening. {}",
                                 port.name, port.at(), listOpenings(voxels, openings)));
  }
  return found;
}

void placePorts(const std::vector<Port>& ports, const Case& request, Pores& pores) {
  const std::vector<Opening> openings = openingsOf(pores.voxels);
  std::vector<const Port*> owners(openings.size());
  for (const Port& port : ports) {
    std::vector<Opening> parts;
    for (const std::size_t k : openingsAt(port, pores.voxels, openings)) {
      if (owners[k] != nullptr) {
        throw InputError(fmt::format(
            R"(Ports has "{}" with {} and "{}" with {} on one opening, number {}. Move one. {})",
            owners[k]->name, owners[k]->at(), port.name, port.at(), k + 1,
            listOpenings(pores.voxels, openings)));
      }
      owners[k] = &port;
      parts.push_back(openings[k]);
    }
    pores.openings.push_back(
        std::make_shared<Opening>(parts.size() == 1 ? parts[0] : merged(pores.voxels.grid, parts)));
  }
  if (areTwoEnds(ports, request, pores)) {
    pores.axis = pores.openings[0]->axis;
    const int first = pores.openings[0]->side > 0 ? 1 : 0;
    pores.endPorts = {first, 1 - first};
    pores.openings.clear();
  }
  for (std::size_t k = 0; k < pores.openings.size(); ++k) {
    const Opening& opening = *pores.openings[k];
    if (request.geometry.sides == Sides::Periodic && (opening.axis > 0 || opening.slanted)) {
      throw InputError(fmt::format(
          "Ports has \"{}\" with {}, which faces the sides that Sides = Periodic joins. Set Sides "
          "= Wall or Symmetry.",
          ports[k].name, ports[k].at()));
    }
  }
}

void linkPorts(const std::vector<Port>& ports, const Pores& pores, Regions& found) {
  std::vector<int> firstPort(found.regions.size(), -1);
  std::vector<int> network(ports.size());  // the same for ports that the gas links
  std::iota(network.begin(), network.end(), 0);
  for (Regions::Region& region : found.regions) {
    region.vented = region.through = false;
  }
  for (int k = 0; k < static_cast<int>(ports.size()); ++k) {
    for (const Facet& facet : pores.openings[k]->facets) {
      const Index number =
          std::upper_bound(found.intervals.begin(), found.intervals.end(),
                           pores.voxels.grid.index(facet.cell),
                           [](Index cell, const auto& interval) { return cell < interval.end; })
              ->region;
      found.regions[number].vented = true;
      if (firstPort[number] < 0) {
        firstPort[number] = k;
      } else if (const int other = network[firstPort[number]]; firstPort[number] != k) {
        found.regions[number].through = true;
        std::replace(network.begin(), network.end(), int{network[k]}, other);
      }
    }
  }
  for (std::size_t k = 0; k < ports.size(); ++k) {
    bool held = false;
    for (std::size_t other = 0; other < ports.size(); ++other) {
      held =
          held || (network[other] == network[k] && ports[other].control == Port::Control::Pressure);
    }
    const bool alone =
        ports.size() > 1 && std::count(network.begin(), network.end(), network[k]) == 1;
    if (alone || !held) {
      throw InputError(fmt::format(
          "Ports has \"{}\" with {}, through which no flow can pass: no gas path links it to {}. "
          "Move it, or check SolidIs, GasIs and Resolution; ELBM Geometry shows the cells.",
          ports[k].name, ports[k].at(), alone ? "another port" : "a port with a Pressure"));
    }
  }
}

std::vector<std::string> overlookedOpenings(const Voxels& voxels, int axis, Sides sides) {
  const Grid& grid = voxels.grid;
  const bool surface = !voxels.caps.empty();
  if (!surface && grid.cells[axis] <= kThickestSection) {
    return {};
  }
  const std::array<double, 2> opened = {gasAreaOn(voxels, 2 * axis),
                                        gasAreaOn(voxels, 2 * axis + 1)};
  std::array<int, 2> passages{};  // that end in each of the two faces
  std::vector<Opening> shut;
  for (Opening& opening : openingsOf(voxels)) {
    const bool atEnd = opening.onBox && opening.axis == axis;
    // A chamber that is drawn at one end reaches the sides, and is no passage that leaves there.
    const bool chamber =
        !surface && (opening.low[axis] < grid.spacing[axis] / 2) !=
                        (opening.high[axis] > grid.extent(axis) - grid.spacing[axis] / 2);
    if (opening.passageEnd && atEnd) {
      ++passages.at(opening.face() % 2);
    } else if (opening.passageEnd && !chamber && (sides == Sides::Wall || !opening.onBox) &&
               opening.area <= kLargestShutEnd * std::max(opened[0], opened[1])) {
      shut.push_back(std::move(opening));
    }
  }
  const std::string remedy = "Set FlowAxis or Ports; ELBM Geometry shows the openings.";
  std::vector<std::string> warnings;
  if (!shut.empty()) {
    double area = 0;
    for (const Opening& opening : shut) {
      area += opening.area;
    }
    warnings.push_back(fmt::format(
        "Input has {} opening(s) that look like ports and are shut, with an area of {}, the first "
        "at {}. The flow runs along {} alone. {}",
        shut.size(), describeArea(grid, area), describePoint(voxels, shut[0].centre), "xyz"[axis],
        remedy));
  }
  for (int end = 0; end < 2; ++end) {
    if (passages[end] == 0 && opened[end] > 0 &&
        (!shut.empty() || (surface && passages[1 - end] > 1))) {
      warnings.push_back(fmt::format(
          "Input's face at {} looks like a wall, and an area of {} is opened there as the {}. {}",
          faceName(2 * axis + end), describeArea(grid, opened[end]), end == 0 ? "inlet" : "outlet",
          remedy));
    }
  }
  return warnings;
}

std::string mismatchOfFaces(const Voxels& voxels, int axis, std::string_view property) {
  const Grid& grid = voxels.grid;
  const Index layers = grid.cells[axis];
  const Index stride = grid.index(moved({}, axis, 1));
  // For each layer and the one before it: their gas cells, and those of them that meet solid.
  std::vector<double> gas(layers), blocked(layers);
  forEachPlace(grid, [&](const Cell& place, Index cell) {
    const Index layer = place[axis];
    const int open =
        2 - voxels.solid[cell] - voxels.solid[cell + (layer > 0 ? -1 : layers - 1) * stride];
    gas[layer] += open;
    blocked[layer] += open % 2;
  });
  const auto share = [&](Index layer) { return blocked[layer] / std::max(gas[layer], 1.0); };
  double inside = 0;
  for (Index layer = 1; layer < layers; ++layer) {
    inside = std::max(inside, share(layer));
  }
  if (share(0) <= std::max(kLeastMismatch, kMismatchOverInside * inside)) {
    return {};
  }
  return fmt::format(
      "{} joins the two faces across {}, which do not match: {:.0f}% of their open area meets "
      "solid, so the flow comes out too low. Solve the mirrored sample, which is the input "
      "followed by its mirror image, or set {}.",
      property, "xyz"[axis], 100 * share(0),
      property.substr(0, 5) == "Sides"
          ? "Sides = Symmetry"
          : "Drive = Pressure with Ends = Developed, which gives the same");
}

}  // namespace elbm
