#include "dsmc/domain/Islands.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace elbm::dsmc {
namespace {

/// The start and the end of a triangle's section by a plane that passes through it.
std::array<Vector3, 2> sectionOf(const std::array<Vector3, 3>& points, int axis, double plane) {
  std::array<Vector3, 2> ends{};
  for (int k = 0; k < 3; ++k) {
    const bool rises = points[k][axis] < plane;
    if (rises != (points[(k + 1) % 3][axis] < plane)) {
      const auto [from, to] = std::minmax(points[k], points[(k + 1) % 3]);  // as its neighbour does
      Vector3& end = ends[rises ? 0 : 1];
      for (int each = 0; each < 3; ++each) {
        end[each] =
            from[each] + (to[each] - from[each]) * (plane - from[axis]) / (to[axis] - from[axis]);
      }
      end[axis] = plane;
    }
  }
  return ends;
}

}  // namespace

std::vector<Vector3> islandsOf(const std::vector<Contour::Element>& elements, const Vector3& corner,
                               const Cell& split) {
  const auto layerOf = [&](const Vector3& point, int axis) {
    return static_cast<Index>(
        std::floor((point[axis] - corner[axis]) * static_cast<double>(split[axis])));
  };
  std::map<Vector3, Vector3> next;  // along the sections that stay within one face
  for (const Contour::Element& element : elements) {
    const auto& [a, b, c] = element.points;
    for (int axis = 0; axis < 3; ++axis) {
      const auto [low, high] = std::minmax({layerOf(a, axis), layerOf(b, axis), layerOf(c, axis)});
      for (Index layer = low + 1; layer <= high; ++layer) {
        const auto ends =
            sectionOf(element.points, axis,
                      corner[axis] + static_cast<double>(layer) / static_cast<double>(split[axis]));
        const auto together = [&](int k) {
          return layerOf(ends[0], k % 3) == layerOf(ends[1], k % 3);
        };
        if (ends[0] != ends[1] && together(axis + 1) && together(axis + 2)) {
          next[ends[0]] = ends[1];
        }
      }
    }
  }
  std::vector<Vector3> islands;
  while (!next.empty()) {
    const Vector3 start = next.begin()->first;
    Vector3 point = start;
    for (auto step = next.begin(); step != next.end(); step = next.find(point)) {
      point = step->second;
      next.erase(step);
    }
    if (point == start) {
      islands.push_back(start);
    }
  }
  return islands;
}

}  // namespace elbm::dsmc
