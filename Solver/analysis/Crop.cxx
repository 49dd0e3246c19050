#include "analysis/Crop.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "analysis/FlowRate.h"
#include "problem/Errors.h"

namespace elbm {
namespace {

/// Legacy VTK files keep six digits of a spacing.
constexpr double kSameLength = 2e-5;
/// A smaller share of the pressure or the temperature is lost in the rounding of a section's mean.
constexpr double kLeastDifference = 1e-13;

/// A quantity of the sections on the inlet's and the outlet's face. It takes two sections.
std::array<double, 2> onEndFaces(const std::vector<Section>& sections, double Section::*quantity) {
  const auto onFace = [&](auto outer) {
    return outer[0].*quantity * std::sqrt(outer[0].*quantity / outer[1].*quantity);
  };
  return {onFace(sections.begin()), onFace(sections.rbegin())};
}

double meanOverGas(const std::vector<Section>& sections, double Section::*quantity) {
  const double base = sections.front().*quantity;  // so that a uniform value comes back exactly
  double area = 0;
  double excess = 0;
  for (const Section& section : sections) {
    area += section.area;
    excess += section.area * (section.*quantity - base);
  }
  return area > 0 ? base + excess / area : base;
}

void dropDrive(const char* cause, CroppedCase& own) {
  Setup& setup = own.setup;
  const bool creep = hasCreep(setup.drive);
  if (setup.pressureDrop != 0 || (creep && setup.temperatureDifference != 0)) {
    own.warnings.push_back(
        fmt::format("The piece has no Q and no Permeability, since {}. Crop a larger one.", cause));
  }
  setup.pressureDrop = 0;
  setup.temperatureDifference = creep ? 0 : setup.temperatureDifference;
}

void measureCreep(const std::vector<Section>& sections, double pressureDrop, CroppedCase& own) {
  Setup& setup = own.setup;
  const auto [inlet, outlet] = onEndFaces(sections, &Section::temperature);
  setup.temperature = (inlet + outlet) / 2;
  const double warming = std::abs(outlet - inlet) / setup.temperature;
  if (warming < kLeastDifference) {
    dropDrive("its ends are equally warm", own);
    return;
  }
  setup.temperatureDifference = outlet - inlet;
  // Q is no less than twice QT, so from here on the pressure moves 2% as much gas as the creep.
  if (std::abs(pressureDrop) / setup.meanPressure > 0.01 * warming) {
    own.warnings.push_back(fmt::format(
        "The pressure falls by {:.3g} Pa along the piece, so its Q is not that of creep alone.",
        pressureDrop));
  }
}

void measureEnds(const Setup& solved, const FlowRate& rate, CroppedCase& own) {
  Setup& setup = own.setup;
  const auto [inlet, outlet] = onEndFaces(rate.sections, &Section::pressure);
  const double forced = solved.drive == Drive::Force
                            ? solved.pressureDrop * setup.size[setup.axis] / solved.size[setup.axis]
                            : 0;
  const double drop = inlet - outlet + forced;
  setup.meanPressure = (inlet + outlet) / 2;
  own.endPressures = {inlet + forced / 2, outlet - forced / 2};
  if (solved.drive == Drive::ThermalCreep && solved.temperatureDifference != 0) {
    measureCreep(rate.sections, drop, own);
  } else if (hasCreep(solved.drive) && solved.temperatureDifference != 0) {
    setup.pressureDrop = drop;
    measureCreep(rate.sections, 0, own);
  } else if (std::abs(drop) < kLeastDifference * setup.meanPressure ||
             drop * rate.massFlowRate < 0) {
    dropDrive("its pressure does not fall along its flow", own);
  } else if (solved.pressureDrop != 0) {
    setup.pressureDrop = drop;
  }
}

}  // namespace

std::vector<std::string> Crop::warnings() const {
  std::vector<char> axes;
  for (int axis = 0; axis < 3; ++axis) {
    if (cut[axis]) {
      axes.push_back("xyz"[axis]);
    }
  }
  std::vector<std::string> lines;
  if (any()) {
    lines.push_back(fmt::format(
        "Input was cropped along {}. It holds the flow that the whole result has there, which "
        "differs from that of the piece solved alone{}.",
        fmt::join(axes, " and "), cut[1] || cut[2] ? ": a side that was cut is no wall" : ""));
  }
  if (resampled) {
    lines.emplace_back(
        "Input's cells are not the size that they were solved with: it was sampled, resampled or "
        "rescaled. Its walls, its flow rate and all that follows from them may be far off. Use a "
        "Sample Rate of 1.");
  }
  return lines;
}

Crop cropOf(const Setup& setup, const Grid& grid, const std::optional<Cell>& solvedCells) {
  if (grid.dimension == 2 && setup.size[2] != 1) {
    throw InputError(
        "Input has no thickness along z. Apply the filter to a whole result, not to a slice.");
  }
  Crop crop;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const double size = setup.size[axis];
    const double cell = grid.spacing[axis];
    const double solvedCell = solvedCells ? size / static_cast<double>((*solvedCells)[axis]) : cell;
    const bool otherCell = std::abs(cell / solvedCell - 1) > kSameLength;
    const double excess = grid.extent(axis) - size;
    // A sample that keeps the last point overshoots by less than one of its cells.
    if (excess > cell + kSameLength * size || (otherCell && grid.cells == *solvedCells)) {
      throw InputError(fmt::format(
          "Input measures {:.5g} m along {} and was solved with {:.5g} m. Apply the filter before "
          "the result is rescaled, since its figures need metres.",
          grid.extent(axis), "xyz"[axis], size));
    }
    crop.resampled = crop.resampled || otherCell;
    crop.cut[axis] =
        std::abs(excess) > std::max(std::min(cell, solvedCell) / 2, kSameLength * size);
  }
  return crop;
}

