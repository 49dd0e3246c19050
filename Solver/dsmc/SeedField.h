#pragma once

#include "dsmc/Seed.h"

namespace elbm::dsmc {

/// A flow and its seed, both owned elsewhere. A seed array that is null is derived from the flow.
struct SeedField {
  Flow flow;
  const double* numberDensity = nullptr;
  const double* covariance = nullptr;  // 6 a cell

  /// Zero in a solid.
  double numberDensityAt(Index cell) const;
  /// Throws InputError unless it is positive definite. The cell must hold gas.
  SymmetricTensor covarianceAt(Index cell) const;
  /// The temperature of the molecules' translation, which the covariance gives.
  double temperatureAt(Index cell) const;

  Index gasCells() const;
  /// The real molecules in the whole field; in 2D per metre of depth.
  double molecules() const;
};

}  // namespace elbm::dsmc
