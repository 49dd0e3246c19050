#include "analysis/Knudsen.h"

#include <algorithm>
#include <cmath>

#include "analysis/LocalGap.h"

namespace elbm {
namespace {

/// The norm of a field's gradient, by central differences that turn one-sided at the gas's edge.
double gradientNorm(const Flow& flow, const double* field, int components, Index cell) {
  const Grid& grid = flow.grid;
  const Cell here = grid.cell(cell);
  double square = 0;
  Index stride = 1;
  for (int axis = 0; axis < grid.dimension; stride *= grid.cells[axis++]) {
    const Index back = here[axis] > 0 && flow.isGas(cell - stride) ? 1 : 0;
    const Index forth = here[axis] + 1 < grid.cells[axis] && flow.isGas(cell + stride) ? 1 : 0;
    for (int k = 0; back + forth > 0 && k < components; ++k) {
      const double slope = (field[components * (cell + forth * stride) + k] -
                            field[components * (cell - back * stride) + k]) /
                           (static_cast<double>(back + forth) * grid.spacing[axis]);
      square += slope * slope;
    }
  }
  return std::sqrt(square);
}

}  // namespace

Regime regimeOf(double knudsen) {
  // The margin keeps a case that was set up on a boundary from being speckled by rounding.
  knudsen *= 1 + 1e-9;
  if (knudsen < 0.001) {
    return Regime::Continuum;
  }
  if (knudsen < 0.1) {
    return Regime::Slip;
  }
  return knudsen < 10 ? Regime::Transition : Regime::FreeMolecular;
}

std::vector<double> gapsOf(const Flow& flow) {
  const Setup& setup = flow.setup;
  return setup.shape == Shape::Input ? localGaps({flow.grid, flow.solid, setup.open(), setup.sides})
                                     : std::vector<double>(flow.grid.size(), setup.referenceLength);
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

}  // namespace elbm
