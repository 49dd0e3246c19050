#include "dsmc/sparta/SpartaContour.h"

#include <climits>

#include "dsmc/files/Printing.h"
#include "problem/Errors.h"
#include "request/Grids.h"

namespace elbm::dsmc {
namespace {

GasDomain& countable(GasDomain& domain, const Plan& plan) {
  const Cell cells = spartaGrid(plan).cells;
  if (const double count = static_cast<double>(cells[0]) * static_cast<double>(cells[1]) *
                           static_cast<double>(cells[2]);
      count > INT_MAX) {
    throw InputError(fmt::format(
        "Input with its vessels has {:.3g} DSMC cells; the limit is {}. Raise CellSize, or solve a "
        "smaller or more rarefied case.",
        count, INT_MAX));
  }
  return domain;
}

}  // namespace

SpartaContour::SpartaContour(const SeedField& field, Plan& plan, Monitor& monitor)
    : plan_(plan), domain_(field, plan), contour_(countable(domain_, plan), plan.split, monitor) {
  for (const Contour::Element& element : contour_.elements()) {
    if (const Covering& wall = element.covering; wall.port < 0) {
      types_.add({wall.gas.velocity, wall.accommodation}, wall.gas.temperature);
    }
  }
  types_.number(plan.warnings);
  constexpr Index kElementsPerNotableCell = 100;  // about 2% of the walls' area
  if (domain_.steppedCells() * kElementsPerNotableCell > SpartaContour::elements()) {
    plan.warnings.push_back(fmt::format(
        "Around {} cells, the true wall has detail finer than a DSMC cell, which SPARTA cannot "
        "cut. "
        "The staircase was kept there. A finer input, or a lower CellSize, keeps more of it.",
        domain_.steppedCells()));
  }
  // SPARTA draws each element out by 1e-16 m^2 over its length. In smaller cells than these, that
  // gives an edge a lip of over a hundredth of a cell, or traps a particle between two walls for
  // good.
  constexpr double kLeastCellAtEdge = 2e-7, kLeastCellAtContact = 1e-5;
  if (const double least = contour_.touching() ? kLeastCellAtContact
                           : contour_.edged()  ? kLeastCellAtEdge
                                               : 0;
      shortestEdge(plan.grid) < least) {
    plan.magnification = 1e6;
  }
  plan.crossingSpeed = contour_.crossingSpeed();

  const double cell = domain_.seed().cellVolume();
  double device = contour_.gasCells() * cell;
  double molecules = 0;
  for (const GasDomain::Port& port : domain_.ports()) {
    device -= port.vesselCells * cell;
    plan.vesselVolume += port.vesselCells * cell;
    molecules +=
        port.vesselCells * cell * port.flow.pressure / (kBoltzmann * port.flow.temperature);
  }
  plan.molecules *= device / plan.gasVolume;
  plan.gasVolume = device;
  if (const double more = molecules / plan.molecules * plan.particles; more > plan.particles) {
    plan.warnings.push_back(fmt::format(
        "SPARTA fills the vessels with {:.3g} particles, beside the device's {:.3g}. A lower "
        "ParticlesPerCell needs fewer.",
        more, plan.particles));
  }
}

void SpartaContour::write(CaseFile& file, Monitor& monitor) const {
  const Grid whole = spartaGrid(plan_);
  const bool open = !domain_.ports().empty();
  file.append(headOfSurface(open ? "temperature, number density, velocity" : "temperature",
                            whole.dimension));
  appendRows(elements(), file, monitor, [&](Index row, Text& text) {
    const auto& [points, covering] = contour_.elements()[row];
    const Inflow& gas = covering.gas;
    addRow(text, FMT_COMPILE("{} {}"), row + 1,
           covering.port >= 0 ? static_cast<int>(types_.list().size()) + 1
                              : types_.numberOf({gas.velocity, covering.accommodation}));
    for (int k = 0; k < whole.dimension; ++k) {
      const Vector3 place = contour_.inMetres(points[k], whole);
      for (int axis = 0; axis < whole.dimension; ++axis) {
        addRow(text, FMT_COMPILE(" {:.15g}"),
               place[axis] * plan_.magnification);  // as in spartaBounds
      }
    }
    if (open) {
      addRow(text, FMT_COMPILE(" {:.10g} {:.10g} {:.7g} {:.7g} {:.7g}\n"), gas.temperature,
             gas.numberDensity, gas.velocity[0], gas.velocity[1], gas.velocity[2]);
    } else {
      addRow(text, FMT_COMPILE(" {:.10g}\n"), gas.temperature);
    }
  });
}

}  // namespace elbm::dsmc
