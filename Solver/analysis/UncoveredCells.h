#pragma once

#include <vector>

#include "geometry/Mask.h"

namespace elbm {

/// The gas cells of a mask that no ball has covered yet. They are kept in an octree of boxes, so
/// a ball costs little more than the cells that it is the first to cover.
class UncoveredCells {
public:
  explicit UncoveredCells(const Mask& mask);

  /// Covers the cells whose centres lie within the radius, in metres, of that cell's. Those that
  /// were still uncovered get the value in the field.
  void cover(const Cell& centre, double radius, double value, std::vector<double>& field);

private:
  /// Boxes of 2^(level + 1) cells a side, each with a bit for every child that has uncovered cells.
  struct Level {
    Grid boxes;
    std::vector<unsigned char> children;
  };
  struct Ball {
    Cell centre;
    double square;  // of the radius
    double value;
    double* field;
  };

  double squareTo(const Ball& ball, int axis, Index first, Index last) const;
  /// Returns whether the box is now wholly covered.
  bool cover(const Ball& ball, int level, const Cell& box);

  Mask mask_;
  std::vector<Level> levels_;
};

}  // namespace elbm
