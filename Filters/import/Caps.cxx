// Triangles that share edges and lie in one plane make a face. It is a cap if the surface turns
// sharply along nearly all of its rim, which the strips that a tube is meshed with do not. No
// triangle's orientation is trusted.
#include "import/Caps.h"

#include <vtkIdList.h>
#include <vtkMath.h>
#include <vtkNew.h>

#include <algorithm>
#include <cmath>

namespace elbm::vtk {
namespace {

/// A corner is in a face's plane if it is within this share of a cell of it.
constexpr double kFlatWithin = 0.02;
/// The cosines of 2 and of 35 degrees: a triangle's tilt within a face, and the least turn at a
/// rim.
constexpr double kCoplanar = 0.9994, kSharp = 0.819;
/// The share of the rim that must be sharp, and the least area in cells.
constexpr double kSharpRim = 0.9, kLeastCapCells = 1.5;

using Corners = std::array<Vector3, 3>;

Vector3 spanOf(const Vector3& from, const Vector3& to) {
  return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

class FaceFinder {
public:
  FaceFinder(vtkPolyData* surface, double cell) : cell_(cell) {
    vtkNew<vtkIdList> ids;
    for (vtkIdType id = 0; id < surface->GetNumberOfCells(); ++id) {
      surface->GetCellPoints(id, ids);
      if (ids->GetNumberOfIds() != 3) {
        continue;
      }
      Sheet& sheet = sheets_.emplace_back();
      for (int k = 0; k < 3; ++k) {
        surface->GetPoint(ids->GetId(k), sheet.corners[k].data());
        const vtkIdType from = ids->GetId(k);
        const vtkIdType to = ids->GetId((k + 1) % 3);
        sheet.edges[k] = {std::min(from, to), std::max(from, to)};
        sides_.emplace_back(sheet.edges[k], sheets_.size() - 1);
      }
      vtkMath::Cross(spanOf(sheet.corners[0], sheet.corners[1]).data(),
                     spanOf(sheet.corners[0], sheet.corners[2]).data(), sheet.normal.data());
      sheet.area = vtkMath::Normalize(sheet.normal.data()) / 2;
    }
    std::sort(sides_.begin(), sides_.end());
  }

  std::vector<Cap> caps() {
    // A large triangle gives its face the truest plane.
    std::vector<std::size_t> order(sheets_.size());
    for (std::size_t k = 0; k < order.size(); ++k) {
      order[k] = k;
    }
    std::stable_sort(order.begin(), order.end(),
                     [&](auto a, auto b) { return sheets_[a].area > sheets_[b].area; });
    std::vector<Cap> found;
    for (const std::size_t seed : order) {
      if (!sheets_[seed].taken && sheets_[seed].area > 0) {
        addCap(seed, found);
      }
    }
    return found;
  }

private:
  using Edge = std::pair<vtkIdType, vtkIdType>;
  struct Sheet {
    Corners corners{};
    std::array<Edge, 3> edges{};
    Vector3 normal{};
    double area = 0;
    bool taken = false;
  };
  /// Lengths of a face's rim: all of it, where it is sharp, and where the surface turns to the side
  /// of the face's normal.
  struct Rim {
    double length = 0, sharp = 0, raised = 0;
  };

  /// The height of the triangle's farthest corner above the seed's plane.
  static double heightOf(const Sheet& sheet, const Sheet& seed) {
    double farthest = 0;
    for (const Vector3& corner : sheet.corners) {
      const double height =
          vtkMath::Dot(spanOf(seed.corners[0], corner).data(), seed.normal.data());
      farthest = std::abs(height) > std::abs(farthest) ? height : farthest;
    }
    return farthest;
  }

  /// Adds to the face, or to its rim, the triangles beyond an edge of one of its own.
  void cross(std::size_t own, int k, const Sheet& seed, std::vector<std::size_t>& face, Rim& rim) {
    const Sheet& sheet = sheets_[own];
    for (auto side = std::lower_bound(sides_.begin(), sides_.end(),
                                      std::pair(sheet.edges[k], std::size_t{0}));
         side != sides_.end() && side->first == sheet.edges[k]; ++side) {
      Sheet& other = sheets_[side->second];
      const double cosine = std::abs(vtkMath::Dot(other.normal.data(), seed.normal.data()));
      const double height = heightOf(other, seed);
      const bool sliver = other.area < kFlatWithin * kFlatWithin * cell_ * cell_;
      if (std::abs(height) < kFlatWithin * cell_ && (cosine > kCoplanar || sliver)) {
        if (!other.taken) {
          other.taken = true;
          face.push_back(side->second);
        }
        continue;
      }
      const double length =
          vtkMath::Norm(spanOf(sheet.corners[k], sheet.corners[(k + 1) % 3]).data());
      rim.length += length;
      rim.sharp += cosine < kSharp ? length : 0;
      rim.raised += height > 0 ? length : 0;
    }
  }

  void addCap(std::size_t first, std::vector<Cap>& found) {
    const Sheet& seed = sheets_[first];
    sheets_[first].taken = true;
    std::vector<std::size_t> face = {first};
    Rim rim;
    double area = 0;
    for (std::size_t next = 0; next < face.size(); ++next) {
      area += sheets_[face[next]].area;
      for (int k = 0; k < 3; ++k) {
        cross(face[next], k, seed, face, rim);
      }
    }
    if (area < kLeastCapCells * cell_ * cell_ || rim.sharp < kSharpRim * rim.length) {
      return;
    }
    Cap& cap = found.emplace_back();
    const double sense = 2 * rim.raised > rim.length ? -1 : 1;  // away from the walls at its rim
    cap.normal = {sense * seed.normal[0], sense * seed.normal[1], sense * seed.normal[2]};
    cap.convex = std::min(rim.raised, rim.length - rim.raised) < (1 - kSharpRim) * rim.length;
    for (const std::size_t member : face) {
      cap.triangles.push_back(sheets_[member].corners);
    }
  }

  double cell_;
  std::vector<Sheet> sheets_;
  std::vector<std::pair<Edge, std::size_t>> sides_;
};

}  // namespace

std::vector<Cap> capsOf(vtkPolyData* surface, const Grid& grid, double scale) {
  std::vector<Cap> caps = FaceFinder(surface, grid.spacing[1]).caps();
  for (Cap& cap : caps) {
    for (Corners& corners : cap.triangles) {
      for (Vector3& corner : corners) {
        for (int axis = 0; axis < 3; ++axis) {
          corner[axis] = (corner[axis] - grid.origin[axis]) * scale;
        }
      }
    }
  }
  return caps;
}

}  // namespace elbm::vtk
