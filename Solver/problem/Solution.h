#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "problem/Setup.h"

namespace elbm {

/// The components of a symmetric tensor, in VTK's order, and the pair of axes of each.
enum TensorComponent { XX, YY, ZZ, XY, YZ, XZ };
inline constexpr std::array<std::array<int, 2>, 6> kTensorAxes = {
    {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}}};

struct Flow;
class Ranks;

/// The cell arrays of a result, in SI.
struct Fields {
  std::vector<double> density, velocity, pressure, temperature, pressureTensor;
  std::vector<double> heatFlux;  // empty from an isothermal model
  std::vector<unsigned char> solid;
  /// Empty unless the molecules carry internal energy. `temperature` is that of their motion.
  std::vector<double> internalTemperature{};

  Fields() = default;
  Fields(Index cells, bool thermal);

  static constexpr double bytesPerCell(bool thermal) {
    return (thermal ? 15 : 12) * sizeof(double) + 1;
  }

  /// Whether all is finite, and density and temperature are positive.
  bool physical() const;
  /// Scales the amount of gas in every cell alike.
  void scaleToMeanDensity(double mean, Ranks& ranks);
};

/// How a run ended.
struct Outcome {
  bool converged = false;
  Index steps = 0;
  double residual = 1;    // the estimated relative distance from the steady state
  double time = 0;        // s; that Run = Steps has covered
  bool unsteady = false;  // whether the flow was found to have no steady state
};

/// What passes through a port. In 2D, areas and flows are per metre of depth.
struct PortFlow {
  std::string name;
  double massFlowRate = 0;  // into the device
  double pressure = 0;
  double temperature = 0;
  double area = 0;
  Ends ends = Ends::Developed;
  Vector3 centre{};  // from the grid's corner
  Vector3 normal{};  // out of the device
};

/// The estimated numerical error of a steady flow rate, relative to it, by its causes.
struct FlowRateError {
  double cells = 0;
  double velocities = 0;
  double iteration = 0;

  /// The causes are independent, and their signs are not known.
  double total() const { return std::hypot(cells, velocities, iteration); }
};

struct Solution {
  Setup setup;
  Grid grid;
  Fields fields;
  Model model = Model::ELBGK;  // the one used: never Automatic
  Outcome outcome;
  std::vector<std::string> warnings;
  Piece piece = Piece::whole(grid);  // the cells that the fields hold: on one rank, all
  std::vector<Outcome> history{};    // the outcome after each batch of steps
  std::vector<PortFlow> ports{};     // of an open device; its two ends, unless the case names ports
  Collision collision{};             // the one used: never Automatic
  std::optional<FlowRateError> flowRateError{};  // of a steady run that has a flow rate
  Response response = Response::Full;            // the one used: never Automatic

  Flow flow() const;
};

}  // namespace elbm
