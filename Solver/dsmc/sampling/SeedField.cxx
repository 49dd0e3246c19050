#include "dsmc/sampling/SeedField.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include "problem/Errors.h"
#include "system/Pieces.h"

namespace elbm::dsmc {
namespace {

SeedCell cellAt(const SeedField& field, const Cell& place) {
  const Flow& flow = field.flow;
  const Index cell = flow.piece.index(place);
  if (!flow.isGas(cell)) {
    return {};
  }
  const bool given = field.numberDensity != nullptr && field.covariance != nullptr;
  Seed seed = given ? Seed{} : seedAt(flow, cell);
  if (field.numberDensity != nullptr) {
    seed.numberDensity = field.numberDensity[cell];
  }
  if (field.covariance != nullptr) {
    std::copy_n(field.covariance + 6 * cell, 6, seed.covariance.begin());
    if (!Cholesky(seed.covariance).exists()) {
      throw InputError(fmt::format(
          "Input has SeedCovariance = ({}) in cell {}, which is not positive definite. Apply ELBM "
          "DSMC Seed again.",
          fmt::join(seed.covariance, ", "), flow.grid.index(place)));
    }
  }
  const double* u = flow.velocity + 3 * cell;
  const double* internal =
      flow.internalTemperature != nullptr ? flow.internalTemperature : flow.temperature;
  SeedCell found = {seed.numberDensity, seed.covariance, {u[0], u[1], u[2]}, internal[cell]};
  if (field.heatFlux != nullptr) {
    std::copy_n(field.heatFlux + 3 * cell, 3, found.heatFlux.begin());
  }
  return found;
}

}  // namespace

void SeedField::forEachGasCell(
    const std::function<void(const Cell&, const SeedCell&)>& visit) const {
  forEachCell(flow.owned, [&](const Cell& place) {
    if (const SeedCell cell = cellAt(*this, place); cell.isGas()) {
      visit(place, cell);
    }
  });
}

std::vector<SeedCell> SeedField::fetch(const Piece& box, const std::array<Index, 2>& range) const {
  return Fetch(flow.owned, box, range, ranks).values([&](const Cell& place) {
    return cellAt(*this, place);
  });
}

Index SeedField::gasCells() const {
  double count = 0;
  forEachCell(flow.owned,
              [&](const Cell& place) { count += flow.isGas(flow.piece.index(place)) ? 1 : 0; });
  return static_cast<Index>(ranks.sum(count));
}

}  // namespace elbm::dsmc
