#include "dsmc/SpartaEnds.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace elbm::dsmc {
namespace {

/// The points along one axis of a face, between which SPARTA interpolates.
struct Points {
  std::vector<double> places;
  std::vector<Index> cells;  // whose state each has

  void add(double place, Index cell) {
    places.push_back(place);
    cells.push_back(cell);
  }
};

/// The cells' centres, and a point beyond each edge, since SPARTA emits nothing outside the points.
Points pointsAlong(const Grid& grid, int axis) {
  constexpr Index kMost = 512;  // they share one line, of at most 16384 letters
  const Index last = grid.cells[axis] - 1;
  const Index count = std::min(last + 1, kMost);
  Points points;
  points.add(grid.centre(axis, -1), 0);
  for (Index k = 0; k < count; ++k) {
    const Index cell = k * last / std::max<Index>(count - 1, 1);
    points.add(grid.centre(axis, cell), cell);
  }
  points.add(grid.centre(axis, last + 1), last);
  return points;
}

/// The cell of an end whose state a point has. SPARTA interpolates up to a wall, so a point in a
/// solid takes the gas beside it. Further from the gas, where it matters little, this is -1.
Index gasNear(const Flow& flow, const Cell& cell) {
  constexpr int kSteps[9][2] = {{0, 0},   {-1, 0}, {1, 0},  {0, -1}, {0, 1},
                                {-1, -1}, {-1, 1}, {1, -1}, {1, 1}};
  const Grid& grid = flow.grid;
  for (const auto& step : kSteps) {
    const Index near =
        grid.index({cell[0], std::clamp<Index>(cell[1] + step[0], 0, grid.cells[1] - 1),
                    std::clamp<Index>(cell[2] + step[1], 0, grid.cells[2] - 1)});
    if (flow.isGas(near)) {
      return near;
    }
  }
  return -1;
}

std::string stateOn(const SeedField& field, const Face& face, Index j, Index k) {
  const Flow& flow = field.flow;
  const Index last = flow.grid.cells[0] - 1;
  const Index outer = gasNear(flow, {face.high ? last : 0, j, k});
  if (outer < 0) {
    const double pressure = face.high ? flow.setup.outletPressure() : flow.setup.inletPressure();
    return fmt::format("{0:.10g} {1:.10g} {1:.10g} 0 0 0",
                       pressure / (kBoltzmann * face.temperature), face.temperature);
  }
  const Index next = outer + std::min<Index>(last, 1) * (face.high ? -1 : 1);
  const Index inner = flow.isGas(next) ? next : outer;
  // The face lies half a cell beyond the centre. Going by ratios keeps the values positive.
  const auto onFace = [&](auto valueAt) {
    return (field.*valueAt)(outer)*std::sqrt((field.*valueAt)(outer) / (field.*valueAt)(inner));
  };
  const double temperature = onFace(&SeedField::temperatureAt);
  const double* u = field.flow.velocity + 3 * outer;
  return fmt::format("{0:.10g} {1:.10g} {1:.10g} {2:.7g}", onFace(&SeedField::numberDensityAt),
                     temperature, fmt::join(u, u + 3, " "));
}

}  // namespace

std::string spartaEnd(const SeedField& field, const Face& face) {
  const Grid& grid = field.flow.grid;
  const bool flat = grid.dimension == 2;
  const Points ys = pointsAlong(grid, 1);
  const Points zs = flat ? Points{{0}, {0}} : pointsAlong(grid, 2);

  std::string text = face.name() + "\n";
  text += flat ? fmt::format("NI {}\n", ys.cells.size())
               : fmt::format("NIJ {} {}\n", ys.cells.size(), zs.cells.size());
  text +=
      fmt::format("NV 6\nVALUES nrho temp trot vx vy vz\nIMESH {}\n", fmt::join(ys.places, " "));
  text += flat ? "\n" : fmt::format("JMESH {}\n\n", fmt::join(zs.places, " "));
  for (std::size_t j = 0; j < ys.cells.size(); ++j) {
    for (std::size_t k = 0; k < zs.cells.size(); ++k) {
      text += fmt::format("{}{} {}\n", j + 1, flat ? "" : fmt::format(" {}", k + 1),
                          stateOn(field, face, ys.cells[j], zs.cells[k]));
    }
  }
  return text + "\n";
}

}  // namespace elbm::dsmc
