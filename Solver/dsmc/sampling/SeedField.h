#pragma once

#include <functional>
#include <string>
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
  Vector3 heatFlux{};

  bool isGas() const { return numberDensity > 0; }
  /// The temperature of the molecules' translation, which the covariance gives.
  double temperature(const Gas& gas) const { return traceOf(covariance) / (3 * gas.gasConstant()); }
};

/// What a result may know of its walls beyond its solid cells' values. Each may be null.
struct WallArrays {
  const float* level = nullptr;  // as Voxels::wallDistance
  const float* accommodation = nullptr;
  const float* temperature = nullptr;  // in a gas cell, of the box's wall beside it
  const float* velocity = nullptr;     // likewise, 3 a cell
  const float* port = nullptr;         // the number of a port that the cell opens into, from 1
};

/// This rank's piece of a flow and its seed, both owned elsewhere. A seed array that is null is
/// derived from the flow. Whatever takes a SeedField is collective.
struct SeedField {
  Flow flow;
  const double* numberDensity = nullptr;
  const double* covariance = nullptr;  // 6 a cell
  Ranks& ranks = Ranks::alone();
  const double* heatFlux = nullptr;  // 3 a cell; null in an isothermal flow
  WallArrays walls{};
  std::string fieldData{};  // of the result, as the members of a JSON object

  /// Visits this rank's cells of gas. Throws InputError for a covariance that is not positive
  /// definite.
  void forEachGasCell(const std::function<void(const Cell&, const SeedCell&)>& visit) const;

  /// The cells that have the numbers [begin, end) in the box, from the ranks that own them.
  std::vector<SeedCell> fetch(const Piece& box, const std::array<Index, 2>& range) const;
  /// Of the whole grid.
  Index gasCells() const;
};

}  // namespace elbm::dsmc
