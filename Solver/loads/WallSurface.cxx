#include "loads/WallSurface.h"

#include <Eigen/Geometry>
#include <unordered_map>

#include "geometry/Opening.h"
#include "geometry/Pooling.h"

namespace elbm {
namespace {

/// They spread a facet's value over about two cells to each side, as far as these from a step.
constexpr int kSurfacePasses = 16, kSurfaceReach = 4;
/// A smooth wall has over half of its staircase's area. Less is met only round a speck.
constexpr double kLeastShare = 0.1;

/// The corners of a facet, anticlockwise as the gas sees them.
std::vector<Cell> cornersOf(const WallLoad& load, int dimension) {
  Cell corner = load.cell;
  corner.at(load.axis) += (load.side + 1) / 2;
  std::vector<Cell> corners(dimension == 2 ? 2 : 4, corner);
  if (dimension == 2) {
    ++corners[(load.side > 0) == (load.axis == 0) ? 1 : 0].at(1 - load.axis);
    return corners;
  }
  const int first = (load.axis + (load.side > 0 ? 2 : 1)) % 3;
  const int second = 3 - load.axis - first;
  ++corners[1].at(first);
  ++corners[2].at(first);
  ++corners[2].at(second);
  ++corners[3].at(second);
  return corners;
}

/// The area times the direction into the wall.
Eigen::Vector3d areaVectorOf(const WallSurface& surface, std::size_t face, int dimension) {
  const std::size_t count = dimension == 2 ? 2 : 4;
  const auto at = [&](int k) {
    return Eigen::Vector3d(surface.points[surface.corners[count * face + k]].data());
  };
  return dimension == 2 ? Eigen::Vector3d((at(1) - at(0)).cross(Eigen::Vector3d::UnitZ()))
                        : Eigen::Vector3d((at(3) - at(1)).cross(at(2) - at(0)) / 2);
}

/// Gives each face its load, and an even part of what its body's faces then lack of the true sum.
void paint(const std::vector<WallLoad>& loads, const Eigen::MatrixX3d& drawn,
           const Eigen::MatrixX4d& values, double meanPressure, WallSurface& surface) {
  std::unordered_map<int, Eigen::Matrix<double, 1, 5>> lacks;  // and then the area
  for (Index k = 0; k < drawn.rows(); ++k) {
    const WallLoad& load = loads[k];
    auto& lack = lacks.try_emplace(load.body, Eigen::Matrix<double, 1, 5>::Zero()).first->second;
    lack.head<4>() +=
        Eigen::RowVector4d(load.force[0], load.force[1], load.force[2], load.heatFlow) -
        drawn.row(k).norm() * values.row(k);
    lack[4] += drawn.row(k).norm();
  }
  for (Index k = 0; k < drawn.rows(); ++k) {
    const auto& lack = lacks.at(loads[k].body);
    Eigen::RowVector4d load = values.row(k) + lack.head<4>() / lack[4];
    // On the faces as they are drawn, so that the mean pressure integrates to nothing over a body.
    load.head<3>() += meanPressure * drawn.row(k).normalized();
    surface.traction.push_back({load[0], load[1], load[2]});
    surface.heatFlux.push_back(load[3]);
    surface.area.push_back(drawn.row(k).norm());
  }
}

}  // namespace

WallSurface wallSurfaceOf(const Grid& grid, const std::vector<WallLoad>& loads,
                          double meanPressure) {
  const auto count = static_cast<Index>(loads.size());
  std::vector<Facet> facets;
  std::vector<double> areas;
  Eigen::MatrixXd values = Eigen::MatrixXd::Zero(count, 7);  // m, and then f
  Eigen::MatrixXd centres(count, 3);
  for (Index k = 0; k < count; ++k) {
    const WallLoad& load = loads[k];
    facets.push_back({load.cell, load.axis, load.side});
    areas.push_back(grid.cellVolume() / grid.spacing.at(load.axis));
    values(k, load.axis) = load.side;
    values.row(k).tail<4>() =
        Eigen::Vector4d(load.force[0], load.force[1], load.force[2], load.heatFlow) / areas[k];
    centres.row(k) = Eigen::Vector3d(centreOf(grid, facets[k]).data());
  }
  const Pooling pass = poolingPass(
      facets, areas, grid.dimension == 2 ? std::vector{0, 1} : std::vector{0, 1, 2}, kSurfaceReach,
      [](const Cell& cell) { return cell; }, grid.dimension == 2);
  const auto pooled = [&](Eigen::MatrixXd columns) {
    for (int k = 0; k < kSurfacePasses; ++k) {
      columns = pass * columns;
    }
    return columns;
  };
  values = pooled(values);
  const Eigen::VectorXd lengths = values.leftCols<3>().rowwise().norm().cwiseMax(kLeastShare);
  values = lengths.cwiseInverse().asDiagonal() * values;
  Eigen::MatrixXd standouts = centres - pooled(centres);
  standouts -= pooled(standouts);

  WallSurface surface;
  std::unordered_map<Index, Index> numbers;
  std::vector<Eigen::Vector4d> shifts;  // their sum, and their count
  const Grid lattice = {grid.dimension, {grid.cells[0] + 1, grid.cells[1] + 1, grid.cells[2] + 1}};
  for (Index k = 0; k < count; ++k) {
    const Eigen::Vector3d normal = values.row(k).head<3>();
    for (const Cell& corner : cornersOf(loads[k], grid.dimension)) {
      const Eigen::Vector3d point = Eigen::Matrix<Index, 3, 1>(corner.data())
                                        .cast<double>()
                                        .cwiseProduct(Eigen::Vector3d(grid.spacing.data()));
      const auto [entry, isNew] =
          numbers.try_emplace(lattice.index(corner), static_cast<Index>(shifts.size()));
      if (isNew) {
        surface.points.push_back({point[0], point[1], point[2]});
        shifts.emplace_back(Eigen::Vector4d::Zero());
      }
      surface.corners.push_back(entry->second);
      if (std::abs(normal[loads[k].axis]) < 1 - 1e-12) {
        const Eigen::Vector3d plane = centres.row(k) - standouts.row(k);
        shifts[entry->second].head<3>() += (plane - point).dot(normal) * normal;
      }
      ++shifts[entry->second][3];
    }
  }
  for (std::size_t k = 0; k < shifts.size(); ++k) {
    for (int a = 0; a < grid.dimension; ++a) {
      surface.points[k][a] += shifts[k][a] / shifts[k][3];
    }
  }
  Eigen::MatrixX3d drawn(count, 3);
  for (Index k = 0; k < count; ++k) {
    drawn.row(k) = areaVectorOf(surface, k, grid.dimension);
  }
  const Eigen::VectorXd shares =
      pooled(drawn.rowwise().norm().cwiseQuotient(Eigen::VectorXd::Map(areas.data(), count)));
  for (Index k = 0; k < count; ++k) {
    const Eigen::RowVector3d normal = values.row(k).head<3>();
    const Eigen::RowVector3d pressing = values.row(k).segment<3>(3).dot(normal) * normal;
    values.row(k).segment<3>(3) -= pressing;
    values.row(k).tail<4>() *= lengths[k] / std::max(shares[k], kLeastShare);
    values.row(k).segment<3>(3) += pressing;
  }
  paint(loads, drawn, values.rightCols<4>(), meanPressure, surface);
  for (Vector3& point : surface.points) {
    Eigen::Vector3d::Map(point.data()) += Eigen::Vector3d(grid.origin.data());
  }
  return surface;
}

}  // namespace elbm
