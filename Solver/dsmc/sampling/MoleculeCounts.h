#pragma once

#include <cmath>
#include <vector>

#include "dsmc/sampling/SeedField.h"

namespace elbm::dsmc {

/// The molecules of a seed, counted by segments: runs of about a thousand cells, in the grid's
/// order. The counts are whole numbers of a small unit, so their sums have the same bits however
/// the grid is split. A cell of number density n counts round(2^42 n / greatest n) units.
class MoleculeCounts {
public:
  explicit MoleculeCounts(const SeedField& field);

  /// The real molecules in the whole grid; in 2D per metre of depth.
  double molecules() const { return static_cast<double>(before_.back()) * unit_ * cellVolume_; }

  Index segments() const { return static_cast<Index>(before_.size()) - 1; }
  /// For a segment from 0 to segments().
  Index firstCell(Index segment) const {
    return segment < segments() ? segment * kSegment : cells_;
  }
  double unitsIn(const SeedCell& cell) const { return std::round(cell.numberDensity / unit_); }
  /// The share of all molecules that lies before the segment and in its first units.
  long double shareBefore(Index segment, double units) const {
    return (before_[segment] + units) / before_.back();
  }

private:
  /// The cells of a segment. The last takes the remainder too, so it has fewer than 2^11.
  static constexpr Index kSegment = 1024;
  /// The units in the densest cell. A double then holds a segment's sum exactly.
  static constexpr double kMostUnits = 0x1p42;

  Index cells_;
  double cellVolume_;
  double unit_ = 0;                  // of number density
  std::vector<long double> before_;  // the units before each segment, and then the total
};

}  // namespace elbm::dsmc
