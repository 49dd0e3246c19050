#include "dsmc/sparta/Sparta.h"

#include <optional>

#include "dsmc/files/Printing.h"
#include "dsmc/sparta/SpartaContour.h"
#include "dsmc/sparta/SpartaGas.h"
#include "dsmc/sparta/SpartaScript.h"
#include "dsmc/sparta/SpartaSetup.h"
#include "dsmc/sparta/SpartaShell.h"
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

std::string headOfStart(const Plan& plan, Form form, Index cells) {
  if (form == Form::Cells) {
    return fmt::format("# cell, number density, temperature, velocity\n{} 5\n", cells);
  }
  return fmt::format(
      "ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n{:.0f}\nITEM: BOX BOUNDS {}\n{}\n{}\n{}\n"
      "ITEM: ATOMS id type x y z vx vy vz\n",
      plan.particles, spartaBoundaries(plan), spartaBounds(plan, 0), spartaBounds(plan, 1),
      spartaBounds(plan, 2));
}

void printParticles(const SpartaContour* contour, double scale, Index id,
                    const std::vector<Particle>& particles, Texts& texts) {
  for (const Particle& particle : particles) {
    const Vector3 x = contour != nullptr ? contour->intoGas(particle.position) : particle.position;
    const std::array<float, 3> v = printedVelocity(particle);
    addRow(texts[0], FMT_COMPILE("{} 1 {} {} {} {} {} {}\n"), ++id, scale * x[0], scale * x[1],
           scale * x[2], v[0], v[1], v[2]);
  }
}

/// The gas cell of the seed whose state a cell starts with: itself, or else one beside it if a true
/// wall may pass through it.
std::optional<Cell> sourceOf(const GasDomain& domain, const Cell& place) {
  const Piece device = Piece::whole(domain.seed());
  const auto isSource = [&](const Cell& cell) { return holds(device, cell) && domain.isGas(cell); };
  if (domain.isGas(place)) {
    return isSource(place) ? std::optional(place) : std::nullopt;  // SPARTA fills the vessels
  }
  for (int k = 0; k < 6; ++k) {
    if (const Cell beside = moved(place, k / 2, k % 2 * 2 - 1); isSource(beside)) {
      return beside;
    }
  }
  return std::nullopt;
}

/// The cells of the seed, and of the layer around it, that may have rows.
Piece listedCells(const Grid& seed, const GasDomain* domain) {
  return domain != nullptr ? grown(Piece::whole(seed), 1, domain->box()) : Piece::whole(seed);
}

Index rowsOfCells(const Plan& plan, const GasDomain* domain) {
  if (domain == nullptr) {
    return plan.gasCells;
  }
  Index count = 0;
  forEachCell(listedCells(domain->seed(), domain),
              [&](const Cell& place) { count += sourceOf(*domain, place) ? 1 : 0; });
  return count * Piece{{}, plan.split}.size();
}

/// A row for each DSMC cell of gas, in the order of the seed's cells.
void writeCells(const SeedField& field, const Plan& plan, const GasDomain* domain, CaseFile* file,
                Monitor& monitor) {
  const Grid& seed = field.flow.grid;
  const Piece listed = listedCells(seed, domain);
  const Grid box = spartaGrid(plan);
  const Piece parts = {{}, plan.split};
  const auto print = [&](Index row, const SeedCell& cell, Text& text) {
    const Cell place = listed.cell(row / parts.size());
    Cell fine = parts.cell(row % parts.size());
    for (int axis = 0; axis < 3; ++axis) {
      fine[axis] += place[axis] * plan.split[axis] + plan.padding[2 * axis] +
                    (plan.faces[2 * axis].graded ? 1 : 0);
    }
    const Vector3& u = cell.velocity;
    addRow(text, FMT_COMPILE("{}"), box.index(fine) + 1);
    addRounded(text, 10, {cell.numberDensity, cell.temperature(field.flow.setup.gas)});
    addRounded(text, 7, {u[0], u[1], u[2]});
    text.push_back('\n');
  };
  const Index rows = listed.size() * parts.size();
  const auto firstRow = [&](Index batch) { return std::min(batch * kRows, rows); };
  const Index layer = listed.size() / listed.cells[seed.dimension - 1];
  const Index reach = domain != nullptr ? layer : 0;
  const auto prepare = [&](Index begin, Index end) {
    const Index first = std::max<Index>(firstRow(begin) / parts.size() - reach, 0);
    const Index last =
        std::min((firstRow(end) + parts.size() - 1) / parts.size() + reach, listed.size());
    return [&, first, cells = field.fetch(listed, {first, last})](Index batch, Texts& texts) {
      for (Index row = firstRow(batch); row < firstRow(batch + 1); ++row) {
        const Cell place = listed.cell(row / parts.size());
        const std::optional<Cell> source = domain != nullptr ? sourceOf(*domain, place) : place;
        if (source && cells[listed.index(*source) - first].isGas()) {
          print(row, cells[listed.index(*source) - first], texts[0]);
        }
      }
    };
  };
  appendBatches((rows + kRows - 1) / kRows, {file}, field.ranks, monitor, prepare);
}

