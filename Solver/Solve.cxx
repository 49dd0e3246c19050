#include "Solve.h"

#include "Engines.h"
#include "Simulation.h"
#include "geometry/Turn.h"

namespace elbm {

Grid checkCase(const Case& request, Ranks& ranks) {
  const Problem problem = posedProblem(request);
  requireMemoryFor(problem, ranks);
  return turned(problem.grid, flowAxisOf(request.geometry));
}

Solution solve(const Case& request, Monitor& monitor, Ranks& ranks) {
  Simulation simulation(request, ranks);
  simulation.run(monitor);
  return simulation.solution();
}

Solution solve(const Case& request) {
  Monitor silent;
  return solve(request, silent);
}

}  // namespace elbm
