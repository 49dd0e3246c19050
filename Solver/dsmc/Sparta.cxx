#include "dsmc/Sparta.h"

#include <fmt/compile.h>

#include <algorithm>

#include "dsmc/CaseFolder.h"
#include "dsmc/Sampler.h"
#include "dsmc/SpartaEnds.h"
#include "dsmc/SpartaScript.h"
#include "dsmc/Stream.h"
#include "problem/Require.h"

namespace elbm::dsmc {
namespace {

constexpr double kBytesPerRow = 80;

std::string speciesTable(const Molecule& molecule, double relaxingShare) {
  return fmt::format(
      "# name, g/mol, kg, rotational degrees and relaxation, vibrational degrees, relaxation and\n"
      "# temperature, weight, charge\n"
      "{} {:.10g} {:.10g} {} {} 0 0 0 1 0\n",
      molecule.name, molecule.mass * kAvogadro * 1e3, molecule.mass, molecule.internalDegrees,
      relaxingShare);
}

std::string collisionTable(const Molecule& molecule) {
  return fmt::format("# name, diameter, omega, reference temperature, alpha\n{} {:.10g} {} {} 1\n",
                     molecule.name, molecule.diameter, molecule.viscosityExponent,
                     molecule.referenceTemperature);
}

void writeParticles(const Sampler& sampler, const Plan& plan, StagedFile& file, Monitor& monitor) {
  file.append(fmt::format("ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n{}\nITEM: BOX BOUNDS {}\n",
                          sampler.count(), spartaBoundaries(plan)));
  for (int axis = 0; axis < 3; ++axis) {
    file.append(spartaBounds(plan, axis) + "\n");
  }
  file.append("ITEM: ATOMS id type x y z vx vy vz\n");
  streamBatches(sampler.batches(), {&file}, monitor, [&](Index batch, Texts& texts) {
    Index id = sampler.firstOf(batch);
    for (const Particle& particle : sampler.draw(batch)) {
      const Vector3& x = particle.position;
      const std::array<float, 3> v = printedVelocity(particle);
      addRow(texts[0], FMT_COMPILE("{} 1 {} {} {} {} {} {}\n"), ++id, x[0], x[1], x[2], v[0], v[1],
             v[2]);
    }
  });
}

void writeCells(const SeedField& field, const Plan& plan, StagedFile& file, Monitor& monitor) {
  constexpr Index kRows = 4096;
  const Index cells = plan.grid.size();
  file.append(fmt::format("# cell, number density, temperature, velocity\n{} 5\n", cells));
  streamBatches((cells + kRows - 1) / kRows, {&file}, monitor, [&](Index batch, Texts& texts) {
    for (Index id = batch * kRows; id < std::min(cells, (batch + 1) * kRows); ++id) {
      const Cell fine = plan.grid.cell(id);
      const Index cell = field.flow.grid.index(
          {fine[0] / plan.split[0], fine[1] / plan.split[1], fine[2] / plan.split[2]});
      const double* u = field.flow.velocity + 3 * cell;
      addRow(texts[0], FMT_COMPILE("{} {:.10g} {:.10g} {:.7g} {:.7g} {:.7g}\n"), id + 1,
             field.numberDensityAt(cell), field.temperatureAt(cell), u[0], u[1], u[2]);
    }
  });
}

}  // namespace

std::vector<std::string> writeSparta(const SeedField& field, const Export& options, Form form,
                                     Monitor& monitor) {
  requireChoice(form);
  Plan plan = planFor(field, options);
  if (form == Form::Particles) {
    requireCountable(plan, options);
  }
  const Setup& setup = field.flow.setup;
  if (plan.faces[0].open() && !setup.open()) {
    plan.warnings.emplace_back(
        "SPARTA has no pressure jump for Ends = Periodic, so the ends were written open, fed with "
        "the seed's own flow. Drive = Force gives a periodic case.");
  }
  double relaxingShare = plan.molecule.internalDegrees > 0 ? kRelaxingShare : 0;
  if (relaxingShare > 0 && form == Form::Particles) {
    relaxingShare = 0;
    plan.warnings.push_back(fmt::format(
        "SPARTA's particle file holds no internal (rotational) energy, so Gas = {} starts with "
        "none. Rotational relaxation was turned off, or it would cool the seed. Form = Cells keeps "
        "both.",
        plan.molecule.name));
  }

  CaseFolder folder(options);
  const SpartaNames names(folder.mainName());
  folder.requireRoom(kBytesPerRow * (form == Form::Particles
                                         ? plan.particles
                                         : static_cast<double>(plan.grid.size())));
  folder.add(names.script, spartaScript(field, plan, options, form, names));
  folder.add(names.species, speciesTable(plan.molecule, relaxingShare));
  folder.add(names.collisions, collisionTable(plan.molecule));
  if (plan.faces[0].kind == Face::Kind::Developed) {
    folder.add(names.ends, spartaEnd(field, plan.faces[0]) + spartaEnd(field, plan.faces[1]));
  }
  StagedFile& start = folder.add(names.start, "");
  if (form == Form::Particles) {
    const Sampler sampler(field, options.sampling, static_cast<Index>(plan.particles));
    writeParticles(sampler, plan, start, monitor);
  } else {
    writeCells(field, plan, start, monitor);
  }
  folder.commit();
  return plan.warnings;
}

}  // namespace elbm::dsmc
