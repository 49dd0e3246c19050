#include "request/Refinement.h"

#include <algorithm>
#include <cmath>

namespace elbm {
namespace {

/// With fewer cells than this across, a viscous flow is over 3% low. Such a throat gets eight.
constexpr double kCoarseThroatCells = 5.5, kFairThroatCells = 8;
/// A staircase stands for a smooth wall, except in a throat too narrow to show that wall's shape.
constexpr double kShapelessCells = 3.1;
/// The cells in all up to which a throat is divided further. They are solved in about a second.
constexpr double kCheapCells = 3e4;

/// The cells across that keep the flow round a throat's sharp corners within about 1%. Slip blunts
/// the corners over a free path.
double cellsForCorners(const Setup& setup) {
  return std::clamp(2.7 / std::sqrt(setup.throatKnudsen()), kFairThroatCells, 3 * kFairThroatCells);
}

/// The parts that give the narrow places those cells, or as many as leave the most cells in all.
int partsFor(const Case& request, const Setup& setup, double wantedCells, double most,
             const std::function<double(int)>& cellsIn) {
  const double across = std::max(1.0, cellsAcrossThroat(request, setup));
  int parts = std::max(1, static_cast<int>(std::ceil(wantedCells / across - 1e-6)));
  while (parts > 1 && cellsIn(parts) > most) {
    --parts;
  }
  return parts;
}

/// A coarse throat is worth the most cells in all, and any other only the cheap ones.
int throatParts(const Case& request, const Setup& setup, double coarseCells, double wantedCells,
                double most, const std::function<double(int)>& cellsIn) {
  const auto& pores = request.geometry.pores;
  if (!pores || request.run != Run::Steady) {
    return 1;
  }
  const double across = cellsAcrossThroat(request, setup);
  const bool coarse =
      pores->slanted ? setup.throat > 0 && across < kShapelessCells : across < coarseCells;
  const bool cornered = !pores->slanted && setup.throat > 0 && pores->voxels.grid.dimension == 2;
  return std::max(
      coarse ? partsFor(request, setup, wantedCells, most, cellsIn) : 1,
      cornered ? partsFor(request, setup, cellsForCorners(setup), kCheapCells, cellsIn) : 1);
}

}  // namespace

double cellsAcrossThroat(const Case& request, const Setup& setup) {
  constexpr double kRounding = 1e-9;  // a whole number of cells is no fewer
  return setup.narrowest() / request.geometry.cell() + kRounding;
}

int kineticParts(const Case& request, const Setup& setup,
                 const std::function<double(int)>& meshCells) {
  // A cross-section is cheap, and a dense gas's cells resist a flow that turns: both get more.
  constexpr double kDenseBelow = 0.02, kCoarseSectionCells = 12;
  constexpr double kMostPlaneCells = 2e5, kMostSolidCells = 3e4;  // ten seconds or so
  const bool section = !setup.needsLength();
  const bool solid = !section && request.geometry.dimension() == 3;
  return throatParts(request, setup, section ? kCoarseSectionCells : kCoarseThroatCells,
                     kFairThroatCells * (section || setup.throatKnudsen() < kDenseBelow ? 2 : 1),
                     std::max(2 * meshCells(1), solid ? kMostSolidCells : kMostPlaneCells),
                     meshCells);
}

int latticeParts(const Case& request, const Setup& setup) {
  constexpr double kMostPlaneCells = 2e5, kMostSolidCells = 6e4;  // up to a gigabyte
  if (setup.ported) {
    return 1;
  }
  const int dimension = request.geometry.dimension();
  return throatParts(request, setup, kCoarseThroatCells, kFairThroatCells,
                     dimension == 2 ? kMostPlaneCells : kMostSolidCells, [&](int parts) {
                       return static_cast<double>(request.geometry.pores->voxels.grid.size()) *
                              std::pow(parts, dimension);
                     });
}

}  // namespace elbm
