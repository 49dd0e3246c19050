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
  /// Empty but for an oscillation. A phase is the lead over the walls' velocity, in radians.
  std::vector<double> velocityAmplitude{}, velocityPhase{}, pressureAmplitude{}, pressurePhase{};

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

/// What the gas does to the wall at one side of a gas cell. In 2D it is per metre of depth.
struct WallLoad {
  Cell cell{};
  int axis = 0, side = 1;
  Vector3 force{};      // beyond that of the mean pressure
  double heatFlow = 0;  // into the wall
  int body = 0;
};

/// A solid, or a wall of the box, with the sum of its loads.
struct Body {
  std::string name;
  Vector3 centre{};  // from the grid's corner
  Vector3 force{}, torque{};
  double heatFlow = 0;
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
  /// Of the whole grid on every rank, in the order of the cells; or none, if the engine has none.
  std::vector<WallLoad> loads{};
  std::vector<Body> bodies{};
  double damping = 0, stiffness = 0;        // of an oscillation
  Precision precision = Precision::Double;  // the one used

  Flow flow() const;
  /// omega m / b, where the case has a modal mass.
  std::optional<double> qualityFactor() const {
    return setup.modalMass > 0 && damping > 0
               ? std::optional(2 * kPi * setup.frequency * setup.modalMass / damping)
               : std::nullopt;
  }
};

}  // namespace elbm
