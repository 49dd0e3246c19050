#pragma once

#include "kinetic/Engine.h"

namespace elbm::kinetic {

/// Developed flow under a pressure drop or thermal creep, at any length and pressure ratio.
///
/// Where pressure and temperature change little over one gap, each cross-section carries the flow
/// of an endless channel at its own Knudsen number, in proportion to the local gradients. Sections
/// are solved at a few Knudsen numbers that span the channel's, and the pressure follows from the
/// mass flow being the same in all. The cost does not depend on the length.
std::unique_ptr<Engine> startDeveloped(const Problem& problem, Ranks& ranks);

}  // namespace elbm::kinetic
