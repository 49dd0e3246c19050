#include "dsmc/sampling/MoleculeCounts.h"

#include <algorithm>
#include <cmath>

namespace elbm::dsmc {
namespace {

/// The last segment takes the remainder too, so it has fewer than 2^11 cells.
constexpr Index kSegment = 1024;
/// The units in the densest cell. A double then holds a segment's sum exactly.
constexpr double kMostUnits = 0x1p42;

}  // namespace

MoleculeCounts::MoleculeCounts(const SeedField& field)
    : cells_(field.flow.grid.size()), cellVolume_(field.flow.grid.cellVolume()), before_{0} {
  field.forEachGasCell([&](const Cell&, const SeedCell& cell) {
    unit_ = std::max(unit_, cell.numberDensity / kMostUnits);
  });
  unit_ = field.ranks.greatest(unit_);

  const Index count = std::max<Index>(1, cells_ / kSegment);
  std::vector<double> units(count);
  field.forEachGasCell([&](const Cell& place, const SeedCell& cell) {
    units[std::min(field.flow.grid.index(place) / kSegment, count - 1)] += unitsIn(cell);
  });
  field.ranks.sum(units.data(), count);
  for (const double each : units) {
    before_.push_back(before_.back() + each);
  }
}

Index MoleculeCounts::firstCell(Index segment) const {
  return segment < segments() ? segment * kSegment : cells_;
}

double MoleculeCounts::unitsIn(const SeedCell& cell) const {
  return std::round(cell.numberDensity / unit_);
}

}  // namespace elbm::dsmc
