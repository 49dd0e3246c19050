// The text of the Summary property.
#pragma once

#include <string>
#include <vector>

#include "Sweep.h"

namespace elbm::vtk {

inline constexpr const char* kNoSummary = "Press Estimate, or call Estimate() in a script.";

/// Lines of "Name: value" on the runs of a case, or of a sweep from its first to its last case.
/// Throws InputError.
std::string summaryOf(const std::vector<Case>& cases, const Ranks& ranks);

/// Such lines on the answer. That of a flow is collective.
std::string answerOf(const Solution& solution, Ranks& ranks);
std::string answerOf(const Sweep& sweep);

/// The lines, and then a paragraph for each warning.
std::string withWarnings(std::string lines, const std::vector<std::string>& warnings);

}  // namespace elbm::vtk
