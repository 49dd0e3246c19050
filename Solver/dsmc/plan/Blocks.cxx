#include "dsmc/plan/Blocks.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "problem/Assert.h"
#include "problem/Errors.h"
#include "system/Memory.h"
#include "system/Pieces.h"

namespace elbm::dsmc {
namespace {

/// All zero in gas.
WallCondition wallIn(const Flow& flow, const Cell& place) {
  const Index cell = flow.piece.index(place);
  if (flow.isGas(cell)) {
    return {};
  }
  if (flow.setup.shape == Shape::Tube) {  // whose wall is the drive's, as the box's are
    return {drivenTemperature(flow.setup, flow.grid, place), {}};
  }
  const double temperature = flow.temperature[cell];
  const double* u = flow.velocity + 3 * cell;
  if (!(temperature > 0) || !std::isfinite(temperature + u[0] + u[1] + u[2])) {
    throw InputError(fmt::format(
        "Input has Temperature = {} and Velocity = ({}) in the solid cell {}. They are its wall's: "
        "keep both finite, and the temperature above 0.",
        temperature, fmt::join(u, u + 3, ", "), flow.grid.index(place)));
  }
  return {temperature, {u[0], u[1], u[2]}};
}

/// For each layer across the axis, 1 if it differs from the one before, else 0.
std::vector<double> changesAlong(const Flow& flow, int axis, Ranks& ranks) {
  const Piece& owned = flow.owned;
  Piece halo = owned;
  --halo.first[axis];
  halo.cells[axis] = std::min<Index>(owned.size(), 1);
  halo = overlap(halo, Piece::whole(flow.grid));
  const std::vector<WallCondition> inHalo =
      Fetch(owned, halo, ranks).values([&](const Cell& cell) { return wallIn(flow, cell); });

  std::vector<double> changes(flow.grid.cells[axis]);
  forEachCell(owned, [&](const Cell& cell) {
    const WallCondition here = wallIn(flow, cell);
    Cell before = cell;
    if (--before[axis] < 0 ||
        !(here ==
          (cell[axis] > owned.first[axis] ? wallIn(flow, before) : inHalo[halo.index(before)]))) {
      changes[cell[axis]] = 1;
    }
  });
  ranks.greatest(changes.data(), flow.grid.cells[axis]);
  return changes;
}

}  // namespace

Blocks::Blocks(const Flow& flow, const BoxFaces& faces, Ranks& ranks)
    : setup_(flow.setup), grid_(flow.grid), faces_(faces), walls_(1) {
  const bool graded =
      std::any_of(faces_.begin(), faces_.end(), [](const BoxFace& face) { return face.graded; });
  const int gradedAxis = hasCreep(setup_.drive) ? setup_.axis : gapAxisOf(setup_);
  for (int axis = 0; axis < 3; ++axis) {
    const std::vector<double> changes = changesAlong(flow, axis, ranks);
    for (Index layer = 0; layer < grid_.cells[axis]; ++layer) {
      if (changes[layer] != 0 || (graded && axis == gradedAxis)) {
        cuts_[axis].push_back(layer);
      }
    }
    cuts_[axis].push_back(grid_.cells[axis]);
  }
  fill(flow, ranks);
}

void Blocks::fill(const Flow& flow, Ranks& ranks) {
  Piece owned;  // the blocks whose first cell is this rank's
  for (int axis = 0; axis < 3; ++axis) {
    const auto firstFrom = [&](Index layer) {
      return std::lower_bound(cuts_[axis].begin(), cuts_[axis].end(), layer) - cuts_[axis].begin();
    };
    owned.first[axis] = firstFrom(flow.owned.first[axis]);
    owned.cells[axis] =
        firstFrom(flow.owned.first[axis] + flow.owned.cells[axis]) - owned.first[axis];
  }
  const Piece all = Piece::whole(numbering());
  const Index kept = ranks.rank() == 0 ? all.size() : 0;
  requireMemory(static_cast<double>(kept) * sizeof(std::uint32_t),
                fmt::format("The walls of Input's {} cells", grid_.size()),
                "Solve a smaller or a coarser sample.", ranks);
  wallNumbers_.reserve(kept);

  constexpr Index kAtOnce = 1 << 16;  // blocks: 2 MB of walls in transit
  std::map<std::pair<double, Vector3>, std::uint32_t> places = {{{}, 0}};
  for (Index begin = 0; begin < all.size(); begin += kAtOnce) {
    const Fetch fetch(owned, all, {std::min(begin, kept), std::min(begin + kAtOnce, kept)}, ranks);
    for (const WallCondition& wall :
         fetch.values([&](const Cell& block) { return wallIn(flow, firstCell(block)); })) {
      const auto place = places.try_emplace({wall.temperature, wall.velocity}, places.size()).first;
      walls_.resize(places.size(), wall);  // which adds it if it is new
      wallNumbers_.push_back(place->second);
    }
  }
}

double Blocks::start(int axis, Index block) const {
  return grid_.origin[axis] + static_cast<double>(cuts_[axis][block]) * grid_.spacing[axis];
}

bool Blocks::contains(const Cell& block) const {
  const auto within = [&](int axis) { return block[axis] >= 0 && block[axis] < count(axis); };
  return within(0) && within(1) && within(2);
}

Cell Blocks::beside(Cell block, const BoxFace& face, bool joined) const {
  Index& place = block[face.axis];
  place += face.high ? 1 : -1;
  if (joined) {
    place = (place + count(face.axis)) % count(face.axis);
  }
  return block;
}

WallCondition Blocks::wall(const Cell& block, int axis) const {
  WallCondition sliding = wall(block);
  sliding.velocity[axis] = 0;
  return sliding;
}

Cell Blocks::firstCell(const Cell& block) const {
  const auto first = [&](int axis) { return block[axis] < 0 ? -1 : cuts_[axis][block[axis]]; };
  return {first(0), first(1), first(2)};
}

WallCondition Blocks::wall(const Cell& block) const {
  assert(!isGas(block));
  for (const BoxFace& face : faces_) {
    if (block[face.axis] == (face.high ? count(face.axis) : -1)) {
      return {drivenTemperature(setup_, grid_, firstCell(block)), face.velocity};
    }
  }
  return walls_[wallNumbers_[numbering().index(block)]];
}

}  // namespace elbm::dsmc
