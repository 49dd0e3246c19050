#pragma once

#include <algorithm>

namespace elbm::kinetic {

/// How many past iterates a steady course keeps, for that many unknowns on all ranks.
inline int depthFor(double unknowns) {
  return static_cast<int>(std::clamp(2e7 / unknowns, 10.0, 30.0));
}

}  // namespace elbm::kinetic
