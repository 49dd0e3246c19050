// The algebra of symmetric 3 x 3 tensors, in closed form.
#pragma once

#include <cmath>

#include "problem/Solution.h"

namespace elbm::dsmc {

using SymmetricTensor = std::array<double, 6>;  // in the order of TensorComponent

inline double traceOf(const SymmetricTensor& t) { return t[XX] + t[YY] + t[ZZ]; }

/// a t + b I
inline SymmetricTensor scaled(const SymmetricTensor& t, double a, double b = 0) {
  return {a * t[XX] + b, a * t[YY] + b, a * t[ZZ] + b, a * t[XY], a * t[YZ], a * t[XZ]};
}

/// The cofactors over the determinant.
inline SymmetricTensor inverseOf(const SymmetricTensor& t) {
  const auto [xx, yy, zz, xy, yz, xz] = t;
  const SymmetricTensor c = {yy * zz - yz * yz, xx * zz - xz * xz, xx * yy - xy * xy,
                             xz * yz - xy * zz, xy * xz - xx * yz, xy * yz - xz * yy};
  return scaled(c, 1 / (xx * c[XX] + xy * c[XY] + xz * c[XZ]));
}

/// The lower triangular L with L L^T = t.
struct Cholesky {
  explicit Cholesky(const SymmetricTensor& t)
      : xx(std::sqrt(t[XX])),
        yx(t[XY] / xx),
        zx(t[XZ] / xx),
        yy(std::sqrt(t[YY] - yx * yx)),
        zy((t[YZ] - zx * yx) / yy),
        zz(std::sqrt(t[ZZ] - (zx * zx + zy * zy))) {}

  /// Whether t is positive definite. An earlier pivot that is not positive makes the last NaN.
  bool exists() const { return zz > 0; }
  /// L v
  Vector3 times(const Vector3& v) const {
    return {xx * v[0], yx * v[0] + yy * v[1], zx * v[0] + zy * v[1] + zz * v[2]};
  }
  /// L^-1 v
  Vector3 solve(const Vector3& v) const {
    const double x = v[0] / xx;
    const double y = (v[1] - yx * x) / yy;
    return {x, y, (v[2] - zx * x - zy * y) / zz};
  }

  double xx, yx, zx, yy, zy, zz;
};

}  // namespace elbm::dsmc
