// spartaEnd. An open end lies half a cell beyond the last centre, and feeds the gas of Inflow.h.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "dsmc/plan/Inflow.h"
#include "dsmc/sparta/SpartaGas.h"
#include "dsmc/sparta/SpartaScript.h"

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
  std::array<int, 2> across;  // the axes along it, in order

  const SeedCell& at(const Cell& place) const { return cells[box.index(place)]; }
};

/// The cell of an end whose state a point has. SPARTA interpolates up to a wall, so a point in a
/// solid takes the gas beside it. Further from the gas, where it matters little, there is none.
std::optional<Cell> gasNear(const End& end, const Cell& cell) {
  constexpr int kSteps[9][2] = {{0, 0},   {-1, 0}, {1, 0},  {0, -1}, {0, 1},
                                {-1, -1}, {-1, 1}, {1, -1}, {1, 1}};
  for (const auto& step : kSteps) {
    Cell near = cell;
    for (int k = 0; k < 2; ++k) {
      const int axis = end.across[k];
      near[axis] = std::clamp<Index>(cell[axis] + step[k], 0, end.box.cells[axis] - 1);
    }
    if (end.at(near).isGas()) {
      return near;
    }
  }
  return std::nullopt;
}

bool vibrates(const Setup& setup) { return vibrationalDegrees(internalDegreesOf(setup)) > 0; }

std::string stateOn(const SeedField& field, const End& end, const BoxFace& face, Index j, Index k) {
  const Index low = end.box.first[face.axis];
  const Index high = low + end.box.cells[face.axis] - 1;
  Cell cell{};
  cell[face.axis] = face.high ? high : low;
  cell[end.across[0]] = j;
  cell[end.across[1]] = k;
  Inflow gas = {
      face.pressure / (kBoltzmann * face.temperature), face.temperature, {}, face.temperature};
  if (const std::optional<Cell> place = gasNear(end, cell)) {
    Cell before = *place;
    before[face.axis] = face.high ? low : high;
    Vector3 normal{};
    normal[face.axis] = face.high ? -1 : 1;
    gas = inflowBeyond(field, end.at(*place), end.at(before), 0.5, normal);
  }
  const std::string internal = fmt::format("{:.10g}", gas.internalTemperature);
  return fmt::format("{:.10g} {:.10g} {} {:.7g}", gas.numberDensity, gas.temperature,
                     vibrates(field.flow.setup) ? internal + " " + internal : internal,
                     fmt::join(gas.velocity, " "));
}

}  // namespace

std::string spartaEnd(const SeedField& field, const BoxFace& face) {
  const Grid& grid = field.flow.grid;
  Piece box = Piece::whole(grid);
  box.cells[face.axis] = std::min<Index>(2, grid.cells[face.axis]);
  box.first[face.axis] = face.high ? grid.cells[face.axis] - box.cells[face.axis] : 0;
  const End end = {box,
                   field.fetch(box, {0, field.ranks.rank() == 0 ? box.size() : 0}),
                   {face.axis == 0 ? 1 : 0, face.axis == 2 ? 1 : 2}};
  if (end.cells.empty()) {
    return "";
  }
  const bool flat = grid.dimension == 2;
  const Points ys = pointsAlong(grid, end.across[0]);
  const Points zs = flat ? Points{{0}, {0}} : pointsAlong(grid, end.across[1]);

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
                          stateOn(field, end, face, ys.cells[j], zs.cells[k]));
    }
  }
  return text + "\n";
}

}  // namespace elbm::dsmc
