#include "request/Patches.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geometry/Opening.h"
#include "problem/Errors.h"
#include "request/Estimate.h"
#include "request/Models.h"

namespace elbm {
namespace {

/// How much warmer than the mean, as a share of it, an array makes the solids among some cells.
class SolidsWarming {
public:
  explicit SolidsWarming(const Problem& problem) : problem_(problem) {}

  void add(Index cell) {
    const Voxels& voxels = problem_.request.geometry.pores->voxels;
    if (voxels.solid[cell] != 0) {
      sum_ += voxels.wallTemperature[cell] - problem_.setup.temperature;
      ++count_;
    }
  }
  double mean() const { return sum_ / std::max(count_, 1.0) / problem_.setup.temperature; }

private:
  const Problem& problem_;
  double sum_ = 0;
  double count_ = 0;
};

/// An end is as warm as the walls that reach it.
double endWarming(const Problem& problem, int end) {
  const Setup& setup = problem.setup;
  const Grid& grid = problem.grid;
  SolidsWarming solids(problem);
  if (problem.request.geometry.hasWallTemperatures() && setup.open()) {
    for (Index cell = end * (grid.cells[0] - 1); cell < grid.size(); cell += grid.cells[0]) {
      solids.add(cell);
    }
  }
  return setup.wallWarming(end, 0.5) / setup.temperature + solids.mean();
}

/// So is a port.
double rimWarming(const Problem& problem, const Opening& opening) {
  const Setup& setup = problem.setup;
  const Grid& grid = problem.grid;
  SolidsWarming solids(problem);
  for (const Facet& facet : opening.facets) {
    for (int k = 0; problem.request.geometry.hasWallTemperatures() && k < 2 * grid.dimension; ++k) {
      Cell beside = facet.cell;
      Index& along = beside[k / 2];
      along = std::clamp<Index>(along + k % 2 * 2 - 1, 0, grid.cells[k / 2] - 1);
      if (k / 2 != facet.axis) {
        solids.add(grid.index(beside));
      }
    }
  }
  return setup.wallWarming(opening.centre[0] / setup.size[0], 0.5) / setup.temperature +
         solids.mean();
}

/// No flow is developed where it leaves at the speed of sound, and the rule of such an end would
/// send in negative populations.
void openChokedEnds(Problem& problem) {
  const Setup& setup = problem.setup;
  if (setup.developed() || !expands(setup) || problem.request.model != Model::Kinetic) {
    return;
  }
  const bool fast = estimateFlow(setup, Model::Kinetic).peakSpeed >
                    kMostDevelopedMach * setup.gas.soundSpeed(setup.temperature);
  const double greatest = 1 + std::abs(setup.pressureDrop) / 2 / setup.meanPressure;
  for (Patch& patch : problem.patches) {
    const double pressure = 1 + patch.excess;
    if (patch.ends == Ends::Developed && pressure <= greatest / 2 &&
        (fast || pressure < greatest / kGreatestPressureRatio / 2)) {
      patch.ends = Ends::Vessels;
      problem.warnings.push_back(fmt::format(
          "Ends = Developed cannot hold at \"{}\", where the gas leaves too fast at {:.4g} Pa, so "
          "that end opens into a vessel. Set Ends = Vessels to have one at every end.",
          patch.name, pressure * setup.meanPressure));
    }
  }
}

}  // namespace

bool expands(const Setup& setup) {
  return hasEndPressures(setup.drive) && setup.open() &&
         3 * std::abs(setup.pressureDrop) >= 2 * setup.meanPressure * (1 - 1e-12);
}

bool nearsVacuum(const Setup& setup) {
  return std::abs(setup.pressureDrop) * (kGreatestPressureRatio + 1) >
         2 * setup.meanPressure * (kGreatestPressureRatio - 1) * (1 + 1e-12);
}

std::array<int, 2> endPortsOf(const Case& request, const std::vector<Port>& ports) {
  if (request.geometry.pores) {
    return request.geometry.pores->endPorts;
  }
  const auto endOf = [&](const Port& port) {
    const int end = port.point ? static_cast<int>((*port.point)[0] > request.geometry.length / 2)
                    : port.face >= 0 ? port.face
                                     : port.number - 1;
    if (end > 1) {
      throw InputError(fmt::format(
          "Ports has \"{}\" with {}, where Geometry = {} has no opening. Give -x or +x.", port.name,
          port.at(), nameOf(request.geometry.shape)));
    }
    return end;
  };
  if (ports.size() != 2 || endOf(ports[0]) == endOf(ports[1]) ||
      ports[0].ends.value_or(request.ends) != ports[1].ends.value_or(request.ends) ||
      ports[0].temperature || ports[1].temperature) {
    throw InputError(fmt::format(
        "Ports of Geometry = {} must be two, at -x and +x, with the same Ends and no Temperature. "
        "Draw the shape as an Input for any other.",
        nameOf(request.geometry.shape)));
  }
  return {endOf(ports[0]), endOf(ports[1])};
}

double guessedConductance(const Case& request, const Setup& setup, int port, double pressure) {
  const bool flat = request.geometry.dimension() == 2;
  const double area = setup.ported ? request.geometry.pores->openings[port]->area
                                   : setup.gap * (flat ? 1 : setup.gap);
  const double length = setup.gap + *std::max_element(setup.size.begin(), setup.size.end() - flat);
  // Q between plates and in a square duct, as Poiseuille's flow plus about its least value.
  const double rarefaction = setup.gap * pressure / (setup.viscosity() * setup.thermalSpeed());
  const double flowRate = flat ? 1.4 + rarefaction / 6 : 0.7 + rarefaction / 14;
  return flowRate * area * setup.gap / (length * setup.thermalSpeed());
}

std::vector<double> guessedPressures(const Case& request, const Setup& setup,
                                     const std::vector<Port>& ports) {
  double level = 0;
  double held = 0;
  for (const Port& port : ports) {
    if (port.control == Port::Control::Pressure) {
      level += (port.value - level) / ++held;
    }
  }
  std::vector<double> pressures;
  for (const Port& port : ports) {
    double pressure = port.control == Port::Control::Pressure ? port.value : level;
    // The conductance follows the pressure, so this settles as Heron's square root does.
    for (int pass = 0; port.control != Port::Control::Pressure && pass < 60; ++pass) {
      const double conductance = guessedConductance(
          request, setup, static_cast<int>(pressures.size()), (level + pressure) / 2);
      const double pumped = port.value / (setup.gas.gasConstant() * setup.temperature);
      const double next = port.control == Port::Control::PumpingSpeed
                              ? level * conductance / (conductance + pumped)
                              : std::max(level + port.value / conductance, 0.6 * level);
      pressure = (pressure + next) / 2;
    }
    pressures.push_back(pressure);
  }
  return pressures;
}

void applyPorts(const Case& request, Setup& setup) {
  const std::vector<Port> ports = portsOf(request.ports);
  if (setup.closed() || !hasEndPressures(request.drive) || request.ends == Ends::Periodic) {
    throw InputError(fmt::format(
        "Ports do not go with {}. Leave Ports empty, or set Drive = Pressure or PressureAndCreep "
        "on an open shape, with Ends = Developed, Vessels or Reservoir.",
        setup.closed()                   ? "Geometry = Cavity"
        : hasEndPressures(request.drive) ? "Ends = Periodic"
                                         : fmt::format("Drive = {}", nameOf(request.drive))));
  }
  setup.ported = request.geometry.pores && !request.geometry.pores->openings.empty();
  setup.ends = ports[0].ends.value_or(request.ends);
  for (const Port& port : ports) {
    setup.ends = port.ends.value_or(request.ends) == Ends::Vessels ? Ends::Vessels : setup.ends;
    setup.warmestWall =
        std::max(setup.warmestWall,
                 std::abs(port.temperature.value_or(setup.temperature) - setup.temperature));
    if (port.control != Port::Control::Pressure && request.run != Run::Steady) {
      throw InputError(fmt::format(
          "Ports has \"{}\" with {}, whose pressure is found in a steady state. Set Run = Steady, "
          "and give the Pressure that it finds to Run = {}.",
          port.name, port.condition(), nameOf(request.run)));
    }
  }
  const std::vector<double> pressures = guessedPressures(request, setup, ports);
  const auto [least, greatest] = std::minmax_element(pressures.begin(), pressures.end());
  setup.meanPressure = (*least + *greatest) / 2;
  setup.pressureDrop = *greatest - *least;
  if (!setup.ported) {
    const auto [inlet, outlet] = endPortsOf(request, ports);
    setup.pressureDrop = pressures[inlet] - pressures[outlet];
  }
}

void listPatches(Problem& problem) {
  const Case& request = problem.request;
  const Setup& setup = problem.setup;
  const std::vector<Port> ports = portsOf(request.ports);
  if (setup.ported) {
    const std::vector<double> pressures = guessedPressures(request, setup, ports);
    for (std::size_t k = 0; k < ports.size(); ++k) {
      const auto& opening = request.geometry.pores->openings[k];
      problem.patches.push_back({ports[k].name, ports[k].ends.value_or(request.ends),
                                 (pressures[k] - setup.meanPressure) / setup.meanPressure,
                                 ports[k].temperature
                                     ? *ports[k].temperature / setup.temperature - 1
                                     : rimWarming(problem, *opening),
                                 opening});
    }
  } else if (hasEnds(setup.drive) && !setup.closed()) {
    for (int end = 0; end < 2; ++end) {
      problem.patches.push_back({ports.empty() ? (end == 0 ? "inlet" : "outlet")
                                               : ports[endPortsOf(request, ports)[end]].name,
                                 setup.ends, (0.5 - end) * setup.pressureDrop / setup.meanPressure,
                                 endWarming(problem, end)});
    }
  }
  openChokedEnds(problem);
}

}  // namespace elbm
