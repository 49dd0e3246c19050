#include "kinetic/harmonic/Harmonic.h"

#include <cmath>
#include <complex>

#include "geometry/Opening.h"
#include "geometry/Walls.h"
#include "kinetic/Iteration.h"
#include "kinetic/Output.h"
#include "kinetic/Tasks.h"
#include "numerics/Anderson.h"
#include "numerics/Progress.h"

namespace elbm::kinetic {
namespace {

/// The walls' greatest speed in the solve, times omega where that is less than 1. The gas is then
/// linear in it to rounding, even where it is squeezed with no way out.
constexpr double kLinearSpeed = 1e-24;
/// Each part is judged against itself and this share of the other. The smaller one may hold all
/// the damping.
constexpr double kOtherPart = 1e-3;
/// The run has stalled if it has not halved its residual in this many transport sweeps.
constexpr Index kHarmonicPatience = 100;
/// A run whose residual is still above the first after that many is worth a thorough correction.
constexpr double kSlowHarmonic = 3e-3;
constexpr Index kHarmonicReview = 12;

/// omega, in the units of Task.h.
double angularFrequencyOf(const Setup& setup) {
  return 2 * kPi * setup.frequency * setup.gap * std::sqrt(2.0) / setup.thermalSpeed();
}

/// The walls move with that share of their given velocity.
Task harmonicTask(const Problem& problem, double share, Ranks& ranks) {
  Task task = taskOf(problem, ranks);
  task.frequency = angularFrequencyOf(problem.setup);
  task.wall = [share, own = task.wall](const Vector3& point, int axis, int side) {
    return GasState{0, share * own(point, axis, side).velocity, 0};
  };
  return task;
}

class HarmonicEngine : public Engine {
public:
  HarmonicEngine(const Problem& problem, Ranks& ranks)
      : problem_(problem),
        ranks_(ranks),
        share_(kLinearSpeed * std::min(1.0, angularFrequencyOf(problem.setup)) *
               problem.setup.thermalSpeed() / problem.setup.fastestWall),
        moving_(harmonicTask(problem, share_, ranks)),
        still_(harmonicTask(problem, 0, ranks)),
        real_(moving_),
        imaginary_(still_),
        size_(real_.weights(1).size()),
        x_(Eigen::VectorXd::Zero(2 * size_)) {}

  void advance(Index /*limit*/, Monitor& monitor) override {
    if (finished()) {
      return;
    }
    const double done = progress_.share(problem_.request.tolerance);
    PartMonitor waiting(monitor, done, done);
    const bool slow = progress_.iterations() == kHarmonicReview &&
                      progress_.residual() > kSlowHarmonic && real_.improvable();
    if (!real_.linearised() || slow) {
      anderson_.reset();
      real_.linearise(Eigen::VectorXd::Zero(size_), slow, waiting);
    }
    const Eigen::VectorXd step = stepFromHere(waiting);
    judge(step);
    if (!anderson_) {
      anderson_.emplace(real_.weights(1).replicate(2, 1),
                        andersonDepth(ranks_.sum(static_cast<double>(x_.size()))), ranks_);
    }
    anderson_->advance(x_, step);
    monitor.checkIn(done);
  }

  bool finished() const override {
    return outcome().converged || progress_.stalled() ||
           progress_.iterations() >= problem_.request.maximumSteps;
  }
  Outcome outcome() const override {
    return {progress_.residual() <= problem_.request.tolerance, progress_.iterations(),
            progress_.residual()};
  }
  double timeStep() const override { return 0; }

  Solution solution() override {
    const Setup& setup = problem_.setup;
    const Mesh& mesh = moving_.mesh();
    Monitor silent;
    real_.sweepWith(imaginary_, x_.head(size_), x_.tail(size_), true, silent);
    const Averager inPhase(mesh, problem_.grid, setup.gap, real_.sweptMoments());
    const Averager lagging(mesh, problem_.grid, setup.gap, imaginary_.sweptMoments());
    const Piece piece = pieceOf(problem_.grid, setup.gap, mesh.edges(), mesh.slabs().own());
    Solution result =
        solutionOf(problem_, piece, outcome(), [](const Cell&) { return LocalFlow{}; });
    Fields& fields = result.fields;
    fields.velocityAmplitude = fields.velocityPhase = std::vector<double>(3 * piece.size());
    fields.pressureAmplitude = fields.pressurePhase = std::vector<double>(piece.size());
    std::array<GasState, 2> parts;
    forEachCell(piece, [&](const Cell& place) {
      const Index cell = piece.index(place);
      if (fields.solid[cell] == 0 && (place[0] == piece.first[0] || !setup.uniformAlongX())) {
        parts = {localFlowOf(moving_.set(), inPhase.at(place)).state,
                 localFlowOf(moving_.set(), lagging.at(place)).state};
      }
      store(parts, cell, fields);
    });
    result.loads = loadsOf(problem_, moving_, real_.exchange(), 1 / share_);
    result.damping = -powerOf(result.loads);
    result.stiffness = 2 * kPi * setup.frequency *
                       powerOf(loadsOf(problem_, still_, imaginary_.exchange(), 1 / share_));
    return result;
  }

