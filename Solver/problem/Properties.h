// The checks that need no geometry. They throw InputError.
#pragma once

#include "problem/Case.h"

namespace elbm {

void checkGas(const Gas& gas);

/// Checks the choices, the gas, its pressures and the run. It takes no time, so it can go before
/// the import of a large input.
void checkProperties(const Case& request);

}  // namespace elbm
