#pragma once

#include <algorithm>
#include <memory>

#include "kinetic/walls/Exchange.h"
#include "problem/Engine.h"
#include "request/Problem.h"

namespace elbm::kinetic {

/// The run of one task, to its steady state or in time. It is the engine of a flow that one task
/// describes: the whole domain, or the section that it has all along x.
class TaskSolver : public Engine {
public:
  TaskSolver(Task task, const Problem& problem) : problem_(problem), domain_(std::move(task)) {}
  TaskSolver(const TaskSolver&) = delete;
  TaskSolver& operator=(const TaskSolver&) = delete;

  const Domain& domain() const { return domain_; }
  const Case& request() const { return problem_.request; }
  /// The moments of f as it stands. Collective.
  virtual NodeMoments observe() = 0;
  /// The mass that enters by each port as of that, where the solver has measured it.
  virtual std::vector<double> portInflows() const { return {}; }
  /// What the walls exchange with the gas as of that. Collective.
  virtual Exchange exchange() = 0;
  Solution solution() override;

private:
  const Problem& problem_;
  Domain domain_;
};

/// How many past iterates Anderson acceleration keeps, for that many unknowns on all ranks. A
/// longer history saves transport sweeps, but takes two vectors an iterate: 320 MB at this budget.
inline int andersonDepth(double unknowns) {
  constexpr double kBudget = 2e7, kLeast = 10, kMost = 30;
  return static_cast<int>(std::clamp(kBudget / unknowns, kLeast, kMost));
}

/// Iterates to the steady state. Each advance is one transport sweep, counted as a step.
std::unique_ptr<TaskSolver> steadySolver(Task task, const Problem& problem);

/// Takes exactly MaximumSteps time steps. The residual is judged as on the lattice.
std::unique_ptr<TaskSolver> timedSolver(Task task, const Problem& problem);

/// The one that the problem's Run asks for.
inline std::unique_ptr<TaskSolver> solverOf(Task task, const Problem& problem) {
  return (problem.request.run == Run::Steady ? steadySolver : timedSolver)(std::move(task),
                                                                           problem);
}

}  // namespace elbm::kinetic
