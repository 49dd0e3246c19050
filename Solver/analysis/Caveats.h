#pragma once

#include "problem/Problem.h"
#include "problem/Solution.h"

namespace elbm {

/// All that the user should know before trusting a solution, a sentence or two each.
std::vector<std::string> caveatsOf(const Problem& problem, const Solution& solution);

}  // namespace elbm
