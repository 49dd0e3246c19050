// Drives the iteration of Iteration.h to its fixed point, with Anderson acceleration. With dx the
// step from x, and m the momentum among the unknowns:
//
//   residual = min(1, max(|dx| / |x + dx|, |dm| / (|m + dm| + kLeastMomentum |x + dx|))).
//
// The synthetic correction makes dx about as long as the distance from the fixed point, for slow
// errors as for fast ones. So a short step cannot hide a slow drift.
#include "kinetic/Iteration.h"
#include "kinetic/TaskSolver.h"
#include "numerics/Anderson.h"
#include "numerics/Progress.h"

namespace elbm::kinetic {
namespace {

/// A run has stalled if it has not halved its residual in this many transport sweeps. It has too if
/// it has not even cut it to this share in the fewer, which outlast a review of the correction.
constexpr Index kPatience = 400, kShortPatience = 130;
constexpr double kLeastGain = 0.9;
/// A run whose residual is still above this at a review is worth a thorough correction.
constexpr double kSlow = 3e-3;
/// The momentum is judged against itself, unless it is this small beside the other unknowns.
constexpr double kLeastMomentum = 1e-4;
/// Anderson's norm scales the momentum up to the size of the other unknowns, so that a slow flow
/// counts; but by no more than this, or in a gas at rest its rounding would.
constexpr double kMostMomentumWeight = 100;
/// A force may leave the conserved fields at rest, and their rounding is then no measure. So |x| is
/// at least this share of the speed that the force gives in one flight.
constexpr double kLeastResponse = 1e-3;
/// The correction is reviewed after this many transport sweeps, and then at this factor more each
/// time, since making it anew discards Anderson's history.
constexpr Index kFirstReview = 12, kReviewSpacing = 3;
/// A dense jet is reached through rarer ones. The first has this mean collision rate, which doubles
/// once the residual is under the second value, or after that many sweeps.
constexpr double kFirstJetRate = 15, kFormedJet = 0.05;
constexpr Index kLongestStage = 16, kJetReview = 4;
constexpr double kTiny = 1e-300;  // avoids 0/0

/// Takes the norms of Iteration::norms.
double residualOf(const std::array<double, 2>& step, const std::array<double, 2>& size) {
  return std::min(1.0, std::max(step[0] / (size[0] + kLeastMomentum * size[1] + kTiny),
                                step[1] / (size[1] + kTiny)));
}

/// The mass that the ports leave unaccounted for, as a share of the greatest flow. Where hardly any
/// flows it is rounding, and so counts for no more than kMostImbalance times the residual.
double imbalanceOf(const std::vector<double>& inflows, double residual) {
  constexpr double kMostImbalance = 100;
  double sum = 0;
  double greatest = kTiny;
  for (const double flow : inflows) {
    sum += flow;
    greatest = std::max(greatest, std::abs(flow));
  }
  return std::min({2 * std::abs(sum) / greatest, kMostImbalance * residual, 1.0});
}

class SteadySolver : public TaskSolver {
public:
  SteadySolver(Task task, const Problem& problem)
      : TaskSolver(std::move(task), problem), iteration_(domain()), x_(iteration_.start()) {
    if (const Task& own = domain().task(); own.tempered) {
      iteration_.setRateShare(std::min(1.0, kFirstJetRate * own.tau));
    }
  }

  void advance(Index /*limit*/, Monitor& monitor) override {
    if (finished()) {
      return;
    }
    PartMonitor waiting(monitor, progress(), progress());
    prepare(waiting);
    const Eigen::VectorXd step = iteration_.step(x_, waiting);
    const Task& task = domain().task();
    std::array<double, 2> size = iteration_.norms(x_ + step);
    if (!std::isfinite(size[1])) {
      throw Diverged{sweeps()};
    }
    size[1] = std::max(size[1], kLeastResponse * std::abs(task.force) * std::min(task.tau, 1.0));
    double residual = residualOf(iteration_.norms(step), size);
    residual = std::max(residual, imbalanceOf(iteration_.portInflows(), residual));
    progress_.record(sweeps() + 1, residual);
    slightProgress_.record(sweeps(), residual);
    move(step, std::clamp(size[1] / (size[0] + kTiny), 1.0, kMostMomentumWeight));
    monitor.checkIn(progress());
  }

