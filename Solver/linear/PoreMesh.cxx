#include "linear/PoreMesh.h"

#include <algorithm>

#include "problem/Assert.h"
#include "request/Grids.h"

namespace elbm::linear {

PoreMesh::PoreMesh(const Mask& mask, Border ends) : dims_(mask.grid.dimension) {
  ELBM_ASSERT(mask.open == (ends != Border::Periodic));
  const Grid& grid = mask.grid;
  for (int axis = 0; axis < 3; ++axis) {
    shape_[axis] = static_cast<Id>(grid.cells[axis]);
    widths_[axis] = axis < dims_ ? grid.spacing[axis] / longestEdge(grid) : 1;
  }
  places_.reserve(std::count(mask.solid, mask.solid + grid.size(), 0));
  for (Id x = 0; x < shape_[0]; ++x) {
    for (Id y = 0; y < shape_[1]; ++y) {
      rowStarts_.push_back(cells());
      for (Id z = 0; z < shape_[2]; ++z) {
        if (mask.solid[grid.index({x, y, z})] == 0) {
          places_.push_back({x, y, z});
        }
      }
    }
  }
  rowStarts_.push_back(cells());
  linkCells();
  listFaces(mask, ends);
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
      if (places_[next] == wanted) {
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

void PoreMesh::listFaces(const Mask& mask, Border ends) {
  const Border sides = mask.sides == Sides::Wall       ? Border::Wall
                       : mask.sides == Sides::Periodic ? Border::Periodic
                                                       : Border::Symmetry;
  std::vector<BorderFace> others;  // with the opposite cell in place of the partner
  for (Id cell = 0; cell < cells(); ++cell) {
    for (int way = 0; way < 2 * dims_; ++way) {
      const auto direction = static_cast<std::uint8_t>(way);
      if (links_[cell][direction] >= 0) {
        continue;
      }
      const int axis = axisOf(direction);
      Place next = places_[cell];
      next[axis] += signOf(direction);
      const bool inside = next[axis] >= 0 && next[axis] < shape_[axis];
      const Border border = inside ? Border::Wall : axis == 0 ? ends : sides;
      next[axis] = (next[axis] + shape_[axis]) % shape_[axis];
      const Id opposite = border == Border::Periodic ? cellAt(next) : cell;
      if (border == Border::Wall || opposite < 0) {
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
