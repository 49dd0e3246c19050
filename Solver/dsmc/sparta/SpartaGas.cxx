// Internal energy diffuses with the molecules, and variable hard spheres diffuse a sixth too
// slowly. So a seed that was solved with internal energy gets variable soft spheres (Koura and
// Matsumoto 1991). Their exponent alpha and diameter d follow from D = rho (self-diffusivity) / mu:
//
//   D = 3 alpha (7 - 2 omega) / (5 (2 + alpha)),   d^2 = d_hard^2 (1 + alpha) (2 + alpha) / (6
//   alpha).
#include "dsmc/sparta/SpartaGas.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "problem/GasData.h"

namespace elbm::dsmc {
namespace {

/// Of a cell's internal temperature, from what SPARTA will give it.
constexpr double kToleratedInternalError = 0.01;

std::string speciesTable(const Molecule& molecule, double relaxingShare) {
  const int vibrations = vibrationalDegrees(molecule.internalDegrees);
  return fmt::format(
      "# name, g/mol, kg, rotational degrees and relaxation, vibrational degrees, relaxation and\n"
      "# temperature, weight, charge\n"
      "{} {:.10g} {:.10g} {} {} {} {} 0 1 0\n",
      molecule.name, molecule.mass * kAvogadro * 1e3, molecule.mass,
      molecule.internalDegrees - vibrations, relaxingShare, vibrations,
      vibrations > 0 ? relaxingShare : 0);
}

std::string collisionTable(const Molecule& molecule, bool soft, double magnification) {
  const double hardest = 0.6 * (7 - 2 * molecule.viscosityExponent) / kDiffusionOverViscosity;
  const double alpha = soft ? std::clamp(2 / (hardest - 1), 1.0, 2.0) : 1;
  return fmt::format(
      "# name, diameter, omega, reference temperature, alpha\n{} {:.10g} {} {} {:.10g}\n",
      molecule.name,
      molecule.diameter * std::sqrt((1 + alpha) * (2 + alpha) / (6 * alpha) / magnification),
      molecule.viscosityExponent, molecule.referenceTemperature, alpha);
}

/// SPARTA creates the particles of all cells with one ratio of the internal temperature to that of
/// the motion. This is the one that gives the seed's internal energy.
double internalRatio(const SeedField& field, Plan& plan) {
  const Gas& gas = field.flow.setup.gas;
  std::array<double, 2> sums{};
  field.forEachGasCell([&](const Cell&, const SeedCell& cell) {
    sums[0] += cell.numberDensity * cell.internalTemperature;
    sums[1] += cell.numberDensity * cell.temperature(gas);
  });
  field.ranks.sum(sums.data(), sums.size());
  const double ratio = sums[0] / sums[1];
  double error = 0;
  field.forEachGasCell([&](const Cell&, const SeedCell& cell) {
    error = std::max(error, std::abs(ratio * cell.temperature(gas) / cell.internalTemperature - 1));
  });
  if (error = field.ranks.greatest(error); error > kToleratedInternalError) {
    plan.warnings.push_back(fmt::format(
        "SPARTA starts every cell with one ratio of InternalTemperature to Temperature. The total "
        "internal energy is the seed's, and a cell's is off by up to {:.0f}% until it has relaxed.",
        100 * error));
  }
  return ratio;
}

}  // namespace

SpartaGas spartaGas(const SeedField& field, Form form, Plan& plan) {
  const Molecule& molecule = plan.molecule;
  const bool molecular = molecule.internalDegrees > 0;
  const bool solved =
      molecular && field.ranks.greatest(field.flow.internalTemperature != nullptr ? 1 : 0) > 0;
  const bool relaxes = molecular && form == Form::Cells;
  if (molecular && !relaxes) {
    plan.warnings.push_back(fmt::format(
        "SPARTA's particle file holds no internal (rotational) energy, so Gas = {} starts with "
        "none. Rotational relaxation was turned off, or it would cool the seed. Form = Cells keeps "
        "both.",
        molecule.name));
  }
  std::string commands;
  if (vibrationalDegrees(molecule.internalDegrees) > 0) {
    commands += "collide_modify vibrate smooth\n";
  }
  if (solved && relaxes) {
    commands += fmt::format("mixture gas trot {0:.8g} tvib {0:.8g}\n",
                            molecule.referenceTemperature * internalRatio(field, plan));
  }
  return {speciesTable(molecule, relaxes ? kRelaxingShare : 0),
          collisionTable(molecule, solved, plan.magnification), commands};
}

}  // namespace elbm::dsmc
