#include "kinetic/Engine.h"

#include "kinetic/Output.h"
#include "kinetic/TaskSolver.h"
#include "kinetic/Tasks.h"
#include "kinetic/developed/Developed.h"

namespace elbm::kinetic {
namespace {

/// A flow that one task describes: the whole domain, or the section that it has all along x.
class WholeEngine : public Engine {
public:
  WholeEngine(const Problem& problem, Ranks& ranks)
      : problem_(problem), ranks_(ranks), course_(solverOf(taskOf(problem, ranks), problem)) {}

  void advance(Index limit, Monitor& monitor) override { course_->advance(limit, monitor); }
  bool finished() const override { return course_->finished(); }
  Outcome outcome() const override { return course_->outcome(); }
  double timeStep() const override { return course_->timeStep(); }
  void persist(Archive& archive) override { course_->persist(archive); }

  Solution solution() override {
    const Domain& domain = course_->domain();
    const Averager averager(domain.mesh(), problem_.grid, course_->observe());
    Solution solution =
        solutionOf(problem_, pieceOf(problem_.grid, domain.mesh()), outcome(),
                   [&](const Cell& cell) { return localFlowOf(domain.set(), averager.at(cell)); });
    if (!problem_.setup.open()) {
      // Sweeps hold the mass of the continuous Maxwellian, which the quadrature misses by a little.
      solution.fields.scaleToMeanDensity(problem_.setup.meanDensity(), ranks_);
    }
    return solution;
  }

private:
  const Problem& problem_;
  Ranks& ranks_;
  std::unique_ptr<TaskSolver> course_;
};

}  // namespace

std::unique_ptr<Engine> start(const Problem& problem, Ranks& ranks) {
  if (problem.setup.developed()) {
    return startDeveloped(problem, ranks);
  }
  return std::make_unique<WholeEngine>(problem, ranks);
}

}  // namespace elbm::kinetic
