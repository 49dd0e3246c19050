#pragma once

#include "problem/Case.h"
#include "problem/Errors.h"
#include "problem/Flow.h"
#include "problem/Monitor.h"
#include "problem/Ranks.h"
#include "problem/Solution.h"

namespace elbm {

/// Throws InputError if solve() would refuse the case; otherwise returns the grid of its result.
Grid checkCase(const Case& request, Ranks& ranks = Ranks::alone());

/// Solves the case with the engine that it asks for. Bad input is refused with an InputError
/// before anything large is allocated, and a run that fails throws SolveError. A result that is
/// unconverged or outside its model's range says so in its warnings.
///
/// Every rank makes the call, and gets its piece of the result. Simulation.h has the same run in
/// stages, and with checkpoints.
Solution solve(const Case& request, Monitor& monitor, Ranks& ranks = Ranks::alone());
Solution solve(const Case& request);

}  // namespace elbm
