// A box that was cut out of a result, taken as a case of its own.
//
// Its ends have the mean state of its outermost sections, carried on by half a cell to the faces:
//
//   p_face = p_1 sqrt(p_1 / p_2),    dP = p_inlet - p_outlet + f L,
//
// and likewise the temperature. L is its length, and f the body force, which only Drive = Force
// has. H stays the whole result's.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "problem/Flow.h"
#include "problem/Ranks.h"

namespace elbm {

/// How a result's grid differs from the one that it was solved on.
struct Crop {
  std::array<bool, 3> cut{};  // whether the box has another length along each axis
  bool resampled = false;     // whether the cells have another size

  bool any() const { return cut[0] || cut[1] || cut[2]; }
  /// What holds for every use of such a result.
  std::vector<std::string> warnings() const;
};

/// `solvedCells` are those of the solve, where the result records them. Throws InputError for a
/// result that was rescaled, or cut to a plane.
Crop cropOf(const Setup& setup, const Grid& grid, const std::optional<Cell>& solvedCells);

struct CroppedCase {
  /// With the box's own size, pressures and temperatures. A drive that cannot be measured is 0.
  Setup setup;
  /// At the inlet and the outlet. Empty where the box has too little gas to tell.
  std::optional<std::array<double, 2>> endPressures;
  /// What to know before trusting Q and the permeability, or why there are none.
  std::vector<std::string> warnings;
};

/// Collective. The setup is the flow's own if nothing was cut.
CroppedCase croppedCase(const Flow& flow, const Crop& crop, Ranks& ranks);

}  // namespace elbm
