// rimsOf and mendSeams. The ends of open edges that nearly meet are welded, and an open edge that
// passes by the end of another is split there. The reach grows in steps, so that a fine mesh with
// finer cracks is closed before its own edges could be welded away.
#include <vtkIdList.h>
#include <vtkLine.h>
#include <vtkMath.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkStaticPointLocator.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

#include "import/Rims.h"

namespace elbm::vtk {
namespace {

/// The ends of the open edges.
class RimPoints {
public:
  RimPoints(const Triangles& surface, const std::vector<Rim>& rims) {
    for (const Rim& rim : rims) {
      ids_.insert(ids_.end(), {rim.from, rim.to});
    }
    std::sort(ids_.begin(), ids_.end());
    ids_.erase(std::unique(ids_.begin(), ids_.end()), ids_.end());
    vtkNew<vtkPoints> points;
    points->SetDataTypeToDouble();
    for (const Index id : ids_) {
      points->InsertNextPoint(surface.points[id].data());
    }
    cloud_->SetPoints(points);
    locator_->SetDataSet(cloud_);
    locator_->BuildLocator();
  }

  const std::vector<Index>& all() const { return ids_; }

  std::vector<Index> near(const Vector3& point, double reach) const {
    locator_->FindPointsWithinRadius(reach, point.data(), found_);
    std::vector<Index> ids;
    for (const vtkIdType each : *found_) {
      ids.push_back(ids_[each]);
    }
    return ids;
  }

private:
  std::vector<Index> ids_;
  vtkNew<vtkPolyData> cloud_;
  vtkNew<vtkStaticPointLocator> locator_;
  vtkNew<vtkIdList> found_;
};

/// Returns whether it has changed anything.
bool weld(Triangles& surface, const std::vector<Rim>& rims, double reach) {
  const RimPoints ends(surface, rims);
  std::vector<Index> weldedTo(surface.points.size());
  std::iota(weldedTo.begin(), weldedTo.end(), 0);
  bool changed = false;
  for (const Index id : ends.all()) {
    if (weldedTo[id] != id) {
      continue;
    }
    for (const Index other : ends.near(surface.points[id], reach)) {
      if (other > id && weldedTo[other] == other) {
        weldedTo[other] = id;
        changed = true;
      }
    }
  }
  for (auto& triangle : surface.corners) {
    triangle = {weldedTo[triangle[0]], weldedTo[triangle[1]], weldedTo[triangle[2]]};
  }
  const auto collapsed = [](const auto& c) { return c[0] == c[1] || c[1] == c[2] || c[2] == c[0]; };
  surface.corners.erase(std::remove_if(surface.corners.begin(), surface.corners.end(), collapsed),
                        surface.corners.end());
  return changed;
}

/// The points that an edge passes, in order and with its own ends.
std::vector<Index> stationsOf(const Triangles& surface, const Rim& rim, const RimPoints& ends,
                              double reach) {
  const Vector3& from = surface.points[rim.from];
  const Vector3& to = surface.points[rim.to];
  const auto& own = surface.corners[rim.triangle];
  const Vector3 middle = {(from[0] + to[0]) / 2, (from[1] + to[1]) / 2, (from[2] + to[2]) / 2};
  std::map<double, Index> along = {{0, rim.from}, {1, rim.to}};
  const double length = std::sqrt(vtkMath::Distance2BetweenPoints(from.data(), to.data()));
  for (const Index id : ends.near(middle, length / 2 + reach)) {
    double share = 0;
    Vector3 nearest;
    const double square = vtkLine::DistanceToLine(surface.points[id].data(), from.data(), to.data(),
                                                  share, nearest.data());
    if (square < reach * reach && share > 0 && share < 1 &&
        std::count(own.begin(), own.end(), id) == 0) {
      along.emplace(share, id);
    }
  }
  std::vector<Index> stations;
  stations.reserve(along.size());
  for (const auto& station : along) {
    stations.push_back(station.second);
  }
  return stations;
}

/// Returns whether it has changed anything.
bool splitAtJunctions(Triangles& surface, const std::vector<Rim>& rims, double reach) {
  const RimPoints ends(surface, rims);
  std::vector<std::vector<Index>> stations;
  stations.reserve(rims.size());
  for (const Rim& rim : rims) {
    stations.push_back(stationsOf(surface, rim, ends, reach));
  }
  std::map<Index, std::vector<Index>> pieces;  // of each triangle that has been split
  for (std::size_t i = 0; i < rims.size(); ++i) {
    const Rim& rim = rims[i];
    if (!rim.open || stations[i].size() == 2) {
      continue;
    }
    std::vector<Index>& own = pieces.try_emplace(rim.triangle, 1, rim.triangle).first->second;
    const auto piece = std::find_if(own.begin(), own.end(), [&](Index triangle) {
      const auto& c = surface.corners[triangle];
      return std::count(c.begin(), c.end(), rim.from) + std::count(c.begin(), c.end(), rim.to) == 2;
    });
    if (piece == own.end()) {
      continue;
    }
    auto& corners = surface.corners[*piece];
    const Index apex = corners[0] + corners[1] + corners[2] - rim.from - rim.to;
    corners = {stations[i][0], stations[i][1], apex};
    for (std::size_t k = 2; k < stations[i].size(); ++k) {
      own.push_back(static_cast<Index>(surface.corners.size()));
      surface.corners.push_back({stations[i][k - 1], stations[i][k], apex});
    }
  }
  return !pieces.empty();
}

}  // namespace

std::vector<Rim> rimsOf(const Triangles& surface) {
  std::vector<std::array<Index, 4>> edges;  // its ends in order, the triangle and the corner
  edges.reserve(3 * surface.corners.size());
  for (Index triangle = 0; triangle < static_cast<Index>(surface.corners.size()); ++triangle) {
    const auto& corners = surface.corners[triangle];
    for (Index i = 0; i < 3; ++i) {
      const auto [low, high] = std::minmax(corners[i], corners[(i + 1) % 3]);
      if (low != high) {
        edges.push_back({low, high, triangle, i});
      }
    }
  }
  const auto before = [](const auto& a, const auto& b) {
    return std::tie(a[0], a[1]) < std::tie(b[0], b[1]);
  };
  std::sort(edges.begin(), edges.end(), before);
  std::vector<Rim> rims;
  for (auto edge = edges.begin(); edge != edges.end();) {
    const auto next = std::find_if(edge, edges.end(), [&](auto& e) { return before(*edge, e); });
    if ((next - edge) % 2 != 0) {
      const auto& corners = surface.corners[(*edge)[2]];
      rims.push_back(
          {corners[(*edge)[3]], corners[((*edge)[3] + 1) % 3], (*edge)[2], next - edge == 1});
    }
    edge = next;
  }
  return rims;
}

std::vector<Rim> mendSeams(Triangles& surface, double cell) {
  std::vector<Rim> rims = rimsOf(surface);
  // In cells. The last is a tenth of the error that the cells' own steps make in a wall's place.
  for (const double reach : {1e-4, 1e-3, 1e-2, 5e-2}) {
    for (const auto mend : {weld, splitAtJunctions}) {
      if (!rims.empty() && mend(surface, rims, reach * cell)) {
        rims = rimsOf(surface);
      }
    }
  }
  return rims;
}

}  // namespace elbm::vtk
