#include "analysis/FlowRate.h"

#include "system/Pieces.h"

namespace elbm {
namespace {

/// The sections with their integrals over the gas, not yet divided by the area.
std::vector<Section> integrate(const Flow& flow, Ranks& ranks) {
  enum Term { Cells, Mass, Volume, Pressure, Temperature, Terms };
  const Grid& grid = flow.grid;
  std::vector<double> sums(Terms * grid.cells[0]);
  forEachCell(flow.owned, [&](const Cell& place) {
    if (const Index cell = flow.piece.index(place); flow.isGas(cell)) {
      double* sum = &sums[Terms * place[0]];
      sum[Cells] += 1;
      sum[Mass] += flow.density[cell] * flow.velocity[3 * cell];
      sum[Volume] += flow.velocity[3 * cell];
      sum[Pressure] += flow.pressure[cell];
      sum[Temperature] += flow.temperature[cell];
    }
  });
  ranks.sum(sums.data(), static_cast<Index>(sums.size()));
  const double face = grid.spacing[1] * grid.spacing[2];
  std::vector<Section> sections(grid.cells[0]);
  for (Index i = 0; i < grid.cells[0]; ++i) {
    const auto of = [&](Term term) { return face * sums[Terms * i + term]; };
    sections[i] = {grid.centre(0, i), of(Cells),    of(Mass),
                   of(Volume),        of(Pressure), of(Temperature)};
  }
  return sections;
}

}  // namespace

FlowRate flowRateOf(const Flow& flow, Ranks& ranks) {
  const Grid& grid = flow.grid;
  const Setup& setup = flow.setup;
  const double face = grid.spacing[1] * grid.spacing[2];
  FlowRate rate;
  rate.sections = integrate(flow, ranks);
  const auto count = static_cast<double>(grid.cells[0]);
  double area = 0;
  double gasCells = 0;
  for (Section& section : rate.sections) {
    section.pressure = section.area > 0 ? section.pressure / section.area : setup.meanPressure;
    section.temperature = section.area > 0 ? section.temperature / section.area : setup.temperature;
    section.knudsen =
        setup.gas.meanFreePath(section.pressure, section.temperature) / setup.referenceLength;
    rate.massFlowRate += section.massFlowRate / count;
    area += section.area / count;
    gasCells += std::round(section.area / face);
  }
  const double box = grid.extent(1) * grid.extent(2);
  rate.porosity = gasCells / static_cast<double>(grid.size());
  rate.superficialVelocity = rate.massFlowRate / (setup.meanDensity() * box);
  if (setup.pressureDrop != 0 && area > 0) {
    const double perGradient = rate.massFlowRate * setup.size[0] / setup.pressureDrop;
    rate.reduced = perGradient * setup.thermalSpeed() / (area * setup.referenceLength);
    rate.permeability =
        setup.viscosity() * rate.superficialVelocity * setup.size[0] / setup.pressureDrop;
  }
  if (setup.drive == Drive::ThermalCreep && setup.temperatureDifference != 0 && area > 0) {
    rate.reduced =
        rate.massFlowRate * setup.thermalSpeed() * setup.size[0] * setup.temperature /
        (area * setup.referenceLength * setup.meanPressure * setup.temperatureDifference);
  }
  return rate;
}

}  // namespace elbm
