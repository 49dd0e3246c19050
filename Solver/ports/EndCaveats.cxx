// How far the ends that were solved are from those of a device between vessels. It is estimated by
// resistances in series, in units of that of a free-molecular opening:
//
//   R = 1 / W,   W = mdot sqrt(pi) v0 / (A dP).
//
// Between vessels the two ends together are a thin opening of width w, and each has half of
//
//   R_vessels = 1 / (1 + c delta) + R_inertia,   delta = p w / (mu v0).
//
// That joins the free-molecular limit to Stokes flow, whose c is sqrt(pi) pi / 16 for a slit and
// sqrt(pi) / (3 pi) for a round hole. R_inertia is the dynamic pressure that the jet carries off.
// A Developed end has no resistance. A Reservoir has that of gas which evaporates or condenses:
// from 1 when free-molecular to 1.2 in the continuum (Sone's 2.13 / sqrt(pi)), and sqrt(6 / pi) on
// the lattice. These sizes go into warnings, and never into a result.
#include <fmt/format.h>

#include <cmath>

#include "ports/Enclosure.h"
#include "ports/PortFlows.h"

namespace elbm {
namespace {

constexpr double kToleratedEndError = 0.05;
/// Developed means a longer device, whose lack of an end loss is no error. But no flow is developed
/// if the ends would take this share as much again, or the smaller one with a free path of this
/// share of the length, over which most molecules then fly from end to end.
constexpr double kMostEndLoss = 0.5, kMostRarefiedEndLoss = 0.15, kLongestPath = 0.2;
/// The jet's dynamic pressure is W^2 (dP/p) / (4 pi C^2) of the drop, with a contraction C of 0.7.
/// As dP/p nears 1 the opening chokes, at W = 1.5, which about doubles that.
constexpr double kJetLoss = 0.16, kChoking = 1.2;
/// A free-molecular tube of five diameters has 1.5 times the opening's resistance beyond that of
/// its length (Clausing), since the flow near its ends lacks the long flights.
constexpr double kMissingFlights = 1.5;

struct EndLosses {
  double developed = 0;  // what vessels would add at the Developed ends, as a share of the drop
  double reservoir = 0;  // what the Reservoir ends take beyond that
  double dynamic = 0;    // the greatest rho u^2 at a port, as a share of the drop
};

EndLosses lossesOf(const Problem& problem, const Solution& solution, double drop, double greatest) {
  const Setup& setup = solution.setup;
  const double perPressure = 1 / (setup.viscosity() * setup.thermalSpeed());
  const double stokes =
      solution.grid.dimension == 2 ? std::pow(kPi, 1.5) / 16 : 1 / std::sqrt(9 * kPi);
  // Of the ports that the gas enters by and of those that it leaves by, the one that loses most.
  std::array<EndLosses, 2> worst;
  for (std::size_t k = 0; k < solution.ports.size(); ++k) {
    const PortFlow& port = solution.ports[k];
    const auto& opening = problem.patches[k].opening;
    const double width = opening ? opening->width : endOpening(problem, static_cast<int>(k)).width;
    const double w =
        std::abs(port.massFlowRate) * std::sqrt(kPi) * setup.thermalSpeed() / (port.area * drop);
    const double delta = setup.meanPressure * width * perPressure;
    const double jet = std::min(w, 1.5 * std::sqrt(greatest / drop) * 2) * drop / greatest;
    const double vessels = 1 / (1 + stokes * delta) + kJetLoss * jet * (1 + kChoking * jet);
    const double rarefied = 1 / (1 + delta);
    const double evaporation = solution.model == Model::ELBGK ? std::sqrt(6 / kPi) : 1.2;
    EndLosses& side = worst.at(port.massFlowRate > 0 ? 0 : 1);
    if (port.ends == Ends::Developed) {
      side.developed =
          std::max(side.developed, w / 2 * (vessels + (kMissingFlights - 1) * rarefied));
    } else if (port.ends == Ends::Reservoir) {
      side.reservoir =
          std::max(side.reservoir, w / 2 * (evaporation + (1 - evaporation) * rarefied - vessels));
    }
    side.dynamic = std::max(side.dynamic, w * w * drop / setup.meanPressure / (2 * kPi));
  }
  return {worst[0].developed + worst[1].developed, worst[0].reservoir + worst[1].reservoir,
          std::max(worst[0].dynamic, worst[1].dynamic)};
}

}  // namespace

std::vector<std::string> endCaveats(const Problem& problem, const Solution& solution) {
  const Setup& setup = solution.setup;
  const double drop = std::abs(setup.pressureDrop);
  if (solution.ports.empty() || drop == 0 || setup.drive != Drive::Pressure ||
      solution.model == Model::Diffusion || problem.request.run != Run::Steady) {
    return {};
  }
  const EndLosses losses = lossesOf(problem, solution, drop, setup.meanPressure + drop / 2);
  std::vector<std::string> caveats;
  if (losses.reservoir > kToleratedEndError) {
    caveats.push_back(fmt::format(
        "Ends = Reservoir feeds in gas at rest, which is a true vessel only in free-molecular "
        "flow. It passes about {:.0f}% less than the device would between vessels. Set Ends = "
        "Vessels.",
        100 * std::min(losses.reservoir, 0.99)));
  }
  const double path = setup.knudsen() * setup.referenceLength;
  const double length = setup.ported ? std::max(setup.size[0], setup.size[1]) : setup.size[0];
  // A sample of a porous medium stands for a thicker one, and its ends are not those of a device.
  const bool device = setup.extruded || setup.ported || setup.sides == Sides::Wall;
  if (device &&
      losses.developed > (path > kLongestPath * length ? kMostRarefiedEndLoss : kMostEndLoss)) {
    caveats.push_back(fmt::format(
        "Ends = Developed gives the flow in a part of a far longer device. One as short as this is "
        "not developed: between vessels it would pass about {:.0f}% less. Set Ends = Vessels for "
        "that.",
        std::min(99.0, 100 * losses.developed / (1 + losses.developed))));
  }
  if (solution.model == Model::ELBGK && Enclosure::serves(problem) &&
      losses.dynamic > 2 * kToleratedEndError) {
    caveats.push_back(fmt::format(
        "The dynamic pressure at a port is {:.0f}% of the drop, and ELBGK's ports and vessels, "
        "which are made for a slow flow, may err by that. Set Model = Kinetic.",
        50 * losses.dynamic));
  }
  return caveats;
}

}  // namespace elbm
