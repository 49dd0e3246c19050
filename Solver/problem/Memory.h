#pragma once

#include <string_view>

namespace elbm {

/// The bytes that this process can still take: the least of the machine's available memory, its
/// control groups' limits and its own resource limits.
double availableMemory();

/// Throws InputError if the bytes are not available. The message reads "<cause> need ... <remedy>".
void requireMemory(double bytes, std::string_view cause, std::string_view remedy);

}  // namespace elbm
