#pragma once

#include "problem/Flow.h"

namespace elbm::dsmc {

using SymmetricTensor = std::array<double, 6>;  // in the order of TensorComponent

/// The anisotropic Gaussian f ~ exp(-c . precision . c / 2) of one cell. All zero in a solid.
struct Seed {
  double numberDensity = 0;
  SymmetricTensor covariance{};  // P / rho
  SymmetricTensor precision{};   // its inverse
  bool limited = false;
};

/// No direction of a seed is colder than this share of the gas's temperature.
inline constexpr double kLeastVariance = 0.01;

/// Where P is not positive definite, or nearly not, its viscous part is scaled down until the
/// least variance is kLeastVariance. That keeps the temperature and the stress's principal axes.
Seed seedAt(const Flow& flow, Index cell);

}  // namespace elbm::dsmc
