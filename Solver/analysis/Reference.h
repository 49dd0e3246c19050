// Flow rates between endless plates that results are set beside. No solve uses them.
#pragma once

#include "problem/Choices.h"

namespace elbm {

/// Cercignani's expansion for small Kn and diffuse walls, as the paper quotes it.
double asymptoticFlowRate(double knudsen);

/// Q of the linearised BGK equation, solved by discrete ordinates that are exact in y.
/// The accommodation must be above 0.
double linearisedBgkFlowRate(double knudsen, double accommodation);

/// The relative error in Q that ELBGK or Thermal owes to its few velocities.
double modelError(Model model, double knudsen, double accommodation, UnitMap map);

}  // namespace elbm
