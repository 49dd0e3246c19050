// Checks of single properties. Each throws an InputError with the name, the value and the remedy.
#pragma once

#include <fmt/format.h>

#include <string_view>

#include "problem/Choices.h"
#include "problem/Errors.h"

namespace elbm {

/// Requires a number in [low, high], which NaN never is. The hint may name the unit.
inline void requireWithin(std::string_view property, double value, double low, double high,
                          std::string_view hint = "") {
  if (!(value >= low && value <= high)) {
    throw InputError(fmt::format("{} = {} is out of range. Give a value from {:g} to {:g}{}{}.",
                                 property, value, low, high, hint.empty() ? "" : " ", hint));
  }
}

template <class Choice>
void requireChoice(Choice choice) {
  constexpr auto names = namesOf(Choice{});
  const int number = static_cast<int>(choice);
  if (number < 0 || number >= static_cast<int>(names.values.size())) {
    throw InputError(fmt::format("{} = {} is not one of the choices. Choose from {}.",
                                 names.property, number, fmt::join(names.values, ", ")));
  }
}

}  // namespace elbm
