// The solver of Run = Steps: the steps of Transient.h, with the residual of Convergence.h.
#include <limits>
#include <optional>

#include "kinetic/TaskSolver.h"
#include "kinetic/transport/Transient.h"
#include "kinetic/walls/Slivers.h"
#include "numerics/Convergence.h"
#include "numerics/Stored.h"
#include "request/Estimate.h"

namespace elbm::kinetic {
namespace {

/// The populations that one advance updates, unless one step has more: few enough to watch the run.
constexpr Index kPopulationsPerAdvance = 2000000;

/// Its rounding does not depend on the ranks.
double normOf(const Mesh& mesh, const Eigen::MatrixXd& moments) {
  std::vector<double> squares(mesh.slabs().layers());
  for (Index node = 0; node < mesh.nodes(); ++node) {
    squares[mesh.place(node / mesh.nodesPerCell())[mesh.axis(0)]] +=
        moments.col(node).squaredNorm();
  }
  return std::sqrt(mesh.slabs().total(std::move(squares)));
}

class TimedSolver : public TaskSolver {
public:
  TimedSolver(Task task, const Problem& problem)
      : TaskSolver(std::move(task), problem),
        timeStep_(Transient::timeStepOf(domain()) * std::sqrt(2.0) * problem.setup.gap /
                  problem.setup.thermalSpeed()),
        relaxationSteps_(estimateFlow(problem.setup, request().model).relaxationTime / timeStep_),
        // MaximumSteps has no say, so that raising it changes nothing that has gone before.
        window_(ConvergenceTest::window(relaxationSteps_, std::numeric_limits<Index>::max())),
        test_(relaxationSteps_ / static_cast<double>(window_)) {}

  void advance(Index limit, Monitor& monitor) override {
    Transient& gas = transient(PartMonitor(monitor, 0, 0));
    const Mesh& mesh = domain().mesh();
    const Index batch = 1 + kPopulationsPerAdvance / (mesh.cellsOnAllRanks() * mesh.nodesPerCell() *
                                                      domain().set().size());
    for (const Index end = std::min({limit, request().maximumSteps, steps_ + batch});
         steps_ < end;) {
      gas.advance(1);
      if (++steps_ % window_ == 0) {
        Eigen::MatrixXd moments = gas.observe().topRows(domain().momentCount());
        test_.record(normOf(mesh, moments - windowStart_) / (normOf(mesh, moments) + 1e-300));
        windowStart_ = std::move(moments);
      }
      monitor.checkIn(static_cast<double>(steps_) / static_cast<double>(request().maximumSteps));
    }
    if (!gas.finite()) {
      throw Diverged{steps_};
    }
  }

  bool finished() const override { return steps_ >= request().maximumSteps; }
  Outcome outcome() const override {
    const double residual = test_.residual();
    return {residual <= request().tolerance, steps_, residual,
            static_cast<double>(steps_) * timeStep_};
  }
  double timeStep() const override { return timeStep_; }
  NodeMoments observe() override {
    NodeMoments moments = transient().observe();
    addSliverFlow(domain(), moments);
    return moments;
  }
  Exchange exchange() override { return transient().exchange(); }

  void persist(Archive& archive) override {
    auto steps = static_cast<double>(steps_);
    archive.common(&steps, 1);
    steps_ = storedCount(steps);
    test_.persist(archive);
    transient().persist(archive);
    domain().mesh().slabs().persist(archive, windowStart_.data(), windowStart_.size());
    requireStored(!archive.loading() || (transient().finite() && windowStart_.allFinite()));
  }

private:
  /// The populations are set up when they are first needed, where a monitor can cancel that.
  Transient& transient(Monitor&& monitor = {}) {
    if (!transient_) {
      windowStart_ = transient_.emplace(domain(), std::move(monitor))
                         .observe()
                         .topRows(domain().momentCount());
    }
    return *transient_;
  }

  double timeStep_;  // in seconds
  double relaxationSteps_;
  Index window_;
  ConvergenceTest test_;
  std::optional<Transient> transient_;
  Eigen::MatrixXd windowStart_;
  Index steps_ = 0;
};

}  // namespace

std::unique_ptr<TaskSolver> timedSolver(Task task, const Problem& problem) {
  return std::make_unique<TimedSolver>(std::move(task), problem);
}

}  // namespace elbm::kinetic
