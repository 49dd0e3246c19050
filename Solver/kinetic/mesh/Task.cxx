#include "kinetic/mesh/Task.h"

#include <algorithm>
#include <cmath>

#include "request/Patches.h"

namespace elbm::kinetic {
namespace {

/// Thinner gas than this has no collisions that could matter, and its velocity is mostly rounding.
constexpr double kThinnestGas = 1e-9;
constexpr double kHottestGas = 3;

}  // namespace

Invariants Task::held(Invariants moments) const {
  if (!tempered) {
    return moments;
  }
  moments[0] = std::max(moments[0], kThinnestGas - 1);
  const double density = 1 + moments[0];
  auto momentum = moments.segment<3>(1);
  if (const double speed = momentum.norm() / density; speed > kFastestHeldGas) {
    momentum *= kFastestHeldGas / speed;
  }
  const auto energyAt = [&](double temperature) {
    return momentsOf(set, {moments[0], momentum / density, temperature - 1})[kEnergy];
  };
  moments[kEnergy] = std::clamp(moments[kEnergy], energyAt(kColdestHeldGas), energyAt(kHottestGas));
  return moments;
}

}  // namespace elbm::kinetic
