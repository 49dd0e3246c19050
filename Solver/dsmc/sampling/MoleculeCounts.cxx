#include "dsmc/sampling/MoleculeCounts.h"

#include <algorithm>

namespace elbm::dsmc {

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

}  // namespace elbm::dsmc
