// The check of a number that is no property, or follows from several. Properties.h checks the rest.
#pragma once

#include <fmt/format.h>

#include <string_view>

#include "problem/Errors.h"

namespace elbm {

inline std::string outOfRange(std::string_view name, double value, double low, double high,
                              std::string_view unit) {
  return fmt::format("{} = {} is out of range. Give a value from {:g} to {:g}{}{}.", name, value,
                     low, high, unit.empty() ? "" : " ", unit);
}

/// Throws InputError unless the number is in [low, high], which NaN never is.
inline void requireWithin(std::string_view name, double value, double low, double high,
                          std::string_view unit = "") {
  if (!(value >= low && value <= high)) {
    throw InputError(outOfRange(name, value, low, high, unit));
  }
}

}  // namespace elbm
