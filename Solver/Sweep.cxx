#include "Sweep.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "Engines.h"
#include "Solve.h"
#include "SweepLimits.h"
#include "analysis/FlowRate.h"
#include "analysis/Reference.h"
#include "linear/mesh/PoreSpace.h"
#include "request/Patches.h"
#include "request/Properties.h"
#include "request/Require.h"
#include "system/Memory.h"
#include "system/SideBySide.h"
#include "system/Threads.h"

namespace elbm {
namespace {

/// Bytes; ample for either engine, so that samples solved at once do not crowd each other.
constexpr double kRoomPerCell = 5e4;

void checkRange(const SweepRange& range) {
  Settings settings;
  settings.sweep = range;
  checkProperties(settings);
  if (range.knudsen[0] > range.knudsen[1]) {
    throw InputError(fmt::format("KnudsenRange = [{}, {}] runs backwards. Put the smaller first.",
                                 range.knudsen[0], range.knudsen[1]));
  }
}

/// Refuses what has no Q, and restates the case by its Knudsen number and pressure ratio.
Case sweptCase(Case request, const SweepRange& range) {
  request.knudsen = range.knudsen[0];
  const Setup setup = checkedSetup(request);
  if (movesWalls(setup.drive) || setup.drive == Drive::HeatTransfer ||
      setup.drive == Drive::PressureAndCreep) {
    throw InputError(fmt::format(
        "Drive = {} has no flow rate Q to sweep. Set Drive = Pressure, Force or ThermalCreep.",
        nameOf(setup.drive)));
  }
  if (setup.drive == Drive::ThermalCreep && request.geometry.hasWallTemperatures()) {
    throw InputError(
        "WallTemperatureArray takes the place of TemperatureDifference, so there is no QT to "
        "sweep. Set it to None, or solve each Knudsen number with ELBM Solver.");
  }
  if (setup.pressureDrop == 0 && setup.temperatureDifference == 0) {
    throw InputError(fmt::format("{} drives no flow, so there is no Q. Make the two ends differ.",
                                 describeDrive(request)));
  }
  requireWithin("Accommodation", request.accommodation, 1e-6, 1, "in a sweep");
  if (request.conditions == Conditions::Pressures) {
    request.conditions = Conditions::Knudsen;
    request.pressureRatio = std::clamp(request.inletPressure / request.outletPressure,
                                       1 / kVacuumPressureRatio, kVacuumPressureRatio);
  }
  return request;
}

/// Scales the ports' pressures alike, to the case's Knudsen number.
void scalePorts(Case& request) {
  std::vector<Port> ports = portsOf(request.ports);
  const double factor = checkedSetup(request).knudsen() / request.knudsen;
  for (Port& port : ports) {
    if (ports.size() != 2 || port.control != Port::Control::Pressure) {
      throw InputError(
          "Ports of a sweep must be two, each with a Pressure, since Q is defined between those. "
          "Solve any other with ELBM Solver, or with elbm.study.");
    }
    port.value *= factor;
  }
  request.ports = textOf(ports);
}

double knudsenAt(const SweepRange& range, int sample) {
  if (sample > 0 && sample == range.samples - 1) {
    return range.knudsen[1];
  }
  const double share = static_cast<double>(sample) / std::max(range.samples - 1, 1);
  return range.knudsen[0] * std::pow(range.knudsen[1] / range.knudsen[0], share);
}

/// Keeps the first of the warnings that differ in their figures alone, and counts the others.
std::vector<std::string> condensed(std::vector<std::string> warnings) {
  const auto wording = [](std::string text) {
    const auto inFigure = [](char c) { return std::strchr("0123456789.e+-", c) != nullptr; };
    text.erase(std::remove_if(text.begin(), text.end(), inFigure), text.end());
    return text;
  };
  for (auto first = warnings.begin(); first != warnings.end(); ++first) {
    const auto alike = [&](const std::string& other) { return wording(other) == wording(*first); };
    const auto rest = std::remove_if(first + 1, warnings.end(), alike);
    if (rest != warnings.end()) {
      *first += fmt::format(" The like holds at {} more of the samples.", warnings.end() - rest);
    }
    warnings.erase(rest, warnings.end());
  }
  return warnings;
}

/// A sweep of one point.
Sweep sampleOf(const Case& request, Monitor& monitor, Ranks& ranks) {
  const Solution solution = solve(request, monitor, ranks);
  const FlowRate rate = flowRateOf(solution.flow(), ranks);
  const double knudsen = request.knudsen;
  const auto error =
      solution.flowRateError ? std::optional(solution.flowRateError->total()) : std::nullopt;
  return {{{knudsen, rate.reduced.value_or(NAN), asymptoticFlowRate(knudsen),
            linearisedBgkFlowRate(knudsen, request.accommodation), solution.setup.meanPressure,
            rate.massFlowRate, rate.permeability, solution.model, solution.outcome, error}},
          solution.setup.referenceLength,
          rate.porosity,
          solution.warnings};
}

}  // namespace

std::vector<Case> sweptCases(const Case& request, const SweepRange& range) {
  checkRange(range);
  std::vector<Case> cases(range.samples, sweptCase(request, range));
  for (int i = 0; i < range.samples; ++i) {
    cases[i].knudsen = knudsenAt(range, i);
    if (!request.ports.empty()) {
      scalePorts(cases[i]);
    }
  }
  return cases;
}

Sweep sweepKnudsen(const Case& request, const SweepRange& range, Monitor& monitor, Ranks& ranks) {
  const std::vector<Case> cases = sweptCases(request, range);
  Index cells = 0;
  for (const Case& each : cases) {
    cells = std::max(cells, checkCase(each, ranks).size());
  }
  const Problem first = posedProblem(cases.front());
  const bool limits = hasLimits(first);
  // The samples and the limits share it for as long as it is held.
  std::shared_ptr<const linear::PoreSpace> space;
  if (limits && !first.setup.extruded) {
    ranks.together([&] {
      space = withThreads(request.threads, [&] { return linear::PoreSpace::of(first, ranks); });
    });
  }
  const double sampling = range.samples / (range.samples + (limits ? 2.0 : 0));
  PartMonitor onSamples(monitor, 0, sampling);
  std::vector<Sweep> samples(cases.size());
  // Whole samples keep threads busier than parts of one do.
  const int threads = withThreads(request.threads, tbb::this_task_arena::max_concurrency);
  const double room = availableMemory() / (kRoomPerCell * static_cast<double>(cells));
  const int workers =
      ranks.count() > 1
          ? 1
          : static_cast<int>(std::clamp<double>(room, 1, std::min(threads, range.samples)));
  sideBySide(range.samples, workers, onSamples, [&](int i, Monitor& part) {
    Case each = cases[i];
    each.threads = workers == 1 ? request.threads : (threads + workers - 1) / workers;
    samples[i] = sampleOf(each, part, ranks);
  });

  Sweep sweep{{}, samples.back().referenceLength, samples.back().porosity, {}};
  std::vector<std::string> warnings;
  for (const Sweep& sample : samples) {
    sweep.points.push_back(sample.points[0]);
    warnings.insert(warnings.end(), sample.warnings.begin(), sample.warnings.end());
  }
  sweep.warnings = condensed(warnings);
  if (limits) {
    PartMonitor onLimits(monitor, sampling, 1);
    addLimits(cases.front(), sweep, onLimits, ranks);
  }
  return sweep;
}

}  // namespace elbm
