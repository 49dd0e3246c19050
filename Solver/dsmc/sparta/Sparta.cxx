#include "dsmc/sparta/Sparta.h"

#include <optional>

#include "dsmc/files/Printing.h"
#include "dsmc/sparta/SpartaGas.h"
#include "dsmc/sparta/SpartaScript.h"
#include "request/Require.h"

namespace elbm::dsmc {
namespace {

// About the length of a row, by which a case that has no room on the disk is refused at once.
constexpr double kBytesPerElement = 170;
constexpr double kBytesPerParticle = 40;  // without its coordinates
constexpr double kBytesPerCell = 70;

double bytesOfStart(const Plan& plan, Form form) {
  return form == Form::Particles
             ? (kBytesPerParticle + kBytesPerCoordinate * plan.grid.dimension) * plan.particles
             : kBytesPerCell * static_cast<double>(plan.gasCells);
}

std::string headOfStart(const Plan& plan, Form form) {
  if (form == Form::Cells) {
    return fmt::format("# cell, number density, temperature, velocity\n{} 5\n", plan.gasCells);
  }
  return fmt::format(
      "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n{:.0f}\nITEM: BOX BOUNDS {}\n{}\n{}\n{}\n"
      "ITEM: ATOMS id type x y z vx vy vz\n",
      plan.particles, spartaBoundaries(plan), spartaBounds(plan, 0), spartaBounds(plan, 1),
      spartaBounds(plan, 2));
}

void printParticles(Index id, const std::vector<Particle>& particles, Texts& texts) {
  for (const Particle& particle : particles) {
    const Vector3& x = particle.position;
    const std::array<float, 3> v = printedVelocity(particle);
    addRow(texts[0], FMT_COMPILE("{} 1 {} {} {} {} {} {}\n"), ++id, x[0], x[1], x[2], v[0], v[1],
           v[2]);
  }
}

/// A row for each DSMC cell of gas, in the order of the seed's cells.
void writeCells(const SeedField& field, const Plan& plan, CaseFile* file, Monitor& monitor) {
  const Grid& seed = field.flow.grid;
  const Grid box = spartaGrid(plan);
  const Piece parts = {{}, plan.split};
  const auto print = [&](Index row, const SeedCell& cell, Text& text) {
    const Cell place = seed.cell(row / parts.size());
    Cell fine = parts.cell(row % parts.size());
    for (int axis = 0; axis < 3; ++axis) {
      fine[axis] += place[axis] * plan.split[axis] + (box.cells[axis] - plan.grid.cells[axis]) / 2;
    }
    const Vector3& u = cell.velocity;
    addRow(text, FMT_COMPILE("{} {:.10g} {:.10g} {:.7g} {:.7g} {:.7g}\n"), box.index(fine) + 1,
           cell.numberDensity, cell.temperature(field.flow.setup.gas), u[0], u[1], u[2]);
  };
  const auto firstRow = [&](Index batch) { return std::min(batch * kRows, plan.grid.size()); };
  const auto prepare = [&](Index begin, Index end) {
    const Index first = firstRow(begin) / parts.size();
    const Index last = (firstRow(end) + parts.size() - 1) / parts.size();
    return [&, first, cells = field.fetch(Piece::whole(seed), {first, last})](Index batch,
                                                                              Texts& texts) {
      for (Index row = firstRow(batch); row < firstRow(batch + 1); ++row) {
        if (const SeedCell& cell = cells[row / parts.size() - first]; cell.isGas()) {
          print(row, cell, texts[0]);
        }
      }
    };
  };
  appendBatches((plan.grid.size() + kRows - 1) / kRows, {file}, field.ranks, monitor, prepare);
}

}  // namespace

std::vector<std::string> writeSparta(const SeedField& field, const Export& options, Form form,
                                     Monitor& monitor) {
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
  const SpartaGas molecules = spartaGas(field, form, plan);

  std::string ends;
  for (const BoxFace& face : plan.faces) {
    ends += face.kind == BoxFace::Kind::Developed ? spartaEnd(field, face) : "";
  }

  std::optional<CaseFolder> folder;
  CaseFile* start = nullptr;
  if (field.ranks.rank() == 0) {
    folder.emplace(options);
    const SpartaNames names(folder->mainName());
    PartMonitor counting(monitor, 0, 0.05);
    PartMonitor walls(monitor, 0.05, 0.1);
    const SpartaSurface surface(plan, counting);
    folder->requireRoom(kBytesPerElement * static_cast<double>(surface.elements()) +
                        bytesOfStart(plan, form));
    folder->add(names.script,
                spartaScript(setup, plan, surface, options, form, names, molecules.commands));
    if (surface.elements() > 0) {
      surface.write(folder->add(names.surface, ""), walls);
    }
    folder->add(names.species, molecules.species);
    folder->add(names.collisions, molecules.collisions);
    if (!ends.empty()) {
      folder->add(names.ends, ends);
    }
    start = &folder->add(names.start, headOfStart(plan, form));
  }
  PartMonitor gas(monitor, 0.1, 1);
  if (form == Form::Particles) {
    const Sampler sampler(field, options.sampling, static_cast<Index>(plan.particles));
    appendParticles(sampler, {start}, field.ranks, gas, printParticles);
  } else {
    writeCells(field, plan, start, gas);
  }
  if (folder) {
    folder->commit();
  }
  return plan.warnings;
}

}  // namespace elbm::dsmc
