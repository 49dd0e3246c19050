#pragma once

#include <memory>

#include "kinetic/mesh/Domain.h"
#include "problem/Archive.h"
#include "problem/Monitor.h"
#include "problem/Problem.h"
#include "problem/Solution.h"

namespace elbm::kinetic {

/// The run of one task, to its steady state or in time. It follows the rules of Engine.
class TaskSolver {
public:
  explicit TaskSolver(Task task) : domain_(std::move(task)) {}
  TaskSolver(const TaskSolver&) = delete;
  TaskSolver& operator=(const TaskSolver&) = delete;
  virtual ~TaskSolver() = default;

  const Domain& domain() const { return domain_; }

  virtual void advance(Index limit, Monitor& monitor) = 0;
  virtual bool finished() const = 0;
  virtual Outcome outcome() const = 0;
  virtual double timeStep() const { return 0; }
  virtual NodeProbes observe() = 0;
  virtual void persist(Archive& archive) = 0;

private:
  Domain domain_;
};

/// Sweeps to the steady state, with the macroscopic correction and Anderson's acceleration. A
/// stretch is one sweep, and the outcome's steps are sweeps.
std::unique_ptr<TaskSolver> steadySolver(Task task, const Case& request);

/// Takes exactly MaximumSteps time steps. The residual is judged as on the lattice.
std::unique_ptr<TaskSolver> timedSolver(Task task, const Problem& problem);

/// The one that the problem's Run asks for.
inline std::unique_ptr<TaskSolver> solverOf(Task task, const Problem& problem) {
  return problem.request.run == Run::Steady ? steadySolver(std::move(task), problem.request)
                                            : timedSolver(std::move(task), problem);
}

}  // namespace elbm::kinetic
