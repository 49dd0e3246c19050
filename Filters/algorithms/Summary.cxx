#include "algorithms/Summary.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "Forecast.h"
#include "analysis/FlowRate.h"

namespace elbm::vtk {
namespace {

/// A mass flow in the units of vacuum work. A standard cubic centimetre is at 0 C and 101325 Pa.
std::string throughputOf(const Setup& setup, double massFlowRate) {
  const double perKelvin = massFlowRate * setup.gas.gasConstant();  // Pa m^3/s
  return fmt::format("{:.4g} sccm, {:.4g} mbar l/s", perKelvin * 273.15 / 101325 * 6e7,
                     perKelvin * setup.temperature * 10);
}

/// To one digit or two, which is all that a forecast has.
std::string durationOf(double seconds) {
  constexpr double kMinute = 60, kHour = 3600, kDay = 24 * kHour, kYear = 365 * kDay;
  if (!(seconds < kYear)) {
    return "over a year";
  }
  if (seconds < 0.95) {
    return fmt::format("about {:.1f} s", std::max(seconds, 0.1));
  }
  const auto [unit, name] = seconds < 2 * kMinute ? std::pair{1.0, "s"}
                            : seconds < 2 * kHour ? std::pair{kMinute, "min"}
                            : seconds < 2 * kDay  ? std::pair{kHour, "h"}
                                                  : std::pair{kDay, "days"};
  return fmt::format("about {:.0f} {}", seconds / unit, name);
}

}  // namespace

std::string summaryOf(const std::vector<Case>& cases, const Ranks& ranks) {
  const Forecast first = forecastOf(cases.front(), ranks);
  const Forecast last = cases.size() > 1 ? forecastOf(cases.back(), ranks) : first;
  const auto range = [](const std::string& from, const std::string& to) {
    return from == to ? from : from + " to " + to;
  };
  const auto numbers = [&](double Forecast::*member, int digits) {
    return range(fmt::format("{:.{}g}", first.*member, digits),
                 fmt::format("{:.{}g}", last.*member, digits));
  };
  const Forecast& larger = first.bytes > last.bytes ? first : last;
  const Cell& cells = larger.grid.cells;
  const bool small = larger.bytes < 0.9995e9;
  return fmt::format(
      "Model: {}\nKnudsen: {}\nMach: {}\nReynolds: {}\nCells: {}\nMemory: {:.3g} {}{}\nTime: {}",
      range(std::string(nameOf(first.model)), std::string(nameOf(last.model))),
      numbers(&Forecast::knudsen, 4), numbers(&Forecast::mach, 2), numbers(&Forecast::reynolds, 2),
      fmt::join(cells.begin(), cells.begin() + larger.grid.dimension, " x "),
      larger.bytes / (small ? 1e6 : 1e9), small ? "MB" : "GB", ranks.count() > 1 ? " a rank" : "",
      durationOf((first.seconds + last.seconds) / 2 * static_cast<double>(cases.size())));
}

std::string answerOf(const Solution& solution, Ranks& ranks) {
  const Setup& setup = solution.setup;
  std::string lines;
  if (setup.drive == Drive::Oscillation) {
    lines += fmt::format("Damping: {0:.5g} N s/m{2}\nStiffness: {1:.5g} N/m{2}\n", solution.damping,
                         solution.stiffness, solution.grid.dimension == 2 ? " per m of depth" : "");
    if (const auto quality = solution.qualityFactor()) {
      lines += fmt::format("Quality factor: {:.5g}\n", *quality);
    }
  } else if (!setup.closed() && setup.drive != Drive::HeatTransfer) {
    const FlowRate rate = flowRateOf(solution.flow(), ranks);
    const char* depth = solution.grid.dimension == 2 ? " per m of depth" : "";
    lines += fmt::format("Mass flow rate: {:.5g} kg/s{}\n", rate.massFlowRate, depth);
    if (rate.reduced && !rate.opposed()) {
      lines += fmt::format("{}: {:.5g}\n", setup.pressureDrop == 0 ? "QT" : "Q", *rate.reduced);
    }
    if (solution.flowRateError) {
      lines += fmt::format("Flow rate error: {:.2g}%\n", 100 * solution.flowRateError->total());
    }
    if (rate.permeability && !rate.opposed() && setup.shape == Shape::Input) {
      lines += fmt::format("Permeability: {:.5g} m^2\n", *rate.permeability);
    }
    if (setup.open()) {
      lines += fmt::format("Throughput: {}{}\n", throughputOf(setup, rate.massFlowRate), depth);
    }
    if (setup.open() && rate.conductance && rate.transmission && !rate.opposed()) {
      lines += fmt::format("Conductance: {:.5g} m^3/s{}\nTransmission: {:.4g}\n", *rate.conductance,
                           depth, *rate.transmission);
    }
  }
  if (setup.ported) {
    for (const PortFlow& port : solution.ports) {
      lines += fmt::format("Port {}: {:.6g} Pa, {:.5g} kg/s in\n", port.name, port.pressure,
                           port.massFlowRate);
    }
    return lines;
  }
  if (hasEndPressures(setup.drive)) {
    return lines + fmt::format("Inlet pressure: {:.6g} Pa\nOutlet pressure: {:.6g} Pa\n",
                               setup.inletPressure(), setup.outletPressure());
  }
  if (setup.drive == Drive::Force) {
    lines += fmt::format("Pressure drop: {:.6g} Pa\n", setup.pressureDrop);
  }
  return lines + fmt::format("Mean pressure: {:.6g} Pa\n", setup.meanPressure);
}

std::string answerOf(const Sweep& sweep) {
  const SweepPoint& first = sweep.points.front();
  const SweepPoint& last = sweep.points.back();
  const SweepPoint& least =
      *std::min_element(sweep.points.begin(), sweep.points.end(),
                        [](const auto& a, const auto& b) { return a.flowRate < b.flowRate; });
  std::string limits;
  if (sweep.intrinsicPermeability && sweep.klinkenbergFactor) {
    limits = fmt::format("Intrinsic permeability: {:.4g} m^2\nKlinkenberg factor: {:.4g} Pa\n",
                         *sweep.intrinsicPermeability, *sweep.klinkenbergFactor);
  }
  if (sweep.knudsenDiffusivity) {
    limits += fmt::format("Knudsen diffusivity: {:.4g} m^2/s\n", *sweep.knudsenDiffusivity);
  }
  return fmt::format(
      "Q: {:.4g} to {:.4g}\nLeast Q: {:.4g} at Kn {:.3g}\nMean pressure: {:.4g} to {:.4g} Pa\n{}",
      first.flowRate, last.flowRate, least.flowRate, least.knudsen, first.meanPressure,
      last.meanPressure, limits);
}

std::string withWarnings(std::string lines, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    lines += (lines.empty() ? "" : "\n\n") + warning;
  }
  return lines;
}

}  // namespace elbm::vtk
