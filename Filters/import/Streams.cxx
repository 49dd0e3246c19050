#include "import/Streams.h"

#include <fmt/ranges.h>

#include <bitset>
#include <cmath>

#include "geometry/Regions.h"
#include "problem/Errors.h"
#include "problem/Setup.h"

namespace elbm::vtk {
namespace {

/// Cells with the flow's axis swapped with x, along which Regions has its rows and its ends.
struct AlongFlow {
  int axis;
  Grid grid;
  std::vector<unsigned char> solid;

  AlongFlow(const Voxels& voxels, const Settings& settings)
      : axis(static_cast<int>(settings.geometry.flowAxis) % voxels.grid.dimension),
        grid(voxels.grid),
        solid(voxels.solid) {
    grid.cells = swapped(grid.cells);
    if (axis != 0) {
      forEachPlace(grid, [&](const Cell& place, Index cell) {
        solid[cell] = voxels.solid[voxels.grid.index(swapped(place))];
      });
    }
  }

  Cell swapped(Cell place) const {
    std::swap(place[0], place[axis]);
    return place;
  }
};

/// How a region meets the box.
struct Contact {
  std::bitset<6> faces;    // the least and the greatest x, y and z
  bool edge = false;       // whether it has a cell on two faces
  bool alongSide = false;  // whether it has a whole row on a side
};

std::vector<Contact> contactsOf(const Regions& found, const Grid& grid) {
  std::vector<Contact> contacts(found.regions.size());
  for (const auto& [begin, end, region] : found.intervals) {
    const Cell place = grid.cell(begin);
    const bool inlet = place[0] == 0;
    const bool outlet = end % grid.cells[0] == 0;
    Contact& contact = contacts[region];
    contact.faces |= (inlet ? 1U : 0U) | (outlet ? 2U : 0U);
    int sides = 0;
    for (int axis = 1; axis < grid.dimension; ++axis) {
      const unsigned faces =
          (place[axis] == 0 ? 1U : 0U) | (place[axis] == grid.cells[axis] - 1 ? 2U : 0U);
      contact.faces |= faces << (2 * axis);
      sides += faces != 0 ? 1 : 0;
    }
    contact.edge |= sides + (inlet || outlet ? 1 : 0) > 1;
    contact.alongSide |= sides > 0 && inlet && outlet;
  }
  return contacts;
}

/// The separate openings that each region has in the two ends of x.
std::vector<int> mouthsOf(const Regions& found, const Grid& grid) {
  std::vector<int> mouths(found.regions.size());
  const Grid face = {2, {grid.cells[1], grid.cells[2], 1}};
  for (const Index x : {Index{0}, grid.cells[0] - 1}) {
    std::vector<unsigned char> closed(face.size(), 1);
    std::vector<Index> owners(face.size());
    for (const auto& [begin, end, region] : found.intervals) {
      const Index row = begin / grid.cells[0];
      if (const Index cell = row * grid.cells[0] + x; begin <= cell && cell < end) {
        closed[row] = 0;
        owners[row] = region;
      }
    }
    Index counted = 0;  // regions are numbered in the order in which they first appear
    for (const auto& [begin, end, mouth] : regionsOf({face, closed.data()}).intervals) {
      if (mouth == counted) {
        ++mouths[owners[begin]];
        ++counted;
      }
    }
  }
  return mouths;
}

}  // namespace

Cell cellAtGas(const Voxels& voxels, const Vector3& point, const Settings& settings) {
  const Grid& grid = voxels.grid;
  Cell cell{};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    constexpr double kRounding = 1e-6;  // in cells, for a point on a face of the box
    const double at = (point[axis] - grid.origin[axis]) / grid.spacing[axis];
    if (!(at >= -kRounding && at <= static_cast<double>(grid.cells[axis]) + kRounding)) {
      const double unit = voxels.unit[axis];
      throw InputError(fmt::format(
          "GasAt = [{}] lies outside the box, whose {} runs from {:.5g} to {:.5g}. Give a point in "
          "the gas, in the input's own units.",
          fmt::join(settings.import.gasAt, ", "), "xyz"[axis], grid.origin[axis] / unit,
          (grid.origin[axis] + grid.extent(axis)) / unit));
    }
    cell[axis] = std::clamp<Index>(static_cast<Index>(at), 0, grid.cells[axis] - 1);
  }
  return cell;
}

