#include "Simulation.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "Engines.h"
#include "ErrorBar.h"
#include "Inertia.h"
#include "Response.h"
#include "analysis/Caveats.h"
#include "checkpoint/CheckpointManager.h"
#include "checkpoint/Physics.h"
#include "geometry/Turn.h"
#include "loads/Loads.h"
#include "ports/PortBalance.h"
#include "ports/PortFlows.h"
#include "request/Grids.h"
#include "system/Threads.h"

namespace elbm {
namespace {

constexpr std::size_t kLongestHistory = 2048;

/// A cancelled run waits at least this many seconds for the chance to be saved.
constexpr double kLeastPatience = 3;

/// What an engine sees of the caller's monitor. An engine that is cancelled drops its advance half
/// done, and cannot be saved. So it is only told if the advance outlasts the patience, in seconds.
class AdvanceMonitor : public PartMonitor {
public:
  using PartMonitor::PartMonitor;
  bool cancelled() override {
    if (!waiting_ && PartMonitor::cancelled()) {
      waiting_.emplace();
    }
    return waiting_ && waiting_->seconds() >= patience;
  }
  bool asked() { return waiting_ || PartMonitor::cancelled(); }

  double patience = 0;

private:
  std::optional<Stopwatch> waiting_;
};

void record(const Outcome& outcome, std::vector<Outcome>& history) {
  if (!history.empty() && history.back().residual == outcome.residual) {
    return;
  }
  if (history.size() == kLongestHistory) {
    for (std::size_t kept = 0; kept < kLongestHistory / 2; ++kept) {
      history[kept] = history[2 * kept];
    }
    history.resize(kLongestHistory / 2);
  }
  history.push_back(outcome);
}

void persist(std::vector<Outcome>& history, Archive& archive) {
  auto size = static_cast<double>(history.size());
  archive.common(&size, 1);
  if (!(size >= 0 && size <= kLongestHistory)) {
    throw InputError(fmt::format("Its history has {} entries.", size));
  }
  history.resize(static_cast<std::size_t>(size));
  std::vector<double> rows;
  for (const Outcome& entry : history) {
    rows.insert(rows.end(), {static_cast<double>(entry.steps), entry.residual, entry.time});
  }
  archive.common(rows.data(), static_cast<Index>(rows.size()));
  for (std::size_t k = 0; k < history.size(); ++k) {
    if (!(rows[3 * k] >= 0 && rows[3 * k] < 1e18)) {
      throw InputError(fmt::format("Its history has the step {}.", rows[3 * k]));
    }
    history[k].steps = static_cast<Index>(rows[3 * k]);
    history[k].residual = rows[3 * k + 1];
    history[k].time = rows[3 * k + 2];
  }
}

}  // namespace

class Simulation::State {
public:
  State(const Case& request, Ranks& ranks)
      : drive_(request),
        request_(drive_.request()),
        problem_(problemAtDrive(request_)),
        ranks_(ranks),
        animated_(request.run == Run::Animation) {
    requireMemoryFor(problem_, ranks_);
  }

  /// Does the work on the case's threads, and lets it fail on all ranks alike.
  void guarded(const std::function<void()>& work) {
    try {
      ranks_.together([&] {
        try {
          withThreads(problem_.request.threads, work);
        } catch (const Diverged& diverged) {
          const Case& request = problem_.request;
          throw SolveError(fmt::format(
              "The flow left the range of Model = {} after {} steps, with {} and {}. Weaken the "
              "drive, or use more cells.",
              nameOf(request.model), diverged.steps, describeDrive(request),
              describeGrid(request.geometry)));
        }
      });
    } catch (...) {
      rewind();
      throw;
    }
  }

  void keepIn(const std::string& file, double interval) {
    if (keptBgk_ && checkpoint_->file() != file) {
      pose(request_);
      keptBgk_ = false;
    }
    if (file.empty()) {
      checkpoint_.reset();
      return;
    }
    if (!checkpoint_ || checkpoint_->file() != file) {
      keptBgk_ = followBgk(file);
      followFull(file);
      checkpoint_.emplace(file, problem_, ranks_);
    }
    checkpoint_->setInterval(interval);
  }