CroppedCase croppedCase(const Flow& flow, const Crop& crop, Ranks& ranks) {
  const Setup& solved = flow.setup;
  CroppedCase own{solved, {{solved.inletPressure(), solved.outletPressure()}}, {}};
  if (!crop.any()) {
    return own;
  }
  Setup& setup = own.setup;
  if (solved.sampleShare != 1 &&
      (crop.cut[(solved.axis + 1) % 3] || crop.cut[(solved.axis + 2) % 3])) {
    setup.sampleShare = 1;
    own.warnings.emplace_back(
        "The piece's Porosity and Permeability refer to its whole box, with any part of it that "
        "lies outside the sample.");
  }
  setup.ported = false;
  for (int axis = 0; axis < 3; ++axis) {
    setup.size[axis] = crop.cut[axis] ? flow.grid.extent(axis) : solved.size[axis];
  }
  const FlowRate rate = flowRateOf(flow, ranks);
  const std::vector<Section>& sections = rate.sections;
  const bool creep = hasCreep(solved.drive);
  const bool shortened = crop.cut[solved.axis];
  // An input's walls may have had temperatures of their own.
  if ((isThermal(solved.drive) || solved.shape == Shape::Input) && (shortened || !creep)) {
    setup.temperature = meanOverGas(sections, &Section::temperature);
  }
  const bool blocked = std::any_of(sections.begin(), sections.end(),
                                   [](const Section& section) { return section.area == 0; });
  if (solved.ported || blocked || (shortened && sections.size() < 2)) {
    setup.meanPressure = meanOverGas(sections, &Section::pressure);
    own.endPressures.reset();
    dropDrive(solved.ported ? "its flow has no one axis between Ports"
              : blocked     ? "one of its sections has no gas"
                            : "one section has no gradient",
              own);
  } else if (shortened) {
    measureEnds(solved, rate, own);
  }
  return own;
}

}  // namespace elbm
