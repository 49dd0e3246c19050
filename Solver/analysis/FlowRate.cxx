// With sums over the gas cells of one layer across the flow, each of section dA:
//
//   A = sum dA,   mdot = sum rho u_x dA,   and p and T as means by area
//
// Q, QT and the permeability (FlowRate.h) take the means of A and mdot over the layers. L is the
// length, H the reference length, and v0 = sqrt(2 R T), mu and P those of the case's mean state.
// Between two Ports, A is the mean of their areas, and L the gas's volume over A.
#include "analysis/FlowRate.h"

#include <algorithm>

#include "system/Pieces.h"

namespace elbm {
namespace {

std::vector<Section> sectionsOf(const Flow& flow, Ranks& ranks) {
  enum Term { Cells, Volume, Pressure, Temperature, MassX, MassY, MassZ, Terms };
  const Grid& grid = flow.grid;
  const Setup& setup = flow.setup;
  const int axis = setup.axis;
  std::vector<double> sums(Terms * grid.cells[axis]);
  forEachCell(flow.owned, [&](const Cell& place) {
    if (const Index cell = flow.piece.index(place); flow.isGas(cell)) {
      double* sum = &sums[Terms * place[axis]];
      sum[Cells] += 1;
      for (int k = 0; k < 3; ++k) {
        sum[MassX + k] += flow.density[cell] * flow.velocity[3 * cell + k];
      }
      sum[Volume] += flow.velocity[3 * cell + axis];
      sum[Pressure] += flow.pressure[cell];
      sum[Temperature] += flow.temperature[cell];
    }
  });
  ranks.sum(sums.data(), static_cast<Index>(sums.size()));
  const double face = grid.spacing[(axis + 1) % 3] * grid.spacing[(axis + 2) % 3];
  std::vector<Section> sections(grid.cells[axis]);
  for (Index i = 0; i < grid.cells[axis]; ++i) {
    const auto of = [&](Term term) { return face * sums[Terms * i + term]; };
    const double area = of(Cells);
    const double pressure = area > 0 ? of(Pressure) / area : setup.meanPressure;
    const double temperature = area > 0 ? of(Temperature) / area : setup.temperature;
    const double knudsen = setup.gas.meanFreePath(pressure, temperature) / setup.referenceLength;
    const Vector3 flux = {of(MassX), of(MassY), of(MassZ)};
    sections[i] = {grid.centre(axis, i), area,    flux[axis], of(Volume), pressure,
                   temperature,          knudsen, flux};
  }
  return sections;
}

/// Of a flow that the pressure alone drives, from the higher pressure to the lower.
void addConductance(const Flow& flow, FlowRate& rate) {
  const Setup& setup = flow.setup;
  rate.conductance =
      rate.massFlowRate * setup.gas.gasConstant() * setup.temperature / setup.pressureDrop;
  double area = (setup.pressureDrop > 0 ? rate.sections.front() : rate.sections.back()).area;
  if (flow.ports != nullptr && flow.ports->size() == 2) {
    const std::vector<PortFlow>& ports = *flow.ports;
    area = ports[ports[0].pressure > ports[1].pressure ? 0 : 1].area;
  }
  if (area > 0) {
    rate.transmission = *rate.conductance * 2 * std::sqrt(kPi) / (area * setup.thermalSpeed());
  }
}

}  // namespace

FlowRate flowRateOf(const Flow& flow, Ranks& ranks) {
  const Grid& grid = flow.grid;
  const Setup& setup = flow.setup;
  const std::array<int, 2> across = {(setup.axis + 1) % 3, (setup.axis + 2) % 3};
  const double face = grid.spacing[across[0]] * grid.spacing[across[1]];
  FlowRate rate;
  rate.sections = sectionsOf(flow, ranks);
  const auto count = static_cast<double>(rate.sections.size());
  double area = 0;
  double gasCells = 0;
  for (Section& section : rate.sections) {
    gasCells += std::round(section.area / face) * setup.gasPerCell;
    section.area *= setup.gasPerCell;
    rate.massFlowRate += section.massFlowRate / count;
    area += section.area / count;
  }
  const double box = setup.sampleShare * grid.extent(across[0]) * grid.extent(across[1]);
  rate.porosity = std::min(gasCells / static_cast<double>(grid.size()) / setup.sampleShare, 1.0);
  rate.superficialVelocity = rate.massFlowRate / (setup.meanDensity() * box);
  double length = setup.size[setup.axis];
  const std::vector<PortFlow> ports = flow.ports != nullptr ? *flow.ports : std::vector<PortFlow>();
  if (setup.ported) {
    rate.massFlowRate = 0;
    for (const PortFlow& port : ports) {
      rate.massFlowRate += std::max(port.massFlowRate, 0.0);
    }
    if (ports.size() != 2) {
      return rate;
    }
    area = (ports[0].area + ports[1].area) / 2;
    length = gasCells * grid.cellVolume() / area;
  } else if (setup.shape == Shape::Tube && setup.ends == Ends::Vessels && !ports.empty()) {
    area = ports[0].area;  // it is solved as the true circle
  }
  // Where heat drives the gas as well, no figure for each unit of one drive means anything.
  const bool crept = hasCreep(setup.drive) && setup.temperatureDifference != 0;
  if (setup.pressureDrop != 0 && area > 0 && !crept) {
    const double perGradient = rate.massFlowRate * length / setup.pressureDrop;
    rate.reduced = perGradient * setup.thermalSpeed() / (area * setup.referenceLength);
    if (!setup.ported) {
      rate.permeability =
          setup.viscosity() * rate.superficialVelocity * length / setup.pressureDrop;
      const double perFlux =
          setup.viscosity() * length / (setup.meanDensity() * box * count * setup.pressureDrop);
      for (const Section& section : rate.sections) {
        for (int k = 0; k < grid.dimension; ++k) {
          rate.permeabilityVector[k] += perFlux * section.massFlux[k];
        }
      }
    }
    addConductance(flow, rate);
  }
  if (crept && setup.pressureDrop == 0 && area > 0 && !setup.ported) {
    rate.reduced =
        rate.massFlowRate * setup.thermalSpeed() * length * setup.temperature /
        (area * setup.referenceLength * setup.meanPressure * setup.temperatureDifference);
  }
  return rate;
}

}  // namespace elbm
