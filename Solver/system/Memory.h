#pragma once

#include <string_view>

#include "problem/Ranks.h"

namespace elbm {

/// The bytes that this process can still take: the least of the machine's available memory, its
/// control groups' limits and its own resource limits.
double availableMemory();

inline constexpr std::string_view kFewerCells = "Lower the source's Resolution.";

/// Throws InputError if the bytes are not available. The message reads "<cause> need ... <remedy>".
/// Each of the ranks gives its own bytes, and those on one machine are counted together. If one
/// is refused, all throw.
void requireMemory(double bytes, std::string_view cause, std::string_view remedy,
                   Ranks& ranks = Ranks::alone());

}  // namespace elbm