/// Adds all files but the seed's own, which it begins.
CaseFile& addFiles(CaseFolder& folder, SpartaCase sparta, const SeedField& field, Plan& plan,
                   Monitor& monitor) {
  const SpartaWalls& walls = sparta.walls;
  const SpartaNames& names = sparta.names;
  warnOfCrossingSpeed(plan);
  folder.requireRoom(kBytesPerElement * static_cast<double>(walls.elements()) +
                     bytesOfStart(plan, sparta.form));
  sparta.mark = folder.add(names.setup, spartaSetup(field, plan, walls)).fingerprint.checksum;
  folder.add(names.script, spartaScript(sparta, plan));
  folder.addAllrun(spartaAllrun(sparta), plan.warnings);
  if (walls.elements() > 0) {
    walls.write(folder.add(names.surface, ""), monitor);
    folder.add(names.merge, spartaMerge(names, plan.molecule));
  }
  if (std::error_code error; std::filesystem::exists(folder.path() / names.averages, error)) {
    plan.warnings.push_back(fmt::format(
        "{} is of an earlier run, and the next will replace it and {}. Move them to keep them.",
        (folder.path() / names.averages).string(), names.moments));
  }
  return folder.add(names.start, headOfStart(plan, sparta.form, rowsOfCells(plan, walls.domain())));
}

}  // namespace

std::vector<std::string> writeSparta(const SeedField& field, const Export& options, Form form,
                                     Monitor& monitor) {
  Plan plan = planFor(field, options);
  if (form == Form::Particles) {
    requireCountable(plan, options);
  }
  const Setup& setup = field.flow.setup;
  if (plan.faces[2 * setup.axis].open() && !setup.open()) {
    const bool pressure = hasEndPressures(setup.drive);
    plan.warnings.push_back(fmt::format(
        "SPARTA has no {} jump for Ends = Periodic, so the ends were written open, fed with the "
        "seed's own flow.{}",
        pressure ? "pressure" : "temperature",
        setup.drive == Drive::Pressure ? " Drive = Force gives a periodic case." : ""));
  }
  if (setup.accommodationSpread > 0 &&
      field.ranks.greatest(field.walls.accommodation != nullptr ? 1 : 0) == 0) {
    plan.warnings.push_back(
        fmt::format("Input has lost its array WallAccommodation, so every wall gets the mean of "
                    "{:.3g}, which is "
                    "off by up to {:.2g}. Keep all the arrays of the result.",
                    setup.accommodation, setup.accommodationSpread));
  }
  PartMonitor counting(monitor, 0, 0.05);
  std::optional<SpartaContour> contour;
  if (GasDomain::isNeeded(field, plan)) {
    contour.emplace(field, plan, counting);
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
    std::optional<SpartaSurface> staircase;
    const SpartaWalls& walls =
        contour ? static_cast<const SpartaWalls&>(*contour) : staircase.emplace(plan, counting);
    PartMonitor writing(monitor, 0.05, 0.1);
    start = &addFiles(*folder, {setup, options, form, walls, names, molecules.commands, 0}, field,
                      plan, writing);
    folder->add(names.species, molecules.species);
    folder->add(names.collisions, molecules.collisions);
    if (!ends.empty()) {
      folder->add(names.ends, ends);
    }
  }
  PartMonitor gas(monitor, 0.1, 1);
  if (form == Form::Particles) {
    const Sampler sampler(field, options.sampling, static_cast<Index>(plan.particles));
    appendParticles(sampler, {start}, field.ranks, gas,
                    [&](Index id, const std::vector<Particle>& particles, Texts& texts) {
                      printParticles(contour ? &*contour : nullptr, plan.magnification, id,
                                     particles, texts);
                    });
  } else {
    writeCells(field, plan, contour ? contour->domain() : nullptr, start, gas);
  }
  if (folder) {
    folder->commit();
  }
  return plan.warnings;
}

}  // namespace elbm::dsmc
