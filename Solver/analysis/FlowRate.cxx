// With sums over the gas cells of one layer across x, each of section dA:
//
//   A = sum dA,   mdot = sum rho u_x dA,   and p and T as means by area
//
// Q, QT and the permeability (FlowRate.h) take the means of A and mdot over the layers. L is the
// length, H the reference length, and v0 = sqrt(2 R T), mu and P those of the case's mean state.
#include "analysis/FlowRate.h"

#include "system/Pieces.h"

namespace elbm {
namespace {

std::vector<Section> sectionsOf(const Flow& flow, Ranks& ranks) {
  enum Term { Cells, Mass, Volume, Pressure, Temperature, Terms };
  const Grid& grid = flow.grid;
  const Setup& setup = flow.setup;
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
    const double area = of(Cells);
    const double pressure = area > 0 ? of(Pressure) / area : setup.meanPressure;
    const double temperature = area > 0 ? of(Temperature) / area : setup.temperature;
    const double knudsen = setup.gas.meanFreePath(pressure, temperature) / setup.referenceLength;
    sections[i] = {grid.centre(0, i), area, of(Mass), of(Volume), pressure, temperature, knudsen};
  }
  return sections;
}

}  // namespace

FlowRate flowRateOf(const Flow& flow, Ranks& ranks) {
  const Grid& grid = flow.grid;
  const Setup& setup = flow.setup;
  const double face = grid.spacing[1] * grid.spacing[2];
  FlowRate rate;
  rate.sections = sectionsOf(flow, ranks);
  const auto count = static_cast<double>(grid.cells[0]);
  double area = 0;
  double gasCells = 0;
  for (const Section& section : rate.sections) {
    rate.massFlowRate += section.massFlowRate / count;
    area += section.area / count;
    gasCells += std::round(section.area / face);
  }
  const double box = setup.sampleShare * grid.extent(1) * grid.extent(2);
  rate.porosity = gasCells / static_cast<double>(grid.size()) / setup.sampleShare;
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