  void persist(Archive& archive) override {
    progress_.persist(archive, progress_.residual());
    for (const Index first : {Index{0}, size_}) {
      Eigen::VectorXd part = x_.segment(first, size_);
      real_.persist(archive, part);
      x_.segment(first, size_) = part;
    }
    if (archive.loading()) {
      requireStored(ranks_.sum(x_.squaredNorm()) < 1);
    }
  }

private:
  Eigen::VectorXd stepFromHere(Monitor& monitor) {
    const std::array<Eigen::VectorXd, 2> x = {x_.head(size_), x_.tail(size_)};
    real_.sweepWith(imaginary_, x[0], x[1], false, monitor);
    std::array<NodeInvariants, 2> sources;
    std::array<Eigen::VectorXd, 2> steps = {real_.sweptStep(x[0], sources[0]),
                                            imaginary_.sweptStep(x[1], sources[1])};
    const NodeInvariants sum = real_.errorFrom(sources[0] + sources[1]);
    const NodeInvariants lagging = real_.errorFrom(sources[1] - moving_.task().frequency * sum);
    real_.addError(sum - lagging, steps[0]);
    imaginary_.addError(lagging, steps[1]);
    Eigen::VectorXd step(2 * size_);
    step << steps[0], steps[1];
    return step;
  }

  void judge(const Eigen::VectorXd& step) {
    const Index sweeps = progress_.iterations() + 1;
    std::array<std::array<double, 2>, 2> changes{}, sizes{};
    for (const Index part : {0, 1}) {
      changes.at(part) = real_.norms(step.segment(part * size_, size_));
      sizes.at(part) = real_.norms((x_ + step).segment(part * size_, size_));
    }
    if (!std::isfinite(sizes[0][1] + sizes[1][1])) {
      throw Diverged{sweeps};
    }
    double residual = 0;
    for (const int part : {0, 1}) {
      residual =
          std::max(residual, changes.at(part)[1] /
                                 (sizes.at(part)[1] + kOtherPart * sizes.at(1 - part)[1] + 1e-300));
    }
    progress_.record(sweeps, sizes[0][1] > 0 ? std::min(residual, 1.0) : 1);
  }

  /// A solid cell has its wall's velocity already.
  void store(const std::array<GasState, 2>& parts, Index cell, Fields& fields) const {
    const Setup& setup = problem_.setup;
    const bool gas = fields.solid[cell] == 0;
    for (int a = 0; a < 3; ++a) {
      const std::complex<double> velocity =
          gas ? std::complex(parts[0].velocity[a], parts[1].velocity[a]) *
                    (setup.thermalSpeed() / std::sqrt(2.0) / share_)
              : fields.velocity[3 * cell + a];
      fields.velocity[3 * cell + a] = velocity.real();
      fields.velocityAmplitude[3 * cell + a] = std::abs(velocity);
      fields.velocityPhase[3 * cell + a] = std::arg(velocity);
    }
    if (gas) {
      const std::complex pressure(parts[0].densityExcess + parts[0].temperatureExcess,
                                  parts[1].densityExcess + parts[1].temperatureExcess);
      fields.pressureAmplitude[cell] = std::abs(pressure) * setup.meanPressure / share_;
      fields.pressurePhase[cell] = std::arg(pressure);
    }
  }

  /// sum u_w . F / U^2.
  double powerOf(const std::vector<WallLoad>& loads) const {
    constexpr double kJustInside = 1e-3;  // of the wall, in cells
    const Walls walls(problem_);
    double sum = 0;
    for (const WallLoad& load : loads) {
      Vector3 behind = centreOf(problem_.grid, {load.cell, load.axis, load.side});
      behind.at(load.axis) += load.side * kJustInside * problem_.grid.spacing.at(load.axis);
      sum +=
          Eigen::Vector3d(walls.at(behind).velocity.data()).dot(Eigen::Vector3d(load.force.data()));
    }
    return ranks_.sum(sum) / std::pow(problem_.setup.fastestWall, 2);
  }

  const Problem& problem_;
  Ranks& ranks_;
  double share_;
  Domain moving_, still_;
  Iteration real_, imaginary_;
  Index size_;  // of each part's unknowns
  Eigen::VectorXd x_;
  std::optional<Anderson> anderson_;
  Progress progress_{kHarmonicPatience};
};

}  // namespace

std::unique_ptr<Engine> startHarmonic(const Problem& problem, Ranks& ranks) {
  return std::make_unique<HarmonicEngine>(problem, ranks);
}

}  // namespace elbm::kinetic
