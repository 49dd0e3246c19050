// What each model can do.
#pragma once

#include <optional>
#include <string>

#include "problem/Setup.h"

namespace elbm {

/// The kinetic model holds a flow up to this Mach number, unless it is a steady expansion.
inline constexpr double kMostDevelopedMach = 0.8;

/// Why the model cannot solve the case, with the choice that can; empty if it can. The model is
/// not Automatic.
std::optional<std::string> objectionTo(Model model, const Case& request, const Setup& setup);

}  // namespace elbm
