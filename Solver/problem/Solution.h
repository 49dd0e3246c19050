#pragma once

#include <string>
#include <vector>

#include "problem/Setup.h"

namespace elbm {

/// The components of a symmetric tensor, in VTK's order, and the pair of axes of each.
enum TensorComponent { XX, YY, ZZ, XY, YZ, XZ };
inline constexpr std::array<std::array<int, 2>, 6> kTensorAxes = {
    {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}}};

/// A flow field that something else owns: a Solution, or an image in ParaView.
struct Flow {
  Setup setup;
  Grid grid;
  const double* density = nullptr;
  const double* velocity = nullptr;  // 3 a cell
  const double* pressure = nullptr;
  const double* temperature = nullptr;
  const double* pressureTensor = nullptr;  // 6 a cell
  const unsigned char* solid = nullptr;

  bool isGas(Index cell) const { return solid[cell] == 0; }
};

/// The cell arrays of a result, in SI.
struct Fields {
  std::vector<double> density, velocity, pressure, temperature, pressureTensor;
  std::vector<unsigned char> solid;

  static constexpr double kBytesPerCell = 12 * sizeof(double) + 1;

  Fields() = default;
  explicit Fields(Index cells)
      : density(cells),
        velocity(3 * cells),
        pressure(cells),
        temperature(cells),
        pressureTensor(6 * cells),
        solid(cells) {}
};

/// How a run ended.
struct Outcome {
  bool converged = false;
  Index steps = 0;
  double residual = 1;  // the estimated relative distance from the steady state
};

struct Solution {
  Setup setup;
  Grid grid;
  Fields fields;
  Model model = Model::ELBGK;  // the one used: never Automatic
  Outcome outcome;
  std::vector<std::string> warnings;

  Flow flow() const {
    return {setup,
            grid,
            fields.density.data(),
            fields.velocity.data(),
            fields.pressure.data(),
            fields.temperature.data(),
            fields.pressureTensor.data(),
            fields.solid.data()};
  }
};

}  // namespace elbm