void keepRegionOf(const Cell& cell, const Settings& settings, Voxels& voxels) {
  const AlongFlow turned(voxels, settings);
  const bool open = hasEnds(settings.drive) && settings.ends != Ends::Periodic;
  const Regions found =
      regionsOf({turned.grid, turned.solid.data(), open, settings.geometry.sides});
  const Index seed = turned.grid.index(turned.swapped(cell));
  const Index kept =
      std::partition_point(found.intervals.begin(), found.intervals.end(),
                           [&](const Regions::Interval& each) { return each.end <= seed; })
          ->region;
  for (const auto& [begin, end, region] : found.intervals) {
    for (Index other = begin; other < end && region != kept; ++other) {
      voxels.solid[voxels.grid.index(turned.swapped(turned.grid.cell(other)))] = 1;
    }
  }
}

bool reachesAnEdge(const Voxels& voxels) {
  const auto contacts = contactsOf(regionsOf({voxels.grid, voxels.solid.data()}), voxels.grid);
  return std::any_of(contacts.begin(), contacts.end(),
                     [](const Contact& each) { return each.edge; });
}

std::optional<std::string> sideStreamsOf(const Voxels& voxels, const Settings& settings) {
  if (settings.geometry.sides != Sides::Wall || !hasPressureDrop(settings.drive)) {
    return std::nullopt;
  }
  const AlongFlow turned(voxels, settings);
  const Regions found = regionsOf({turned.grid, turned.solid.data()});
  const std::vector<Contact> contacts = contactsOf(found, turned.grid);
  struct {
    Index count = 0, cells = 0, largest = 0;
  } side, inner;
  for (std::size_t i = 0; i < contacts.size(); ++i) {
    if (const Regions::Region& region = found.regions[i]; region.through) {
      auto& streams = contacts[i].alongSide ? side : inner;
      streams = {streams.count + 1, streams.cells + region.cells,
                 std::max(streams.largest, region.cells)};
    }
  }
  // In a bundle of passages, those at the sides are like the others.
  const bool bundle = inner.count > 1 && side.largest <= inner.largest;
  if (side.count == 0 || side.count + inner.count < 2 || bundle) {
    return std::nullopt;
  }
  return fmt::format(
      "Input has {} separate streams, and {} of them, with {:.3g}% of their gas, run along the "
      "box's sides. If that is a margin or lies outside the sample, crop it, or set GasAt to a "
      "point in the device or OutsideLabels. If solid and gas are swapped, change SolidIs or "
      "GasIs.",
      side.count + inner.count, side.count,
      100 * static_cast<double>(side.cells) / static_cast<double>(side.cells + inner.cells));
}

std::optional<std::string> boreOf(const Voxels& voxels, const Settings& settings) {
  AlongFlow turned(voxels, settings);
  for (unsigned char& cell : turned.solid) {
    cell ^= 1;
  }
  const Regions found = regionsOf({turned.grid, turned.solid.data()});
  const std::vector<Contact> contacts = contactsOf(found, turned.grid);
  const std::vector<int> mouths = mouthsOf(found, turned.grid);
  // What is around the body reaches the box's edges, and a post across the flow has no mouth.
  Index bore = -1;
  for (Index i = 0; i < static_cast<Index>(contacts.size()); ++i) {
    if (!contacts[i].edge && mouths[i] > 0 && (mouths[i] > 1 || contacts[i].faces.count() > 1) &&
        (bore < 0 || found.regions[i].cells > found.regions[bore].cells)) {
      bore = i;
    }
  }
  if (bore < 0) {
    return std::nullopt;
  }
  // Of its longest rows, the one nearest to their mean lies well within it.
  std::vector<Cell> middles;
  Index longest = 0;
  for (const auto& [begin, end, region] : found.intervals) {
    if (region == bore && end - begin >= longest) {
      middles.resize(end - begin > longest ? 0 : middles.size());
      middles.push_back(turned.grid.cell((begin + end) / 2));
      longest = end - begin;
    }
  }
  const auto count = static_cast<Index>(middles.size());
  Cell sum{};
  for (const Cell& middle : middles) {
    sum = {0, sum[1] + middle[1], sum[2] + middle[2]};
  }
  const auto offset = [&](const Cell& middle) {
    return std::hypot(count * middle[1] - sum[1], count * middle[2] - sum[2]);
  };
  const Cell place = turned.swapped(
      *std::min_element(middles.begin(), middles.end(),
                        [&](const Cell& a, const Cell& b) { return offset(a) < offset(b); }));
  Vector3 point;
  for (int axis = 0; axis < 3; ++axis) {
    point[axis] = voxels.grid.centre(axis, place[axis]) / voxels.unit[axis];
  }
  return fmt::format(
      "Input is a body with a bore, which was left out: the flow is solved in the body itself. If "
      "Input is the part and not its gas, set GasAt = [{:.6g}] to solve the bore.",
      fmt::join(point, ", "));
}

}  // namespace elbm::vtk
