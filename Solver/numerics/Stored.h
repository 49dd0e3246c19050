// Checks of the values that an Archive has loaded, which may be anything.
#pragma once

#include <cmath>

#include "problem/Errors.h"
#include "problem/Grid.h"

namespace elbm {

inline void requireStored(bool possible) {
  if (!possible) {
    throw InputError(
        "The checkpoint holds a state that no run can reach. Delete it to start anew.");
  }
}

/// The value as a whole number from 0 to the most. Throws InputError.
inline Index storedCount(double value, Index most = Index{1} << 53) {
  requireStored(value >= 0 && value <= static_cast<double>(most) && value == std::floor(value));
  return static_cast<Index>(value);
}

}  // namespace elbm
