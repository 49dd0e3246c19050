#pragma once

#include <optional>
#include <vector>

#include "problem/Flow.h"
#include "problem/Ranks.h"

namespace elbm {

/// One layer of cells across the flow. In 2D, rates and areas are per metre of depth.
struct Section {
  double x = 0;     // the coordinate along the flow
  double area = 0;  // of the gas
  double massFlowRate = 0;
  double volumeFlowRate = 0;
  double pressure = 0;     // the mean over the gas; with no gas, the case's mean
  double temperature = 0;  // likewise
  double knudsen = 0;      // at that state
  Vector3 massFlux{};      // the integral of rho u over the gas, along every axis
};

struct FlowRate {
  std::vector<Section> sections;
  double massFlowRate = 0;  // the mean over the sections; with Ports, all that enters
  double porosity = 0;      // the gas's share of the box
  /// The mass flow rate over the mean density and the whole section of the box, solids included.
  double superficialVelocity = 0;
  /// Q = mdot v0 L / (A H dP), or under creep QT = mdot v0 L T / (A H P dT). Else empty.
  std::optional<double> reduced;
  /// The apparent one, mu u L / dP, where u is the superficial velocity. Empty with no dP.
  std::optional<double> permeability;
  /// The same of each component of the mean velocity: a column of the permeability's tensor.
  Vector3 permeabilityVector{};
  /// Between two ports: mdot R T / dP, and that over the free-molecular conductance of the opening
  /// by which the gas enters.
  std::optional<double> conductance{}, transmission{};

  /// Whether heated or moving walls drive the gas against the pressure. The figures for each unit
  /// of the pressure then mean nothing.
  bool opposed() const { return conductance && *conductance < 0; }
};

/// Of the whole grid, and the same on every rank.
FlowRate flowRateOf(const Flow& flow, Ranks& ranks = Ranks::alone());

}  // namespace elbm
