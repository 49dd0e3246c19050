#pragma once

#include <memory>

#include "problem/Choices.h"
#include "problem/Gas.h"
#include "problem/Voxels.h"

namespace elbm {

/// A built-in shape, which starts at the origin, or the user's own. The flow runs along x and the
/// gap lies along y.
struct Geometry {
  Shape shape = Shape::Channel;
  double height = 1e-6;  // a tube's diameter
  double length = 10e-6;
  double width = 1e-6;  // of a duct
  int resolution = 45;  // cells across the height

  /// Shape::Input takes these, and none of the above.
  std::shared_ptr<const Pores> pores{};
  Sides sides = Sides::Wall;   // the box's faces along the flow
  double referenceLength = 0;  // 0 takes the pores' gap
  FlowAxis flowAxis = FlowAxis::X;

  int dimension() const {
    return pores                                          ? pores->voxels.grid.dimension
           : shape == Shape::Duct || shape == Shape::Tube ? 3
                                                          : 2;
  }
  /// A 2D shape is 1 m deep.
  Vector3 size() const {
    if (pores) {
      const Grid& grid = pores->voxels.grid;
      return {grid.extent(0), grid.extent(1), grid.extent(2)};
    }
    // An orifice has Length = 0, and is solved in a wall too thin to change its flow by 0.1%.
    return {length > 0 ? length : height / 2000, height,
            shape == Shape::Duct   ? width
            : shape == Shape::Tube ? height
                                   : 1};
  }
  /// The size of a cell across the gap.
  double cell() const { return pores ? pores->voxels.grid.spacing[1] : height / resolution; }
  bool hasWallVelocities() const { return pores && !pores->voxels.wallVelocity.empty(); }
  bool hasWallTemperatures() const { return pores && !pores->voxels.wallTemperature.empty(); }
  bool hasAccommodations() const { return pores && !pores->voxels.wallAccommodation.empty(); }
};

/// What the user asks for, in SI and unchecked. The members are the proxies' properties.
struct Case {
  GasKind gas = GasKind::Argon;
  Gas customGas;  // used where gas is Custom
  double temperature = 293.15;

  Conditions conditions = Conditions::Knudsen;
  double knudsen = 0.01;
  double pressureRatio = 1.01;
  double inletPressure = 102325;
  double outletPressure = 101325;

  Geometry geometry;
  Drive drive = Drive::Pressure;
  Ends ends = Ends::Developed;
  double wallSpeed = 1;
  double temperatureDifference = 1;
  double accommodation = 1;

  Model model = Model::Automatic;
  Collision collision = Collision::Automatic;
  int velocities = 0;  // of the kinetic model, on each side of an axis; 0 follows from Kn
  WallScheme wallScheme = WallScheme::Halfway;
  UnitMap unitMap = UnitMap::Isothermal;

  Run run = Run::Steady;
  double tolerance = 1e-6;
  Index maximumSteps = 2000000;
  int threads = 0;  // 0: all

  /// In place of the flow's axis and the two pressures, a line for each port, such as
  /// "supply: At = 0 4 4, Pressure = 2e5" or "tap: At = +y, MassFlowRate = -1e-13".
  std::string ports{};
  /// Linear is the limit of a vanishing drive, scaled to the given one.
  Response response = Response::Automatic;

  /// Of Drive = Oscillation, in Hz, and the mass in kg that gives its quality factor, or 0.
  double frequency = 1e6;
  double modalMass = 0;
  WallMotion wallMotion = WallMotion::Slide;
  /// The name of a body of the input that moves as a whole, or none; its centre's velocity in m/s,
  /// and its spin about that in rad/s.
  std::string movingBody{};
  Vector3 bodyVelocity = {0, 1, 0};
  Vector3 bodySpin{};
  /// Of the lattice's time steps. Its steady solvers work in double precision.
  Precision precision = Precision::Double;
};

/// The Knudsen numbers of a sweep, evenly spaced in their logarithm.
struct SweepRange {
  std::array<double, 2> knudsen = {0.01, 10};
  int samples = 13;
};

}  // namespace elbm
