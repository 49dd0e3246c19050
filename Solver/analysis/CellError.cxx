// The power that drives a slow flow is its dissipation, so the flow rate's relative error is the
// share of the dissipation that the cells miss. A velocity that is linear across a cell of width h
// misses the change of the viscous stress S within it:
//
//   missed = integral of sum over the axes of h^2 / 12 |dS/dx_a|^2 / (2 mu).
//
// Over the power, that is (h / H)^2 in Poiseuille flow, which is just what both engines lose there
// in a dense gas. It falls as the gas slips, and rises at corners. Errors that the stress does not
// show are added: of a Knudsen layer thinner than a cell, of a rarefied gas's free flight, of the
// rims of vessels, and of a stepped wall. Their forms follow from the scheme's order, and their
// factors are empirical.
#include "analysis/CellError.h"

#include <cmath>

#include "analysis/VelocityError.h"
#include "geometry/Mask.h"
#include "request/Estimate.h"

namespace elbm {
namespace {

/// Kinetic cells miss it through the jumps between them, which molecules that fly on even out. Half
/// is left in cells of this many free paths.
constexpr double kJumpWidth = 5.5;
/// Kinetic cells that are many free paths wide also resist a flow that turns. That adds up to this
/// many times the missed dissipation, and half of it in cells of so many free paths.
constexpr double kLocking = 2, kLockingWidth = 10;
/// The stress is singular at a corner, so differences understate what the lattice misses there.
constexpr double kLatticeCorners = 1.5;
/// Times h / H, of the ends' resistance, which is that of a channel 8 / (3 pi) widths long.
constexpr double kRimError = 0.4, kEndLength = 0.85;
/// A cell far wider than the Knudsen layer gets this share of the slip wrong, and of the creep;
/// half as much at so many free paths.
constexpr double kMissedSlip = 0.12, kMissedCreep = 0.35, kLayerWidth = 4;
/// Times (h / H)^2: the smearing of the shadows that corners cast.
constexpr double kFlightError = 0.01;
/// In cells: how far a stepped wall acts from the true one, if a mask alone places it and if a
/// surface or grey values do. Its bends add this many cells over the cells across.
constexpr double kMaskShift = 0.11, kMeasuredShift = 0.05, kBendShift = 0.5;
/// None of these terms means anything below this.
constexpr double kLeastCellError = 2e-5;

/// Integrals over the gas, in units of a cell's volume.
enum Sum { kMissed, kDissipated, kSquareSpeed, kSquareWidth, kMassFlux, kSums };

std::array<double, kSums> sumsOf(const Problem& problem, const Solution& solution,
                                 const CellWidths& widths, Ranks& ranks) {
  const Grid& grid = solution.grid;
  const Piece& piece = solution.piece;
  const Fields& fields = solution.fields;
  const double mu = solution.setup.viscosity();
  const auto isGas = [&](const Cell& place, int axis) {
    return place[axis] >= 0 && place[axis] < grid.cells[axis] && !problem.isSolid(place);
  };
  // The next layer of cells along each axis, which another rank may hold.
  std::array<Piece, 3> beyond = {piece, piece, piece};
  std::array<std::vector<double>, 3> tensors;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    beyond[axis].first[axis] += piece.cells[axis];
    beyond[axis].cells[axis] =
        piece.size() > 0 && beyond[axis].first[axis] < grid.cells[axis] ? 1 : 0;
    tensors[axis] = Fetch(piece, beyond[axis], ranks).array(fields.pressureTensor.data(), piece, 6);
  }
  std::array<double, kSums> sums{};
  const int firstAxis = solution.setup.needsLength() ? 0 : 1;
  forEachCell(tellingCells(solution), [&](const Cell& place) {
    const Index cell = piece.index(place);
    if (fields.solid[cell] != 0) {
      return;
    }
    const Eigen::Matrix3d stress = viscousStress(&fields.pressureTensor[6 * cell]);
    const double square = Eigen::Vector3d(&fields.velocity[3 * cell]).squaredNorm();
    sums[kDissipated] += stress.squaredNorm() / (2 * mu);
    sums[kSquareSpeed] += square;
    sums[kMassFlux] += fields.density[cell] * fields.velocity[3 * cell];
    double narrowest = INFINITY;
    for (int axis = firstAxis; axis < grid.dimension; ++axis) {
      const std::vector<double>& squares = widths.squares[axis];
      narrowest = std::min(narrowest, squares[place[axis]]);
      const Cell next = moved(place, axis, 1);
      if (!isGas(next, axis)) {
        continue;
      }
      const double* tensor = next[axis] < beyond[axis].first[axis]
                                 ? &fields.pressureTensor[6 * piece.index(next)]
                                 : &tensors[axis][6 * beyond[axis].index(next)];
      // The difference stands for half of each cell, and for all of one that a wall ends.
      const double width = squares[place[axis]] * (isGas(moved(place, axis, -1), axis) ? 0.5 : 1) +
                           squares[next[axis]] * (isGas(moved(next, axis, 1), axis) ? 0.5 : 1);
      sums[kMissed] += width / 12 * (viscousStress(tensor) - stress).squaredNorm() /
                       (2 * mu * std::pow(grid.spacing[axis], 2));
    }
    sums[kSquareWidth] += square * narrowest;
  });
  ranks.sum(sums.data(), sums.size());
  return sums;
}

}  // namespace

