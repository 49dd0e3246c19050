// addLids. The open edges are joined into loops. A loop is an open end if it is flat, and its sheet
// is no wall of no thickness within another. Loops within a loop, in its plane, are holes in its
// lid, as at the end of an annulus.
#include <fmt/ranges.h>
#include <vtkBoundingBox.h>
#include <vtkCellArray.h>
#include <vtkContourTriangulator.h>
#include <vtkMath.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkTriangle.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "import/Rims.h"

namespace elbm::vtk {
namespace {

/// How far a rim may leave its plane, as a share of its size.
constexpr double kFlatRim = 0.02;

Vector3 between(const Vector3& from, const Vector3& to) {
  return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

Vector3 crossOf(const Vector3& a, const Vector3& b) {
  Vector3 product;
  vtkMath::Cross(a.data(), b.data(), product.data());
  return product;
}

double dotOf(const Vector3& a, const Vector3& b) { return vtkMath::Dot(a.data(), b.data()); }

struct Loop {
  std::vector<Index> points;
  std::vector<Index> triangles;  // along it
  Vector3 centre{};
  Vector3 normal{};  // about which it runs anticlockwise
  double size = 0;   // twice its greatest distance from the centre
  double warp = 0;   // its greatest distance from the plane
};

void measure(const Triangles& surface, Loop& loop) {
  const std::size_t count = loop.points.size();
  for (const Index id : loop.points) {
    for (int axis = 0; axis < 3; ++axis) {
      loop.centre[axis] += surface.points[id][axis] / static_cast<double>(count);
    }
  }
  const auto arm = [&](std::size_t i) {
    return between(loop.centre, surface.points[loop.points[i % count]]);
  };
  for (std::size_t i = 0; i < count; ++i) {
    vtkMath::Add(loop.normal.data(), crossOf(arm(i), arm(i + 1)).data(), loop.normal.data());
  }
  const bool hasArea = vtkMath::Normalize(loop.normal.data()) > 0;
  for (std::size_t i = 0; i < count; ++i) {
    loop.size = std::max(loop.size, 2 * vtkMath::Norm(arm(i).data()));
    loop.warp = hasArea ? std::max(loop.warp, std::abs(dotOf(arm(i), loop.normal))) : loop.size;
  }
}

/// Each point has an even number of rims, so a walk along them ends where it began.
std::vector<Loop> loopsOf(const Triangles& surface, const std::vector<Rim>& rims) {
  std::multimap<Index, std::size_t> at;
  for (std::size_t i = 0; i < rims.size(); ++i) {
    at.insert({{rims[i].from, i}, {rims[i].to, i}});
  }
  std::vector<bool> walked(rims.size());
  std::vector<Loop> loops;
  for (const Rim& start : rims) {
    Loop path;
    std::map<Index, std::ptrdiff_t> passed;  // the place of each point in the path
    for (Index point = start.from;;) {
      if (const auto earlier = passed.find(point); earlier != passed.end()) {
        const std::ptrdiff_t first = earlier->second;
        Loop& loop = loops.emplace_back();
        loop.points.assign(path.points.begin() + first, path.points.end());
        loop.triangles.assign(path.triangles.begin() + first, path.triangles.end());
        measure(surface, loop);
        std::for_each(loop.points.begin(), loop.points.end(), [&](Index id) { passed.erase(id); });
        path.points.resize(first);
        path.triangles.resize(first);
      }
      const auto [begin, end] = at.equal_range(point);
      const auto next = std::find_if(begin, end, [&](auto& each) { return !walked[each.second]; });
      if (next == end) {
        break;
      }
      const Rim& rim = rims[next->second];
      walked[next->second] = true;
      passed[point] = static_cast<std::ptrdiff_t>(path.points.size());
      path.points.push_back(point);
      path.triangles.push_back(rim.triangle);
      point = rim.from + rim.to - point;
    }
  }
  return loops;
}

/// The share of a loop's edges at which the wall runs on in its plane, as around a hole.
double flushShare(const Triangles& surface, const Loop& loop) {
  constexpr double kFlush = 0.9;  // the cosine of 26 degrees
  const auto flush = [&](Index triangle) {
    const auto corner = [&](int i) { return surface.points[surface.corners[triangle][i]].data(); };
    Vector3 normal;
    vtkTriangle::ComputeNormal(corner(0), corner(1), corner(2), normal.data());
    return std::abs(dotOf(normal, loop.normal)) > kFlush;
  };
  return static_cast<double>(std::count_if(loop.triangles.begin(), loop.triangles.end(), flush)) /
         static_cast<double>(loop.triangles.size());
}

bool encloses(const Triangles& surface, const Loop& outer, const Loop& inner) {
  const Vector3& point = surface.points[inner.points[0]];
  const auto inPlane = [&](Index id) {
    return std::abs(dotOf(between(outer.centre, surface.points[id]), outer.normal)) <=
           outer.warp + 1e-3 * outer.size;
  };
  if (inner.size >= outer.size || !std::all_of(inner.points.begin(), inner.points.end(), inPlane)) {
    return false;
  }
  double angle = 0;
  for (std::size_t i = 0; i < outer.points.size(); ++i) {
    const Vector3 a = between(point, surface.points[outer.points[i]]);
    const Vector3 b = between(point, surface.points[outer.points[(i + 1) % outer.points.size()]]);
    angle += std::atan2(dotOf(crossOf(a, b), outer.normal), dotOf(a, b));
  }
  return std::abs(angle) > 1.5 * vtkMath::Pi();
}

/// The connected sheets of a surface.
class Sheets {
public:
  explicit Sheets(const Triangles& surface) : parents_(surface.points.size()) {
    std::iota(parents_.begin(), parents_.end(), 0);
    for (const auto& [a, b, c] : surface.corners) {
      parents_[rootOf(b)] = rootOf(a);
      parents_[rootOf(c)] = rootOf(a);
    }
    for (const auto& triangle : surface.corners) {
      for (const Index id : triangle) {
        Vector3 point = surface.points[id];
        boxes_[rootOf(id)].AddPoint(point.data());
      }
    }
  }

  /// Whether the sheet of a point lies within the bounds of another.
  bool isInner(Index point) {
    const Index own = rootOf(point);
    const vtkBoundingBox& box = boxes_.at(own);
    return std::any_of(boxes_.begin(), boxes_.end(), [&](const auto& other) {
      return other.first != own && other.second.Contains(box) != 0;
    });
  }

private:
  Index rootOf(Index point) {
    while (parents_[point] != point) {
      point = parents_[point] = parents_[parents_[point]];
    }
    return point;
  }

  std::vector<Index> parents_;
  std::map<Index, vtkBoundingBox> boxes_;
};

/// Closes any loop, though the triangles of one that is not convex may overlap.
void addFan(const Loop& loop, Triangles& surface) {
  const auto hub = static_cast<Index>(surface.points.size());
  surface.points.push_back(loop.centre);
  for (std::size_t i = 0; i < loop.points.size(); ++i) {
    surface.corners.push_back({hub, loop.points[i], loop.points[(i + 1) % loop.points.size()]});
  }
}

/// The first loop is the outline. With each comes whether it bounds a hole.
void addLid(const std::vector<std::pair<const Loop*, bool>>& loops, Triangles& surface) {
  const Vector3& normal = loops[0].first->normal;
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  vtkNew<vtkCellArray> lines;
  std::vector<Index> ids;
  for (const auto& [loop, hole] : loops) {
    const auto first = static_cast<vtkIdType>(ids.size());
    const auto count = static_cast<vtkIdType>(loop->points.size());
    const bool backwards = (dotOf(loop->normal, normal) < 0) != hole;
    for (vtkIdType i = 0; i < count; ++i) {
      ids.push_back(loop->points[backwards ? count - 1 - i : i]);
      points->InsertNextPoint(surface.points[ids.back()].data());
      lines->InsertNextCell({first + i, first + (i + 1) % count});
    }
  }
  vtkNew<vtkPolyData> outline;
  outline->SetPoints(points);
  outline->SetLines(lines);
  vtkNew<vtkCellArray> cells;
  vtkContourTriangulator::TriangulateContours(outline, 0, lines->GetNumberOfCells(), cells,
                                              normal.data());
  Triangles lid;
  vtkIdType count = 0;
  const vtkIdType* corners = nullptr;
  for (cells->InitTraversal(); cells->GetNextCell(count, corners) != 0;) {
    lid.corners.push_back({ids[corners[0]], ids[corners[1]], ids[corners[2]]});
  }
  if (rimsOf(lid).size() == ids.size()) {
    surface.corners.insert(surface.corners.end(), lid.corners.begin(), lid.corners.end());
    return;
  }
  for (const auto& each : loops) {
    addFan(*each.first, surface);
  }
}

}  // namespace

void addLids(Triangles& surface, const std::vector<Rim>& rims, double cell,
             std::vector<std::string>& warnings) {
  constexpr double kPinhole = 0.2;  // in cells
  Sheets sheets(surface);
  std::vector<Loop> ends;
  std::vector<Vector3> holes;
  for (Loop& loop : loopsOf(surface, rims)) {
    const double flush = flushShare(surface, loop);
    const bool lostTriangle = loop.points.size() == 3 && flush > 0;
    if (loop.size < kPinhole * cell) {
      addFan(loop, surface);
    } else if (loop.warp <= kFlatRim * loop.size && !lostTriangle) {
      holes.insert(holes.end(), flush > 0.4 ? 1 : 0, loop.centre);
      ends.push_back(std::move(loop));
    }
  }
  std::sort(ends.begin(), ends.end(), [](const Loop& a, const Loop& b) { return a.size > b.size; });
  std::vector<bool> taken(ends.size());
  for (std::size_t i = 0; i < ends.size(); ++i) {
    if (taken[i] || sheets.isInner(ends[i].points[0])) {
      continue;
    }
    std::vector<std::pair<const Loop*, bool>> loops = {{&ends[i], false}};
    for (std::size_t k = i + 1; k < ends.size(); ++k) {
      if (!taken[k] && encloses(surface, ends[i], ends[k])) {
        const auto around = std::count_if(loops.begin(), loops.end(), [&](const auto& each) {
          return encloses(surface, *each.first, ends[k]);
        });
        loops.emplace_back(&ends[k], around % 2 != 0);
        taken[k] = true;
      }
    }
    addLid(loops, surface);
  }
  if (!holes.empty()) {
    warnings.push_back(fmt::format(
        "Input has {} hole(s) in its walls, first at ({:.6g}). Each was closed with a flat face, "
        "which is a wall unless it lies in an end of the box or Ports names it.",
        holes.size(), fmt::join(holes[0], ", ")));
  }
}

}  // namespace elbm::vtk
