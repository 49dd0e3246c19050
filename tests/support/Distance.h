#pragma once

#include <cmath>

#include "problem/Solution.h"

namespace elbm::test {

/// The norm of the difference of two velocity fields, over that of the second.
inline double velocityDistance(const Solution& a, const Solution& b) {
  double difference = 0;
  double size = 0;
  for (std::size_t k = 0; k < a.fields.velocity.size(); ++k) {
    difference += std::pow(a.fields.velocity[k] - b.fields.velocity[k], 2);
    size += std::pow(b.fields.velocity[k], 2);
  }
  return std::sqrt(difference / size);
}

}  // namespace elbm::test
