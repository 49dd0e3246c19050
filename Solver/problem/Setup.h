#pragma once

#include "problem/Case.h"

namespace elbm {

/// The physical problem, checked and with nothing left to derive. It travels with a result, so
/// that analysis and export need neither the Case nor an engine.
struct Setup {
  Gas gas;
  double temperature = 0;
  Shape shape = Shape::Channel;
  Drive drive = Drive::Pressure;
  Ends ends = Ends::Developed;  // Periodic under a force or a sliding wall
  double meanPressure = 0;
  double pressureDrop = 0;  // inlet less outlet; under Force, the drop that the force stands for
  double wallSpeed = 0;     // of the top wall, along x
  double accommodation = 1;
  double referenceLength = 0;  // the H of Kn and Q
  Vector3 size{};              // of the domain as it was solved; 1 m deep in 2D

  double inletPressure() const { return meanPressure + pressureDrop / 2; }
  double outletPressure() const { return meanPressure - pressureDrop / 2; }
  double meanDensity() const { return meanPressure / (gas.gasConstant() * temperature); }
  double viscosity() const { return gas.viscosity(temperature); }
  double thermalSpeed() const { return gas.thermalSpeed(temperature); }
  double knudsen() const { return gas.meanFreePath(meanPressure, temperature) / referenceLength; }
  bool closed() const { return shape == Shape::Cavity; }
  /// Whether gas enters and leaves through the faces at the two ends of x.
  bool open() const { return !closed() && ends != Ends::Periodic; }
  /// Whether every section along x carries the same flow.
  bool uniformAlongX() const { return !closed() && drive != Drive::Pressure; }
};

}  // namespace elbm
