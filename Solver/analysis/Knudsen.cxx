//   lambda = mu(T) v0 / p,   local Kn = lambda / gap,
//   gradient Kn = lambda max(|grad rho| / rho, |grad T| / T, |grad u| / max(|u|, a))
//
// v0 = sqrt(2 R T), a is the speed of sound, and |grad u| the root of the sum of its nine squares.
// The last is the gradient-length Knudsen number of Boyd, Chen and Candler, Phys. Fluids 7, 210.
#include "analysis/Knudsen.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "analysis/LocalGap.h"
#include "geometry/Turn.h"
#include "system/Memory.h"
#include "system/Pieces.h"

namespace elbm {
namespace {

/// The norm of a field's gradient, by central differences that turn one-sided at the gas's edge.
double gradientNorm(const Flow& flow, const double* field, int components, Index cell) {
  const Grid& grid = flow.grid;
  const Piece box = {{}, flow.piece.cells};
  const Cell here = box.cell(cell);
  double square = 0;
  Index stride = 1;
  for (int axis = 0; axis < grid.dimension; stride *= box.cells[axis++]) {
    const Index back = here[axis] > 0 && flow.isGas(cell - stride) ? 1 : 0;
    const Index forth = here[axis] + 1 < box.cells[axis] && flow.isGas(cell + stride) ? 1 : 0;
    for (int k = 0; back + forth > 0 && k < components; ++k) {
      const double slope = (field[components * (cell + forth * stride) + k] -
                            field[components * (cell - back * stride) + k]) /
                           (static_cast<double>(back + forth) * grid.spacing[axis]);
      square += slope * slope;
    }
  }
  return std::sqrt(square);
}

Rarefaction rarefactionAt(const Flow& flow, Index cell, double gap) {
  if (!flow.isGas(cell)) {
    return {};
  }
  const Gas& gas = flow.setup.gas;
  const double temperature = flow.temperature[cell];
  const double path = gas.meanFreePath(flow.pressure[cell], temperature);
  const double* u = flow.velocity + 3 * cell;
  const double speed = std::max(std::hypot(u[0], u[1], u[2]), gas.soundSpeed(temperature));
  const double steepest = std::max({gradientNorm(flow, flow.density, 1, cell) / flow.density[cell],
                                    gradientNorm(flow, flow.temperature, 1, cell) / temperature,
                                    gradientNorm(flow, flow.velocity, 3, cell) / speed});
  return {path, path / gap, path * steepest};
}

/// The local gap of each cell of the piece. Every rank gets the whole mask for it.
std::vector<double> gapsOf(const Flow& flow, Ranks& ranks) {
  requireMemory(static_cast<double>(flow.grid.size()),
                fmt::format("The solids of Input's {} cells", flow.grid.size()), kFewerCells,
                ranks);
  std::vector<unsigned char> solid =
      Fetch(flow.owned, Piece::whole(flow.grid), ranks).array(flow.solid, flow.piece);
  const int axis = flow.setup.axis;
  const Piece piece = {turned(flow.piece.first, axis), turned(flow.piece.cells, axis)};
  turnField(solid, flow.grid.cells, axis);
  Mask mask{turned(flow.grid, axis), solid.data(), flow.setup.open(), flow.setup.sides};
  if (flow.setup.ported && flow.ports != nullptr) {
    std::array<bool, 6>& faces = mask.portFaces.emplace();
    for (const PortFlow& port : *flow.ports) {
      for (int face = 0; face < 6; ++face) {
        faces[face] = faces[face] || port.normal[face / 2] == face % 2 * 2 - 1;
      }
    }
  }
  std::vector<double> gaps = localGaps(mask, piece, ranks);
  turnField(gaps, piece.cells, axis);
  return gaps;
}

/// The flow with one more layer of cells, which `copies` holds, wherever the grid has one.
Flow withNeighbours(const Flow& flow, Ranks& ranks, Fields& copies) {
  Flow wider = flow;
  wider.piece = grown(flow.piece, 1, Piece::whole(flow.grid));
  if (ranks.greatest(wider.piece == flow.piece ? 0 : 1) == 0) {
    return flow;
  }
  requireMemory(static_cast<double>(wider.piece.size()) * (6 * sizeof(double) + 1),
                fmt::format("The gradients in Input's {} cells", flow.grid.size()), kFewerCells,
                ranks);
  const Fetch fetch(flow.owned, wider.piece, ranks);
  const auto widen = [&](auto*& values, auto& copy, int components) {
    copy = fetch.array(values, flow.piece, components);
    values = copy.data();
  };
  widen(wider.density, copies.density, 1);
  widen(wider.velocity, copies.velocity, 3);
  widen(wider.pressure, copies.pressure, 1);
  widen(wider.temperature, copies.temperature, 1);
  widen(wider.solid, copies.solid, 1);
  wider.pressureTensor = nullptr;
  return wider;
}

}  // namespace

Regime regimeOf(double knudsen) {
  constexpr std::array kBounds = {0.001, 0.1, 10.0};
  // The margin keeps a case that was set up on a boundary from being speckled by rounding.
  const auto* const passed = std::upper_bound(kBounds.begin(), kBounds.end(), knudsen * (1 + 1e-9));
  return static_cast<Regime>(passed - kBounds.begin());
}

void findRarefaction(const Flow& flow, Ranks& ranks,
                     const std::function<void(Index, const Rarefaction&)>& store) {
  const std::vector<double> gaps =
      flow.setup.shape == Shape::Input ? gapsOf(flow, ranks) : std::vector<double>();
  Fields copies;
  const Flow wider = withNeighbours(flow, ranks, copies);
  tbb::parallel_for(Index{0}, flow.piece.size(), [&](Index cell) {
    store(cell, rarefactionAt(wider, wider.piece.index(flow.piece.cell(cell)),
                              gaps.empty() ? flow.setup.referenceLength : gaps[cell]));
  });
}

}  // namespace elbm
