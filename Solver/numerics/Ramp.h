#pragma once

#include <algorithm>
#include <cmath>

namespace elbm {

/// Rises smoothly from 0 to 1 as the logarithm of x goes from that of `from` to that of `to`.
inline double logRamp(double x, double from, double to) {
  const double t = std::clamp(std::log(x / from) / std::log(to / from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

}  // namespace elbm
