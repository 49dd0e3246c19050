#pragma once

#include "problem/Ranks.h"
#include "problem/Solution.h"
#include "request/Problem.h"

namespace elbm {

/// Warns where inertia changes an input's permeability by over 1%, whether the solve has included
/// it or Automatic has left it out. For a user who has not asked for Response = Linear. Collective.
void addInertiaCaveats(const Problem& problem, Solution& solution, Ranks& ranks);

}  // namespace elbm
