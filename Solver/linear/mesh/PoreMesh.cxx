#include "linear/mesh/PoreMesh.h"

#include <algorithm>

#include "request/Grids.h"

namespace elbm::linear {

PoreMesh::PoreMesh(const Mask& mask, Ranks& ranks)
    : slabs_(slabsOf(mask, ranks)),
      held_{slabs_.own().first - (neighbourOf(slabs_, 0) >= 0 ? kHaloLayers : 0),
            slabs_.own().end + (neighbourOf(slabs_, 1) >= 0 ? kHaloLayers : 0)},
      dims_(mask.grid.dimension) {
  const Grid& grid = mask.grid;
  for (int axis = 0; axis < 3; ++axis) {
    shape_[axis] = static_cast<Id>(grid.cells[axis]);
    widths_[axis] = axis < dims_ ? grid.spacing[axis] / longestEdge(grid) : 1;
  }
  for (auto x = static_cast<Id>(held_.first); x < held_.end; ++x) {
    for (Id y = 0; y < shape_[1]; ++y) {
      rowStarts_.push_back(cells());
      for (Id z = 0; z < shape_[2]; ++z) {
        if (mask.solid[grid.index({(x + shape_[0]) % shape_[0], y, z})] == 0) {
          places_.push_back({x, y, z});
        }
      }
    }
  }
  rowStarts_.push_back(cells());
  places_.shrink_to_fit();
  linkCells();
  listFaces(mask);
  cellGhosts_ = ghostsOf(cells(), [](Index cell) { return static_cast<Id>(cell); });
  facetGhosts_ = ghostsOf(facets_, [&](Index facet) { return faces_[facet].cell; });
  faceGhosts_ = ghostsOf(static_cast<Index>(faces_.size()) - facets_,
                         [&](Index face) { return faces_[facets_ + face].cell; });
}

Ghosts PoreMesh::ghostsOf(Index count, const std::function<Id(Index)>& cellOf) const {
  const auto itemsBefore = [&](Index layer) {
    Span range = {0, count};
    while (range.size() > 0) {
      const Index middle = range.first + range.size() / 2;
      range = places_[cellOf(middle)][0] < layer ? Span{middle + 1, range.end}
                                                 : Span{range.first, middle};
    }
    return range.first;
  };
  const Span& layers = slabs_.own();
  const Span own = {itemsBefore(layers.first), itemsBefore(layers.end)};
  return {slabs_,
          own,
          {itemsBefore(layers.first + kHaloLayers - 1) - own.first,
           own.end - itemsBefore(layers.end - kHaloLayers + 1)}};
}

void PoreMesh::linkCells() {
  links_.assign(places_.size(), {-1, -1, -1, -1, -1, -1});
  for (int axis = 0; axis < dims_; ++axis) {
    // The places are sorted, and so are their neighbours along an axis.
    for (Id cell = 0, next = 0; cell < cells(); ++cell) {
      Place wanted = places_[cell];
      ++wanted[axis];
      while (next + 1 < cells() && places_[next] < wanted) {
        ++next;
      }
      if (places_[next] == wanted && (axis > 0 || wanted[0] % shape_[0] != 0)) {
        links_[cell][2 * axis + 1] = next;
        links_[next][2 * axis] = cell;
      }
    }
  }
}

Id PoreMesh::cellAt(const Place& place) const {
  const auto first = places_.begin() + rowStart(place[0], place[1]);
  const auto end = places_.begin() + rowStart(place[0], place[1] + 1);
  const auto found = std::lower_bound(first, end, place);
  return found != end && *found == place ? static_cast<Id>(found - places_.begin()) : -1;
}

std::pair<Border, Id> PoreMesh::borderAt(const Mask& mask, Id cell, int direction) const {
  const int axis = axisOf(direction);
  Place next = places_[cell];
  const bool atBox = (next[axis] + direction % 2) % shape_[axis] == 0;
  next[axis] += signOf(direction);
  const bool cutOff = axis == 0 && !held_.holds(next[0]) && ranks().count() > 1 &&
                      !slabs_.own().holds(places_[cell][0]);
  if (!atBox || cutOff || mask.walled(axis)) {
    return {Border::Wall, -1};
  }
  if (!mask.joined(axis)) {
    return {axis == 0 ? Border::Developed : Border::Symmetry, cell};
  }
  if (axis > 0 || !held_.holds(next[0])) {
    next[axis] = (next[axis] + shape_[axis]) % shape_[axis];
  }
  return {Border::Periodic, cellAt(next)};
}

void PoreMesh::listFaces(const Mask& mask) {
  std::vector<BorderFace> others;  // with the opposite cell in place of the partner
  for (Id cell = 0; cell < cells(); ++cell) {
    for (int way = 0; way < 2 * dims_; ++way) {
      const auto direction = static_cast<std::uint8_t>(way);
      if (links_[cell][direction] >= 0) {
        continue;
      }
      if (const auto [border, opposite] = borderAt(mask, cell, direction); opposite < 0) {
        faces_.push_back({cell, facets_++, direction, Border::Wall});
      } else {
        others.push_back({cell, opposite, direction, border});
      }
    }
  }
  faces_.insert(faces_.end(), others.begin(), others.end());
  faces_.shrink_to_fit();
  for (Id face = 0; face < static_cast<Id>(faces_.size()); ++face) {
    links_[faces_[face].cell][faces_[face].direction] = ~face;
  }
  for (auto face = faces_.begin() + facets_; face != faces_.end(); ++face) {
    const int flip = face->border == Border::Periodic ? 1 : 0;
    face->partner = ~links_[face->partner][face->direction ^ flip];
  }
}

}  // namespace elbm::linear
