#include "analysis/FlowRate.h"

#include <algorithm>

namespace elbm {

FlowRate flowRateOf(const Flow& flow) {
  const Grid& grid = flow.grid;
  const Setup& setup = flow.setup;
  const double face = grid.spacing[1] * grid.spacing[2];
  FlowRate rate;
  rate.sections.resize(grid.cells[0]);
  for (Index cell = 0; cell < grid.size(); ++cell) {
    if (flow.isGas(cell)) {
      Section& section = rate.sections[cell % grid.cells[0]];
      section.area += face;
      section.massFlowRate += face * flow.density[cell] * flow.velocity[3 * cell];
      section.volumeFlowRate += face * flow.velocity[3 * cell];
      section.temperature += face * flow.temperature[cell];
      section.pressure += face * flow.pressure[cell];
    }
  }
  const auto count = static_cast<double>(grid.cells[0]);
  double area = 0;
  for (Index i = 0; i < grid.cells[0]; ++i) {
    Section& section = rate.sections[i];
    section.x = grid.centre(0, i);
    section.pressure = section.area > 0 ? section.pressure / section.area : setup.meanPressure;
    section.temperature = section.area > 0 ? section.temperature / section.area : setup.temperature;
    section.knudsen =
        setup.gas.meanFreePath(section.pressure, section.temperature) / setup.referenceLength;
    rate.massFlowRate += section.massFlowRate / count;
    area += section.area / count;
  }
  const double box = grid.extent(1) * grid.extent(2);
  rate.porosity = static_cast<double>(std::count(flow.solid, flow.solid + grid.size(), 0)) /
                  static_cast<double>(grid.size());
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
