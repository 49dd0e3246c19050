// The text of the Summary property.
#pragma once

#include <string>
#include <vector>

#include "problem/Case.h"
#include "problem/Ranks.h"

namespace elbm::vtk {

inline constexpr const char* kNoSummary = "Press Estimate, or call\nEstimate() in a script.";

/// Lines of "Name: value" on the runs of a case, or of a sweep from its first to its last case.
/// Throws InputError.
std::string summaryOf(const std::vector<Case>& cases, const Ranks& ranks);

/// The text in lines that fit the panel.
std::string wrapped(const std::string& text);

}  // namespace elbm::vtk
