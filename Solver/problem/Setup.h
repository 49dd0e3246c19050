#pragma once

#include <algorithm>
#include <cmath>

#include "problem/Case.h"

namespace elbm {

/// Whether the two ends are held at two pressures.
constexpr bool hasEndPressures(Drive drive) {
  return drive == Drive::Pressure || drive == Drive::PressureAndCreep;
}
/// Whether the walls' temperature rises along the flow.
constexpr bool hasCreep(Drive drive) {
  return drive == Drive::ThermalCreep || drive == Drive::PressureAndCreep;
}
/// Whether Ends applies: the drive acts between two ends, or may push gas out of them.
constexpr bool hasEnds(Drive drive) {
  return hasEndPressures(drive) || hasCreep(drive) || drive == Drive::Oscillation;
}
constexpr bool movesWalls(Drive drive) {
  return drive == Drive::Wall || drive == Drive::Oscillation;
}
constexpr bool isThermal(Drive drive) { return hasCreep(drive) || drive == Drive::HeatTransfer; }
constexpr bool hasPressureDrop(Drive drive) {
  return hasEndPressures(drive) || drive == Drive::Force;
}

/// The physical problem, checked and with nothing left to derive. It travels with a result, so
/// that analysis and export need neither the Case nor an engine.
struct Setup {
  Gas gas;
  double temperature = 0;
  Shape shape = Shape::Channel;
  Drive drive = Drive::Pressure;
  Ends ends = Ends::Developed;  // Periodic where the drive is the same all along x
  double meanPressure = 0;
  double pressureDrop = 0;  // inlet less outlet; under Force, the drop that the force stands for
  double wallSpeed = 0;     // of the top wall, along x
  double temperatureDifference = 0;  // along the length under creep, else across the gap
  double accommodation = 1;
  double referenceLength = 0;  // the H of Kn and Q
  Vector3 size{};              // of the domain as it was solved; 1 m deep in 2D
  Sides sides = Sides::Wall;

  /// These serve the solve, and are not read back from a result.
  double gap = 0;          // the narrowest distance between two walls; of an input, the typical one
  bool extruded = true;    // whether the shape and its walls are the same in every section along x
  double warmestWall = 0;  // the greatest difference of a wall's temperature from the mean
  double fastestWall = 0;

  /// The axis along which a result's flow runs. An engine always sees it as x.
  int axis = 0;
  /// Whether the gas passes through ports other than the two ends of that axis. The two pressures
  /// are then the greatest and the least of theirs.
  bool ported = false;
  /// The width of the narrow places that set the flow, where there are wider ones; else 0.
  double throat = 0;
  /// The greatest difference of a wall's accommodation from `accommodation`, which is their mean.
  double accommodationSpread = 0;
  /// The volume of the gas between the true walls, over that of the gas cells.
  double gasPerCell = 1;
  /// The share of the box that the sample takes. The porosity and the section refer to that part.
  double sampleShare = 1;
  double frequency = 0;  // of an oscillation, in Hz
  double modalMass = 0;
  int wallAxis = 0;  // along which the top wall moves at wallSpeed

  double inletPressure() const { return meanPressure + pressureDrop / 2; }
  double outletPressure() const { return meanPressure - pressureDrop / 2; }
  double meanDensity() const { return meanPressure / (gas.gasConstant() * temperature); }
  double viscosity() const { return gas.viscosity(temperature); }
  double thermalSpeed() const { return gas.thermalSpeed(temperature); }
  double knudsen() const { return gas.meanFreePath(meanPressure, temperature) / referenceLength; }
  double gapKnudsen() const { return knudsen() * referenceLength / gap; }
  double narrowest() const { return throat > 0 ? throat : gap; }
  double throatKnudsen() const { return knudsen() * referenceLength / narrowest(); }
  /// The Knudsen number of the narrow places, at the lower of the two end pressures. The gas that
  /// leaves into vacuum is still about a thousandth as dense as that which enters.
  double greatestKnudsen() const {
    const double fall = hasEndPressures(drive) ? std::abs(pressureDrop) / 2 : 0;
    return gas.meanFreePath(std::max(meanPressure - fall, 1e-3 * meanPressure), temperature) /
           narrowest();
  }
  /// The length over which an oscillation's shear wave fades, sqrt(2 mu / (rho omega)), or if less
  /// the way that a molecule flies in a radian.
  double shortestWave() const {
    const double omega = 2 * kPi * frequency;
    return std::min(std::sqrt(2 * viscosity() / (meanDensity() * omega)), thermalSpeed() / omega);
  }
  /// Whether a point of the cross-section, given in heights, lies outside the gas.
  bool solidAt(double y, double z) const {
    return shape == Shape::Tube && std::hypot(y - 0.5, z - 0.5) > 0.5;
  }
  bool closed() const { return shape == Shape::Cavity; }
  /// Whether gas enters and leaves through ports, such as the two ends of x.
  bool open() const { return !closed() && ends != Ends::Periodic; }
  /// Whether the flow between the ends is developed, so that its cross-sections tell it all.
  bool developed() const {
    return extruded && !uniformAlongX() && (ends == Ends::Developed || ends == Ends::Periodic);
  }
  /// Whether no cross-section can stand for the flow.
  bool needsLength() const { return !developed() && !uniformAlongX(); }
  /// Whether every section along x carries the same flow.
  bool uniformAlongX() const {
    return extruded && (!hasEnds(drive) || drive == Drive::Oscillation);
  }
  /// The walls' temperature, less the mean, at those shares of the length and of the height.
  double wallWarming(double along, double across) const {
    return temperatureDifference * ((hasCreep(drive) ? along : across) - 0.5);
  }
};

}  // namespace elbm
