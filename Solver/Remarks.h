// What a user should hear about the values themselves, whatever the flow turns out to be.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "request/Settings.h"

namespace elbm {

/// The name of each property that the case, or every case of a sweep, leaves unused, and the
/// condition under which it would be used. Throws InputError if the case is refused.
std::vector<std::pair<std::string_view, std::string_view>> unusedProperties(Settings settings);

/// A sentence or two on each value that differs from its default and is not used, and on each that
/// looks like another unit than SI's. Throws InputError if the case is refused.
std::vector<std::string> remarksOn(Settings settings);

}  // namespace elbm
