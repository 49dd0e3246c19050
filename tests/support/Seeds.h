// Made-up flows for the tests and the benchmark of the DSMC export.
#pragma once

#include <algorithm>
#include <random>

#include "problem/Solution.h"

namespace elbm::test {

/// Argon at rest between walls 1 um apart, at that Knudsen number and in cubic cells.
inline Solution gasAtRest(const Cell& cells, double knudsen) {
  Solution gas;
  const double edge = 1e-6 / static_cast<double>(cells[1]);
  const bool flat = cells[2] == 1;
  gas.grid = {flat ? 2 : 3, cells, {edge, edge, flat ? 1 : edge}};
  gas.piece = Piece::whole(gas.grid);
  Setup& setup = gas.setup;
  setup.temperature = 300;
  setup.shape = flat ? Shape::Channel : Shape::Duct;
  setup.drive = Drive::Wall;
  setup.ends = Ends::Periodic;
  setup.referenceLength = 1e-6;
  setup.meanPressure = setup.viscosity() * setup.thermalSpeed() / (knudsen * 1e-6);
  setup.size = {gas.grid.extent(0), gas.grid.extent(1), gas.grid.extent(2)};
  Fields& fields = gas.fields = Fields(gas.grid.size(), /*thermal=*/false);
  for (Index cell = 0; cell < gas.grid.size(); ++cell) {
    fields.density[cell] = setup.meanDensity();
    fields.pressure[cell] = setup.meanPressure;
    fields.temperature[cell] = setup.temperature;
    std::fill_n(&fields.pressureTensor[6 * cell], 3, setup.meanPressure);
  }
  return gas;
}

/// A 2D or 3D field with unequal spacing, in which every cell differs in everything.
inline Solution randomGas(std::mt19937& random, double solidShare) {
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  const auto count = [&] { return static_cast<Index>(between(2, 7)); };
  Solution gas = gasAtRest({count(), count(), between(0, 1) < 0.5 ? 1 : count()}, 0.5);
  gas.setup.gas = tabulatedGas(static_cast<GasKind>(random() % 10));
  for (int axis = 0; axis < gas.grid.dimension; ++axis) {
    gas.grid.spacing[axis] *= between(0.3, 3);
    gas.grid.origin[axis] = between(-1e-5, 1e-5);
    gas.setup.size[axis] = gas.grid.extent(axis);
  }
  Fields& fields = gas.fields;
  for (Index cell = 0; cell < gas.grid.size(); ++cell) {
    fields.solid[cell] = cell != 1 && between(0, 1) < solidShare ? 1 : 0;
    const double pressure = fields.pressure[cell] *= between(0.7, 1.4);
    fields.temperature[cell] *= between(0.8, 1.25);
    fields.density[cell] = pressure / (gas.setup.gas.gasConstant() * fields.temperature[cell]);
    double* tensor = &fields.pressureTensor[6 * cell];
    for (int k = 0; k < 3; ++k) {
      fields.velocity[3 * cell + k] = between(-50, 50);
      tensor[3 + k] = between(-0.2, 0.2) * pressure;
    }
    tensor[XX] = between(0.8, 1.2) * pressure;
    tensor[YY] = between(0.8, 1.2) * pressure;
    tensor[ZZ] = 3 * pressure - tensor[XX] - tensor[YY];
  }
  return gas;
}

}  // namespace elbm::test
