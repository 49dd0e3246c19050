#pragma once

#include "problem/Setup.h"

namespace elbm {

/// The model that Model = Automatic stands for: the cheapest that is accurate for the case. Where
/// the case asks for something that only one model offers, it is that one.
Model automaticModel(const Case& request, const Setup& setup);

}  // namespace elbm
