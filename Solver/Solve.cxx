#include "Solve.h"

#include "analysis/Caveats.h"
#include "lattice/Engine.h"
#include "numerics/Threads.h"
#include "problem/Problem.h"

namespace elbm {
namespace {

Problem feasibleProblem(const Case& request) {
  Problem problem = checkedProblem(request);
  lattice::checkFeasible(problem);
  return problem;
}

}  // namespace

Grid checkCase(const Case& request) { return feasibleProblem(request).grid; }

Solution solve(const Case& request, Monitor& monitor) {
  const Problem problem = feasibleProblem(request);
  Solution solution =
      withThreads(request.threads, [&] { return lattice::solve(problem, monitor); });
  solution.warnings = caveatsOf(problem, solution);
  return solution;
}

Solution solve(const Case& request) {
  Monitor silent;
  return solve(request, silent);
}

}  // namespace elbm
