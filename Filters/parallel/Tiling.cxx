#include "parallel/Tiling.h"

#include <fmt/format.h>
#include <vtkDataSetAttributes.h>
#include <vtkImageData.h>
#include <vtkUnsignedCharArray.h>

#include "parallel/Extents.h"
#include "problem/Errors.h"
#include "system/Pieces.h"

namespace elbm::vtk {
namespace {

Piece withoutGhosts(vtkImageData* image, const Piece& held) {
  vtkUnsignedCharArray* marks = held.size() > 0 ? image->GetCellGhostArray() : nullptr;
  if (marks == nullptr || marks->GetNumberOfValues() != held.size()) {
    return held;
  }
  Piece own;
  forEachCell(held, [&](const Cell& cell) {
    if ((marks->GetValue(held.index(cell)) & vtkDataSetAttributes::DUPLICATECELL) == 0) {
      own = boundingBox(own, {cell, {1, 1, 1}});
    }
  });
  return own;
}

/// Takes the claim as what this rank owns. Returns whether the ranks' claims tile the whole.
bool settle(const Piece& claim, Ranks& ranks, Tiling& tiling) {
  const std::vector<Piece> claims = gatherRecords(claim, ranks);
  const auto earlier = claims.begin() + ranks.rank();
  tiling.owned = std::find(claims.begin(), earlier, claim) == earlier ? claim : Piece{};
  const bool overlaps = std::any_of(claims.begin(), earlier, [&](const Piece& other) {
    return overlap(other, tiling.owned).size() > 0;
  });
  const double cells = ranks.sum(static_cast<double>(tiling.owned.size()));
  return ranks.greatest(overlaps ? 1 : 0) == 0 && cells == static_cast<double>(tiling.whole.size());
}

}  // namespace

Tiling tilingOf(vtkImageData* image, Ranks& ranks) {
  Tiling tiling;
  const int* extent = image != nullptr ? image->GetExtent() : kNoExtent.data();
  tiling.allPoints = boundingBox(pointsIn(extent), ranks);
  tiling.held = cellsIn(extent, tiling.allPoints);
  tiling.whole = boundingBox(tiling.held, ranks);
  // The marks are the last resort, since a file keeps those of the split that saved it.
  if (!settle(tiling.held, ranks, tiling) &&
      !settle(withoutGhosts(image, tiling.held), ranks, tiling)) {
    throw InputError(fmt::format(
        "Input is split over {} ranks into parts that leave a hole, or overlap without ghost "
        "cells. Apply the filter to the result itself, or to a file saved from it.",
        ranks.count()));
  }
  return tiling;
}

}  // namespace elbm::vtk
