// The lattice on an input whose cells are divided, since its throats have too few.
#pragma once

#include <memory>
#include <optional>

#include "problem/Engine.h"
#include "problem/Ranks.h"
#include "request/Problem.h"

namespace elbm {

/// The same problem on the divided cells; empty where the lattice takes them as they are.
std::optional<Problem> refinedProblem(const Problem& problem);

/// Solves the refined problem, and averages its flow over the cells of the given one.
std::unique_ptr<Engine> startRefined(const Problem& problem, Problem refined, Ranks& ranks);

}  // namespace elbm
