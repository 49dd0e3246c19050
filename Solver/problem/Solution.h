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
  std::vector<double> heatFlux;  // empty from an isothermal model
  std::vector<unsigned char> solid;

  Fields() = default;
  Fields(Index cells, bool thermal);

  static constexpr double bytesPerCell(bool thermal) {
    return (thermal ? 15 : 12) * sizeof(double) + 1;
  }

  /// Whether all is finite, and density and temperature are positive.
  bool physical() const;
  /// Scales the amount of gas in every cell alike.
  void scaleToMeanDensity(double mean);
};

/// How a run ended.
struct Outcome {
  bool converged = false;
  Index steps = 0;
  double residual = 1;  // the estimated relative distance from the steady state
  double time = 0;      // s; that Run = Steps has covered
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
