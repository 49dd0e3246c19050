#pragma once

#include <optional>
#include <vector>

#include "problem/Solution.h"

namespace elbm {

/// One layer of cells across the flow. In 2D, rates and areas are per metre of depth.
struct Section {
  double x = 0;
  double area = 0;  // of the gas
  double massFlowRate = 0;
  double volumeFlowRate = 0;
  double pressure = 0;     // the mean over the gas
  double temperature = 0;  // likewise
  double knudsen = 0;      // at that state
};

struct FlowRate {
  std::vector<Section> sections;
  double massFlowRate = 0;  // the mean over the sections
  /// Q = mdot v0 L / (A H dP), or under creep QT = mdot v0 L T / (A H P dT). Else empty.
  std::optional<double> reduced;
  /// mu u L / dP, where u is the superficial velocity at the mean pressure. Empty with no dP.
  std::optional<double> permeability;
};

FlowRate flowRateOf(const Flow& flow);

}  // namespace elbm
