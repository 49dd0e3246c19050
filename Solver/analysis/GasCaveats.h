#pragma once

#include <string>
#include <vector>

#include "problem/Ranks.h"
#include "problem/Solution.h"
#include "request/Problem.h"

namespace elbm {

/// Adds where the solved gas is not the real one: by its collision, its temperature, or the pace at
/// which its molecules exchange internal energy. Collective.
void addGasCaveats(const Problem& problem, const Solution& solution, Ranks& ranks,
                   std::vector<std::string>& caveats);

}  // namespace elbm
