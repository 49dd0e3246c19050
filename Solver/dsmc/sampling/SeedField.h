#pragma once

#include <functional>
#include <vector>

#include "dsmc/sampling/Seed.h"
#include "problem/Ranks.h"

namespace elbm::dsmc {

/// What DSMC starts from in one cell. All zero in a solid.
struct SeedCell {
  double numberDensity = 0;
  SymmetricTensor covariance{};
  Vector3 velocity{};
  double internalTemperature = 0;

  bool isGas() const { return numberDensity > 0; }
  /// The temperature of the molecules' translation, which the covariance gives.
  double temperature(const Gas& gas) const { return traceOf(covariance) / (3 * gas.gasConstant()); }
};

/// This rank's piece of a flow and its seed, both owned elsewhere. A seed array that is null is
/// derived from the flow. Whatever takes a SeedField is collective.
struct SeedField {
  Flow flow;
  const double* numberDensity = nullptr;
  const double* covariance = nullptr;  // 6 a cell
  Ranks& ranks = Ranks::alone();

  /// Visits this rank's cells of gas. Throws InputError for a covariance that is not positive
  /// definite.
  void forEachGasCell(const std::function<void(const Cell&, const SeedCell&)>& visit) const;

  /// The cells that have the numbers [begin, end) in the box, from the ranks that own them.
  std::vector<SeedCell> fetch(const Piece& box, const std::array<Index, 2>& range) const;
  /// Of the whole grid.
  Index gasCells() const;
};

}  // namespace elbm::dsmc
