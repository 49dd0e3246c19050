// spartaEnd. An open end lies half a cell beyond the last centre. Density and temperature are
// extrapolated by their ratios, which keeps them positive: x_face = x_1 sqrt(x_1 / x_2), with 1 the
// last cell and 2 the one before it. The velocity is the last cell's.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include "dsmc/sparta/SpartaGas.h"
#include "dsmc/sparta/SpartaScript.h"
#include "problem/Assert.h"

namespace elbm::dsmc {
namespace {

/// The points along one axis of a face, between which SPARTA interpolates.
struct Points {
  std::vector<double> places;
  std::vector<Index> cells;  // whose state each has
};

/// The cells' centres, and a point beyond each edge, since SPARTA emits nothing outside the points.
Points pointsAlong(const Grid& grid, int axis) {
  constexpr Index kMost = 512;  // they share one line, of at most 16384 letters
  const Index last = grid.cells[axis] - 1;
  const Index count = std::min(last + 1, kMost);
  Points points = {{grid.centre(axis, -1)}, {0}};
  for (Index k = 0; k < count; ++k) {
    points.cells.push_back(k * last / std::max<Index>(count - 1, 1));
    points.places.push_back(grid.centre(axis, points.cells.back()));
  }
  points.cells.push_back(last);
  points.places.push_back(grid.centre(axis, last + 1));
  return points;
}

/// The seed's two outermost layers at one end.
struct End {
  Piece box;
  std::vector<SeedCell> cells;

  const SeedCell& at(const Cell& place) const { return cells[box.index(place)]; }
};

/// The cell of an end whose state a point has. SPARTA interpolates up to a wall, so a point in a
/// solid takes the gas beside it. Further from the gas, where it matters little, there is none.
std::optional<Cell> gasNear(const End& end, const Cell& cell) {
  constexpr int kSteps[9][2] = {{0, 0},   {-1, 0}, {1, 0},  {0, -1}, {0, 1},
                                {-1, -1}, {-1, 1}, {1, -1}, {1, 1}};
  for (const auto& step : kSteps) {
    const Cell near = {cell[0], std::clamp<Index>(cell[1] + step[0], 0, end.box.cells[1] - 1),
                       std::clamp<Index>(cell[2] + step[1], 0, end.box.cells[2] - 1)};
    if (end.at(near).isGas()) {
      return near;
    }
  }
  return std::nullopt;
}

bool vibrates(const Setup& setup) { return vibrationalDegrees(internalDegreesOf(setup)) > 0; }

std::string stateOn(const Setup& setup, const End& end, const BoxFace& face, Index j, Index k) {
  const Index low = end.box.first[0];
  const Index high = low + end.box.cells[0] - 1;
  const std::optional<Cell> place = gasNear(end, {face.high ? high : low, j, k});
  const auto internal = [&](double temperature) {
    const std::string once = fmt::format("{:.10g}", temperature);
    return vibrates(setup) ? once + " " + once : once;
  };
  if (!place) {
    const double pressure = face.high ? setup.outletPressure() : setup.inletPressure();
    return fmt::format("{:.10g} {:.10g} {} 0 0 0", pressure / (kBoltzmann * face.temperature),
                       face.temperature, internal(face.temperature));
  }
  const SeedCell& outer = end.at(*place);
  const SeedCell& next = end.at({face.high ? low : high, (*place)[1], (*place)[2]});
  const SeedCell& inner = next.isGas() ? next : outer;
  const auto onFace = [](double last, double before) { return last * std::sqrt(last / before); };
  return fmt::format("{:.10g} {:.10g} {} {:.7g}", onFace(outer.numberDensity, inner.numberDensity),
                     onFace(outer.temperature(setup.gas), inner.temperature(setup.gas)),
                     internal(onFace(outer.internalTemperature, inner.internalTemperature)),
                     fmt::join(outer.velocity, " "));
}

}  // namespace

std::string spartaEnd(const SeedField& field, const BoxFace& face) {
  const Grid& grid = field.flow.grid;
  ELBM_ASSERT(face.axis == 0);
  const Index layers = std::min<Index>(2, grid.cells[0]);
  const Piece box = {{face.high ? grid.cells[0] - layers : 0, 0, 0},
                     {layers, grid.cells[1], grid.cells[2]}};
  const End end = {box, field.fetch(box, {0, field.ranks.rank() == 0 ? box.size() : 0})};
  if (end.cells.empty()) {
    return "";
  }
  const bool flat = grid.dimension == 2;
  const Points ys = pointsAlong(grid, 1);
  const Points zs = flat ? Points{{0}, {0}} : pointsAlong(grid, 2);

  std::string text = face.name() + "\n";
  text += flat ? fmt::format("NI {}\n", ys.cells.size())
               : fmt::format("NIJ {} {}\n", ys.cells.size(), zs.cells.size());
  text += vibrates(field.flow.setup) ? "NV 7\nVALUES nrho temp trot tvib vx vy vz\n"
                                     : "NV 6\nVALUES nrho temp trot vx vy vz\n";
  text += fmt::format("IMESH {}\n", fmt::join(ys.places, " "));
  text += flat ? "\n" : fmt::format("JMESH {}\n\n", fmt::join(zs.places, " "));
  for (std::size_t j = 0; j < ys.cells.size(); ++j) {
    for (std::size_t k = 0; k < zs.cells.size(); ++k) {
      text += fmt::format("{}{} {}\n", j + 1, flat ? "" : fmt::format(" {}", k + 1),
                          stateOn(field.flow.setup, end, face, ys.cells[j], zs.cells[k]));
    }
  }
  return text + "\n";
}

}  // namespace elbm::dsmc