  bool finished() const override {
    return outcome().converged || sweeps() >= request().maximumSteps || progress_.stalled() ||
           slightProgress_.stalled();
  }
  Outcome outcome() const override {
    const double residual = iteration_.rateShare() < 1 ? 1 : progress_.residual();
    return {sweeps() > 0 && residual <= request().tolerance, sweeps(), residual};
  }
  double timeStep() const override { return 0; }
  NodeMoments observe() override { return iteration_.observe(x_); }
  Exchange exchange() override { return iteration_.exchange(); }
  std::vector<double> portInflows() const override { return iteration_.portInflows(); }

  void persist(Archive& archive) override {
    progress_.persist(archive, outcome().residual);
    iteration_.persist(archive, x_);
    if (archive.loading()) {
      slightProgress_.record(sweeps(), progress_.residual());
      slightProgress_.restartFrom(progress_.residual());
      relineariseAt_ += sweeps();
      denserAt_ = sweeps();
      iteration_.setRateShare(progress_.residual() < 1 ? 1 : iteration_.rateShare());
      requireStored(std::isfinite(iteration_.norms(x_)[1]) && iteration_.physical(x_));
    }
  }

private:
  Index sweeps() const { return progress_.iterations(); }
  double progress() const { return progress_.share(request().tolerance); }

  /// Raises the collision rate towards the true one, and linearises often while the jet forms.
  /// Returns whether it has.
  bool followJet(Monitor& monitor) {
    const double share = iteration_.rateShare();
    const bool denser =
        share < 1 && (progress_.residual() < kFormedJet || sweeps() >= denserAt_ + kLongestStage);
    if (denser) {
      iteration_.setRateShare(std::min(1.0, 2 * share));
      progress_.restartFrom(1);
      slightProgress_.restartFrom(1);
      denserAt_ = sweeps();
    }
    if (!denser && !(iteration_.restrained() && sweeps() % kJetReview == 0)) {
      return false;
    }
    anderson_.reset();
    thorough_ = thorough_ || denser;
    iteration_.linearise(x_, thorough_, monitor);
    relineariseAt_ = sweeps() + kFirstReview / 2;
    return true;
  }

  /// A flow with inertia converges slowly under the correction that was made for gas at rest, and
  /// so does any whose cells are so thick that coarser ones stand for them poorly.
  void prepare(Monitor& monitor) {
    if (followJet(monitor)) {
      return;
    }
    const bool due = sweeps() >= relineariseAt_;
    const bool slow = due && !thorough_ && progress_.residual() > kSlow && iteration_.improvable();
    thorough_ = thorough_ || slow;
    if (!iteration_.linearised() || slow || (due && iteration_.farFromLinearisation(x_))) {
      anderson_.reset();
      iteration_.linearise(x_, thorough_, monitor);
    }
    relineariseAt_ *= due ? kReviewSpacing : 1;
  }

  /// Takes the accelerated step; or, if that leaves the physical states, as much of the plain one
  /// as does not.
  void move(const Eigen::VectorXd& step, double momentumWeight) {
    if (!anderson_) {
      Ranks& ranks = domain().mesh().ranks();
      anderson_.emplace(iteration_.weights(momentumWeight),
                        andersonDepth(ranks.sum(static_cast<double>(x_.size()))), ranks);
    }
    Eigen::VectorXd next = x_;
    anderson_->advance(next, step);
    for (double share = 1; !iteration_.physical(next); share /= 2) {
      if (share == 0) {
        throw Diverged{sweeps()};
      }
      anderson_.reset();
      next = x_ + share * step;
    }
    x_ = std::move(next);
  }

  Iteration iteration_;
  Eigen::VectorXd x_;
  std::optional<Anderson> anderson_;
  Progress progress_{kPatience}, slightProgress_{kShortPatience, kLeastGain};
  Index denserAt_ = 0;
  Index relineariseAt_ = kFirstReview;
  bool thorough_ = false;
};

}  // namespace

std::unique_ptr<TaskSolver> steadySolver(Task task, const Problem& problem) {
  return std::make_unique<SteadySolver>(std::move(task), problem);
}

}  // namespace elbm::kinetic