  void setThreads(int threads) { problem_.request.threads = threads; }

  void run(Monitor& monitor, const Until& until) {
    const Index most = problem_.request.maximumSteps;
    const Index limit = timed() ? std::clamp<Index>(until.step, 0, most) : most;
    if (timed() && position_ > limit) {
      rewind();
    }
    if (checkpoint_) {
      resume(limit);
    }
    // The engine reports on the whole run, and the caller wants to hear of the way to the limit.
    const auto first = static_cast<double>(animated_ ? position_ : 0);
    const double way = std::max(static_cast<double>(limit) - first, 1.0);
    AdvanceMonitor part(monitor, -first / way, (static_cast<double>(most) - first) / way);
    const Stopwatch watch;
    for (bool enough = false;
         !enough && !engine().finished() && !(timed() && position_ == limit);) {
      if (checkpoint_) {
        checkpoint_->requireWritable();
        part.patience = std::max(kLeastPatience, checkpoint_->unsavedSeconds());
      }
      engine_->advance(limit, part);
      position_ = timed() ? engine_->outcome().steps : position_ + 1;
      record(engine_->outcome(), history_);

      std::array<double, 3> wishes = {1.0 * part.asked(), 1.0 * (checkpoint_ && checkpoint_->due()),
                                      1.0 * (watch.seconds() >= until.seconds)};
      ranks_.greatest(wishes.data(), wishes.size());
      const bool cancelled = wishes[0] > 0;
      if (checkpoint_ && (cancelled || wishes[1] > 0 || engine_->finished())) {
        checkpoint_->save(position_, problem_.firstFormat,
                          [&](Archive& archive) { persistAll(archive); });
      }
      if (cancelled) {
        throw SolveError(kCancelled + (checkpoint_ ? " " + checkpoint_->report() : ""));
      }
      enough = wishes[2] > 0;
    }
  }

  bool finished() const { return engine_ && engine_->finished(); }

  Engine& engine() {
    if (!engine_) {
      const auto start = [this](const Problem& problem) { return startEngine(problem, ranks_); };
      const auto poseTrial = [this](Case trial) {
        trial.response = problem_.request.response;
        return trial_.emplace(problemAtDrive(trial));
      };
      engine_ = needsBalance(problem_)
                    ? balancePorts(request_, problem_, {poseTrial, start}, ranks_)
                    : start(problem_);
    }
    return *engine_;
  }

  Solution solution() {
    Solution solution = engine().solution();
    if (ranks_.greatest(solution.fields.physical() ? 0 : 1) > 0) {
      throw Diverged{solution.outcome.steps};
    }
    const Problem& solved = trial_ ? *trial_ : problem_;
    measurePorts(solved, solution, ranks_);
    gatherLoads(solved, solution, ranks_);
    solution.collision = solved.request.collision;
    solution.response = solved.request.response;
    if (!solution.flowRateError) {
      solution.flowRateError = flowRateErrorOf(solved, solution, ranks_);
    }
    solution.history = history_;
    if (history_.empty() || history_.back().steps != solution.outcome.steps) {
      solution.history.push_back(solution.outcome);
    }
    if (timed() || finished()) {
      Problem judged = solved;
      judged.request.tolerance = problem_.request.tolerance;
      solution.warnings = caveatsOf(judged, solution, ranks_);
      for (std::string& caveat : endCaveats(judged, solution)) {
        solution.warnings.push_back(std::move(caveat));
      }
      if (request_.response != Response::Linear) {
        addInertiaCaveats(judged, solution, ranks_);
      }
    } else {
      solution.warnings = problem_.warnings;
      solution.warnings.emplace_back("The run is under way, and this is not yet its result.");
    }
    if (keptBgk_) {
      solution.warnings.push_back(fmt::format(
          "CheckpointFile = {} holds a run with Collision = BGK, so that is what went on. For the "
          "real gas of Collision = Automatic, name another file or remove this one.",
          checkpoint_->file()));
    }
    if (checkpoint_ && checkpoint_->failed()) {
      solution.warnings.push_back(checkpoint_->report());
    }
    drive_.amplify(solution, ranks_);
    sumBodies(solved, solution);
    turn(solution, flowAxisOf(request_.geometry));
    return solution;
  }

private:
  bool timed() const { return problem_.request.run == Run::Steps; }