double cellError(const Problem& problem, const Solution& solution, const CellWidths& widths,
                 Ranks& ranks) {
  const Setup& setup = solution.setup;
  const Geometry& geometry = problem.request.geometry;
  const std::array<double, kSums> sums = sumsOf(problem, solution, widths, ranks);
  if (sums[kSquareSpeed] == 0) {
    return 0;
  }
  const double throat = setup.narrowest();
  const double path = setup.throatKnudsen() * throat;
  const double width = std::sqrt(sums[kSquareWidth] / sums[kSquareSpeed]);  // where the gas flows
  const double viscousShare = 1 / (1 + 6 * setup.throatKnudsen() * (2 - setup.accommodation) /
                                           std::max(setup.accommodation, 1e-6));
  // Where no pressure drop gives the power, it is that of Poiseuille flow at the same speed.
  const bool pushed = setup.pressureDrop != 0 && !hasCreep(setup.drive) && !setup.ported;
  const double power =
      pushed
          ? std::abs(sums[kMassFlux] * setup.pressureDrop) / (setup.meanDensity() * setup.size[0])
          : 12 * setup.viscosity() * viscousShare * sums[kSquareSpeed] / (setup.gap * setup.gap);
  double error = sums[kMissed] / std::max({power, pushed ? 0 : sums[kDissipated], 1e-300});
  if (throat < 1.5 * geometry.cell()) {  // one cell has no change of the stress to show
    error = std::max(error, viscousShare * std::pow(width / throat, 2));
  }
  const bool lattice = solution.model == Model::ELBGK;
  const auto jumpShare = [&](double cell) {
    return lattice ? 1 : cell / (cell + kJumpWidth * path);
  };
  if (lattice) {
    error *= setup.extruded ? 1 : kLatticeCorners;
  } else {
    error *= jumpShare(width);
    error *= 1 + (setup.extruded ? 0 : kLocking * width / (width + kLockingWidth * path));
    const double thick = 1 / (1 + std::pow(kLayerWidth * path / widths.finest, 3));
    error += thick * (hasCreep(setup.drive) ? kMissedCreep : kMissedSlip * (1 - viscousShare));
    error += kFlightError * (1 - viscousShare) * std::pow(width / throat, 2);
  }
  if (setup.ends == Ends::Vessels) {  // the result does not hold the flow round the rims
    const double ends = kEndLength * throat / (kEndLength * throat + setup.size[0]);
    error +=
        ends * viscousShare * kRimError * jumpShare(geometry.cell()) * geometry.cell() / throat;
  }
  if (widths.stepped) {
    // The flow rate grows as the gap squared, and as its cube where it is viscous.
    const double step = (geometry.pores ? geometry.cell() : width) / throat;
    const bool measured = geometry.pores && !geometry.pores->voxels.wallDistance.empty();
    error +=
        (2 + viscousShare) * ((measured ? kMeasuredShift : kMaskShift) + kBendShift * step) * step;
  }
  return std::max(error, kLeastCellError);
}

}  // namespace elbm
