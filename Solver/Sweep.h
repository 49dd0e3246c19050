#pragma once

#include <optional>
#include <string>
#include <vector>

#include "problem/Case.h"
#include "problem/Monitor.h"
#include "problem/Ranks.h"
#include "problem/Solution.h"

namespace elbm {

struct SweepPoint {
  double knudsen;
  double flowRate;    // Q, or QT under creep
  double asymptotic;  // the small-Kn expansion between plates
  double reference;   // linearised BGK between plates
  double meanPressure;
  double massFlowRate;
  std::optional<double> permeability;  // under a pressure drop
  Model model;
  Outcome outcome;
  std::optional<double> flowRateError{};  // relative; of a steady run
};

struct Sweep {
  std::vector<SweepPoint> points;
  double referenceLength = 0;
  double porosity = 0;
  std::vector<std::string> warnings;
  /// Of an input under a pressure drop: k0 and b of k = k0 (1 + b / p) at a high pressure, and the
  /// limit of k p / mu at a low one. Where the gas fills a whole plane, that has no limit.
  std::optional<double> intrinsicPermeability{}, klinkenbergFactor{}, knudsenDiffusivity{};
};

/// The case at each of the Knudsen numbers. Throws InputError if it has no Q.
std::vector<Case> sweptCases(const Case& request, const SweepRange& range);

/// Solves the case at each Knudsen number, with its pressure ratio. Every point is checked before
/// the first is solved. Throws as solve() does.
Sweep sweepKnudsen(const Case& request, const SweepRange& range, Monitor& monitor,
                   Ranks& ranks = Ranks::alone());

}  // namespace elbm
