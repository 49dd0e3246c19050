#include "dsmc/Sparta.h"

#include <fmt/compile.h>

#include "dsmc/CaseFolder.h"
#include "dsmc/Sampler.h"
#include "dsmc/SpartaEnds.h"
#include "dsmc/SpartaScript.h"
#include "dsmc/Stream.h"
#include "problem/Require.h"

namespace elbm::dsmc {
namespace {

constexpr double kBytesPerRow = 80;
constexpr double kBytesPerElement = 170;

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
  const Grid box = spartaGrid(plan);
  file.append(fmt::format("# cell, number density, temperature, velocity\n{} 5\n", plan.gasCells));
  streamRows(plan.grid.size(), file, monitor, [&](Index row, fmt::memory_buffer& text) {
    Cell fine = plan.grid.cell(row);
    const Index cell = field.flow.grid.index(
        {fine[0] / plan.split[0], fine[1] / plan.split[1], fine[2] / plan.split[2]});
    if (!field.flow.isGas(cell)) {
      return;
    }
    for (int axis = 0; axis < 3; ++axis) {
      fine[axis] += (box.cells[axis] - plan.grid.cells[axis]) / 2;
    }
    const double* u = field.flow.velocity + 3 * cell;
    addRow(text, FMT_COMPILE("{} {:.10g} {:.10g} {:.7g} {:.7g} {:.7g}\n"), box.index(fine) + 1,
           field.numberDensityAt(cell), field.temperatureAt(cell), u[0], u[1], u[2]);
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
    const bool pressure = setup.drive == Drive::Pressure;
    plan.warnings.push_back(fmt::format(
        "SPARTA has no {} jump for Ends = Periodic, so the ends were written open, fed with the "
        "seed's own flow.{}",
        pressure ? "pressure" : "temperature",
        pressure ? " Drive = Force gives a periodic case." : ""));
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
  PartMonitor counting(monitor, 0, 0.05);
  PartMonitor walls(monitor, 0.05, 0.1);
  PartMonitor gas(monitor, 0.1, 1);
  const SpartaSurface surface(plan, counting);
  folder.requireRoom(kBytesPerElement * static_cast<double>(surface.elements()) +
                     kBytesPerRow * (form == Form::Particles ? plan.particles
                                                             : static_cast<double>(plan.gasCells)));
  folder.add(names.script, spartaScript(field, plan, surface, options, form, names));
  if (surface.elements() > 0) {
    surface.write(folder.add(names.surface, ""), walls);
  }
  folder.add(names.species, speciesTable(plan.molecule, relaxingShare));
  folder.add(names.collisions, collisionTable(plan.molecule));
  if (plan.faces[0].kind == Face::Kind::Developed) {
    folder.add(names.ends, spartaEnd(field, plan.faces[0]) + spartaEnd(field, plan.faces[1]));
  }
  StagedFile& start = folder.add(names.start, "");
  if (form == Form::Particles) {
    const Sampler sampler(field, options.sampling, static_cast<Index>(plan.particles));
    writeParticles(sampler, plan, start, gas);
  } else {
    writeCells(field, plan, start, gas);
  }
  folder.commit();
  return plan.warnings;
}

}  // namespace elbm::dsmc
