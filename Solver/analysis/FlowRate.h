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
  double pressure = 0;  // the mean over the gas
  double knudsen = 0;   // at that pressure
};

struct FlowRate {
  std::vector<Section> sections;
  double massFlowRate = 0;  // the mean over the sections
  /// Q = mdot v0 L / (A H dP). Empty where no pressure drop drives the flow.
  std::optional<double> reduced;
  /// mu u L / dP, where u is the superficial velocity at the mean pressure. Empty likewise.
  std::optional<double> permeability;
};

FlowRate flowRateOf(const Flow& flow);

}  // namespace elbm