  void rewind() {
    engine_.reset();
    history_.clear();
    position_ = 0;
  }

  /// Starts again with that case, on the same threads.
  void pose(Case request) {
    request.threads = problem_.request.threads;
    rewind();
    problem_ = posedProblem(request);
  }

  /// BGK was once the default, so a script that names no collision may have left a checkpoint with
  /// it. Returns whether this has become that run.
  bool followBgk(const std::string& file) {
    if (request_.collision != Collision::Automatic ||
        problem_.request.collision == Collision::BGK) {
      return false;
    }
    Case plain = request_;
    plain.collision = Collision::BGK;
    const bool found = checkpoint::isOf(file, posedProblem(plain), ranks_);
    if (found) {
      pose(plain);
    }
    return found;
  }

  /// Likewise the full response was once the only one.
  void followFull(const std::string& file) {
    if (request_.response != Response::Automatic || !problem_.linearEngine) {
      return;
    }
    Case full = request_;
    full.response = Response::Full;
    if (const Problem earlier = posedProblem(full); checkpoint::isOf(file, earlier, ranks_)) {
      requireMemoryFor(earlier, ranks_);
      pose(full);
    }
  }

  void persistAll(Archive& archive) {
    if (const double own = checkpoint::wallsKeyOf(problem_); own != 0) {
      double key = own;
      archive.common(&key, 1);
      if (key != own) {
        throw InputError("Its Input has the same cells, but its walls lie elsewhere between them.");
      }
    }
    persist(history_, archive);
    engine().persist(archive);
  }

  /// Loads the checkpoint if it lies ahead, on the way to the limit.
  void resume(Index limit) {
    const auto wanted = [&](Index saved) {
      return saved > position_ && (!timed() || saved <= limit);
    };
    checkpoint_->load(wanted, [&](Archive& archive, Index saved) {
      if (position_ > 0 || checkpoint_->firstFormat() != problem_.firstFormat) {
        rewind();
      }
      problem_.firstFormat = checkpoint_->firstFormat();
      persistAll(archive);
      position_ = saved;
      if (timed() && engine_->outcome().steps != saved) {
        throw InputError("Its counts of steps disagree.");
      }
    });
    if (timed() && !animated_ && checkpoint_->position() > problem_.request.maximumSteps) {
      throw InputError(fmt::format(
          "CheckpointFile = {} holds step {}, which is past MaximumSteps = {}. Raise MaximumSteps, "
          "or name another file.",
          checkpoint_->file(), checkpoint_->position(), problem_.request.maximumSteps));
    }
  }

  const WeakDrive drive_;
  const Case request_;
  Problem problem_;
  std::optional<Problem> trial_;  // the latest, where the ports' pressures are sought
  Ranks& ranks_;
  const bool animated_;
  std::unique_ptr<Engine> engine_;  // started when it is first needed
  Index position_ = 0;              // the time steps taken, or the advances of a steady run
  std::vector<Outcome> history_;
  std::optional<checkpoint::CheckpointManager> checkpoint_;
  bool keptBgk_ = false;
};

Simulation::Simulation(const Case& request, Ranks& ranks)
    : state_(std::make_unique<State>(request, ranks)) {}

Simulation::~Simulation() = default;

void Simulation::keepIn(const std::string& file, double interval) {
  state_->keepIn(file, interval);
}

void Simulation::setThreads(int threads) { state_->setThreads(threads); }

void Simulation::run(Monitor& monitor, const Until& until) {
  state_->guarded([&] { state_->run(monitor, until); });
}

bool Simulation::finished() const { return state_->finished(); }

double Simulation::timeStep() {
  double seconds = 0;
  state_->guarded([&] { seconds = state_->engine().timeStep(); });
  return seconds;
}

Solution Simulation::solution() {
  Solution solution;
  state_->guarded([&] { solution = state_->solution(); });
  return solution;
}

}  // namespace elbm
