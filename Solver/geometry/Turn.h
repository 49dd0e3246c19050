// The engines take the flow to run along x. For any other FlowAxis, that axis is swapped with x on
// the way in and on the way out. A swap is a reflection, which no law here can tell, and it is its
// own inverse.
#pragma once

#include "problem/Solution.h"
#include "system/Pieces.h"

namespace elbm {

template <class Triple>
Triple turned(Triple values, int axis) {
  std::swap(values[0], values[axis]);
  return values;
}

/// Turns the values on a box of cells. Component k of each cell then comes from component order[k].
template <class Value>
void turnField(std::vector<Value>& field, const Cell& cells, int axis,
               const std::vector<int>& order = {0}) {
  if (field.empty() || axis == 0) {
    return;
  }
  const Piece from{{}, cells};
  std::vector<Value> values;
  values.reserve(field.size());
  forEachCell({{}, turned(cells, axis)}, [&](const Cell& place) {
    for (const int k : order) {
      values.push_back(field[from.index(turned(place, axis)) * order.size() + k]);
    }
  });
  field = std::move(values);
}

Grid turned(Grid grid, int axis);
void turn(Voxels& voxels, int axis);
void turn(Solution& solution, int axis);

/// The axis that was swapped with x.
inline int flowAxisOf(const Geometry& geometry) {
  return geometry.pores ? geometry.pores->axis : 0;
}

}  // namespace elbm
