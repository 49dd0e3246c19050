#pragma once

#include "problem/Ranks.h"
#include "problem/Solution.h"
#include "request/Problem.h"

namespace elbm {

/// All that the user should know before trusting a solution, a sentence or two each. It is the
/// same on every rank.
std::vector<std::string> caveatsOf(const Problem& problem, const Solution& solution,
                                   Ranks& ranks = Ranks::alone());

}  // namespace elbm
