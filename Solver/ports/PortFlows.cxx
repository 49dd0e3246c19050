#include "ports/PortFlows.h"

#include <cmath>

#include "analysis/FlowRate.h"
#include "ports/Enclosure.h"

namespace elbm {
namespace {

/// The flow into the cells of a piece through the facets, as their centres have it.
double inflowThrough(const Opening& opening, const Solution& solution) {
  const Piece& piece = solution.piece;
  double sum = 0;
  for (const Facet& facet : opening.facets) {
    bool held = true;
    for (int a = 0; a < 3; ++a) {
      held = held && facet.cell[a] >= piece.first[a] &&
             facet.cell[a] < piece.first[a] + piece.cells[a];
    }
    if (const Index cell = piece.index(facet.cell); held) {
      sum -= facet.side * solution.fields.density[cell] *
             solution.fields.velocity[3 * cell + facet.axis] * solution.grid.cellVolume() /
             solution.grid.spacing[facet.axis];
    }
  }
  return sum;
}

/// A steady lattice conserves mass exactly, but its walls' links carry a little of it past the
/// cells' centres. The ports share that in proportion to their flows.
void conserveMass(std::vector<PortFlow>& ports) {
  double surplus = 0;
  double all = 0;
  for (const PortFlow& port : ports) {
    surplus += port.massFlowRate;
    all += std::abs(port.massFlowRate);
  }
  for (PortFlow& port : ports) {
    port.massFlowRate -= all > 0 ? surplus * std::abs(port.massFlowRate) / all : 0;
  }
}

}  // namespace

std::vector<PortFlow> portsAtRest(const Problem& problem) {
  const Setup& setup = problem.setup;
  std::vector<PortFlow> ports;
  for (const Patch& patch : problem.patches) {
    const Opening opening =
        patch.opening ? *patch.opening : endOpening(problem, static_cast<int>(ports.size()));
    ports.push_back({patch.name, 0, setup.meanPressure + patch.excess * setup.meanPressure,
                     setup.temperature * (1 + patch.warming), opening.area, patch.ends,
                     opening.centre, opening.normal});
  }
  return ports;
}

void measurePorts(const Problem& problem, Solution& solution, Ranks& ranks) {
  if (!problem.setup.open() || !solution.ports.empty()) {
    return;
  }
  std::vector<PortFlow> ports = portsAtRest(problem);
  if (problem.setup.ported) {
    for (std::size_t k = 0; k < ports.size(); ++k) {
      ports[k].massFlowRate = ranks.sum(inflowThrough(*problem.patches[k].opening, solution));
    }
    if (solution.outcome.converged && problem.request.run == Run::Steady) {
      conserveMass(ports);
    }
  } else {
    const FlowRate rate = flowRateOf(solution.flow(), ranks);
    ports[0].massFlowRate = rate.massFlowRate;
    ports[1].massFlowRate = -rate.massFlowRate;
    if (!problem.request.geometry.pores && problem.setup.ends != Ends::Vessels) {
      ports[0].area = ports[1].area = rate.sections[0].area;  // a tube is then its cells
    }
  }
  solution.ports = std::move(ports);
}

}  // namespace elbm
