// The gas of a case, and whether its heat conduction has a say in the flow.
#pragma once

#include "request/Problem.h"

namespace elbm {

/// Throws InputError for a custom gas whose properties contradict each other.
Gas gasOf(const Case& request);

/// Whether a wall moves fast enough to warm the gas noticeably.
bool wallsHeatTheGas(const Setup& setup);
/// Whether walls or ports differ in temperature, or the flow is fast enough to change it.
bool heatMatters(const Problem& problem);

/// What Collision = Automatic stands for: Rykov's where heat matters to a model that carries it,
/// and else BGK, the quickest.
Collision automaticCollision(const Problem& problem);

/// Whether the molecules of the solve carry internal energy.
bool isMolecular(const Problem& problem);

}  // namespace elbm
