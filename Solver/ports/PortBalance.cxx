#include "ports/PortBalance.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "numerics/Stored.h"
#include "ports/Enclosure.h"
#include "ports/PortFlows.h"
#include "problem/Errors.h"
#include "request/Patches.h"

namespace elbm {
namespace {

/// Beyond two trials for each unknown, which Broyden's method needs for a linear flow.
constexpr int kSpareTrials = 20;
/// From this trial on the model stays, since the flow jumps where another is chosen.
constexpr int kLastChoiceOfModel = 3;
/// A trial is solved to this Tolerance at most, and to this share of the last one's residual.
constexpr double kLoosestTrial = 1e-4, kTrialShare = 1e-3;
/// The pressure on a slanted cap is a fit across a staircase, and means no more than this share of
/// the drop.
constexpr double kCapTolerance = 3e-4;
/// A step changes a pressure by no more than this factor, unless it goes on to vacuum.
constexpr double kLongestStep = 8, kNearVacuum = 0.05;

bool isBalanced(const Port& port, const Patch& patch) {
  return port.control != Port::Control::Pressure ||
         Enclosure::kindOf(patch) == Enclosure::Kind::Stub;
}

/// The patches of two ends are in the order of x, and not of the ports.
std::size_t patchOf(const Problem& problem, const std::vector<Port>& ports, std::size_t port) {
  return problem.setup.ported ? port : endPortsOf(problem.request, ports)[port];
}

class PortBalance : public Engine {
public:
  PortBalance(Case request, const Problem& problem, Trials trials, Ranks& ranks)
      : request_(std::move(request)),
        problem_(problem),
        trials_(std::move(trials)),
        ranks_(ranks),
        ports_(portsOf(request_.ports)),
        pressures_(guessedPressures(problem.request, problem.setup, ports_)) {
    for (std::size_t k = 0; k < ports_.size(); ++k) {
      if (isBalanced(ports_[k], problem.patches[patchOf(problem, ports_, k)])) {
        unknown_.push_back(k);
      }
    }
    const std::size_t count = unknown_.size();
    scales_ = lastPressures_ = lastMisses_ = std::vector<double>(count);
    inverse_.resize(count * count);
    for (std::size_t i = 0; i < count; ++i) {
      inverse_[i * count + i] = 1;
    }
  }

  void advance(Index limit, Monitor& monitor) override {
    if (ended_) {
      return;
    }
    const double done = std::clamp(std::log(residual_) / std::log(request_.tolerance), 0.0, 1.0);
    PartMonitor part(monitor, done, done + (1 - done) / 3);
    engine().advance(limit, part);
    if (engine_->finished()) {
      judge();
    }
  }

  bool finished() const override { return ended_; }
  Outcome outcome() const override {
    Outcome outcome = engine_ ? engine_->outcome() : Outcome{};
    outcome.steps += static_cast<Index>(steps_);
    outcome.residual = std::max(outcome.residual, residual_);
    outcome.converged = ended_ && outcome.converged && residual_ <= request_.tolerance;
    return outcome;
  }
  double timeStep() const override { return 0; }

  Solution solution() override {
    Solution solution = result_ ? std::move(*result_) : trialSolution();
    result_.reset();
    solution.outcome = outcome();
    if (problem_.setup.ported) {  // whose stubs' pressures are not the ports'
      const auto [least, greatest] = std::minmax_element(
          solution.ports.begin(), solution.ports.end(),
          [](const PortFlow& a, const PortFlow& b) { return a.pressure < b.pressure; });
      solution.setup.meanPressure = (least->pressure + greatest->pressure) / 2;
      solution.setup.pressureDrop = greatest->pressure - least->pressure;
    }
    return solution;
  }

  void persist(Archive& archive) override {
    std::array<double, 5> head = {trial_, steps_, residual_, tolerance_,
                                  static_cast<double>(request_.model)};
    archive.common(head.data(), head.size());
    for (std::vector<double>* values :
         {&pressures_, &scales_, &lastPressures_, &lastMisses_, &inverse_}) {
      archive.common(values->data(), static_cast<Index>(values->size()));
      requireStored(std::all_of(values->begin(), values->end(),
                                [](double value) { return std::isfinite(value); }));
    }
    if (archive.loading()) {
      requireStored(head[2] >= 0 && head[2] <= 1 && head[3] > 0 && head[3] < 1);
      trial_ = static_cast<double>(storedCount(head[0]));
      steps_ = static_cast<double>(storedCount(head[1]));
      residual_ = head[2];
      tolerance_ = head[3];
      request_.model = static_cast<Model>(storedCount(head[4], static_cast<Index>(Model::Kinetic)));
    }
    engine().persist(archive);
  }

private:
  Engine& engine() {
    if (!engine_) {
      std::vector<Port> held = ports_;
      for (std::size_t k = 0; k < held.size(); ++k) {
        held[k].control = Port::Control::Pressure;
        held[k].value = pressures_[k];
      }
      Case trial = request_;
      trial.ports = textOf(held);
      trial.tolerance = std::max(tolerance_, 1e-13);
      try {
        posed_ = trials_.pose(trial);
      } catch (const InputError& error) {
        refuse(unknown_[0], fmt::format("it needs about {:.3g} Pa there. {}",
                                        pressures_[unknown_[0]], error.what()));
      }
      engine_ = trials_.start(posed_);
    }
    return *engine_;
  }

  Solution trialSolution() {
    Solution solution = engine().solution();
    measurePorts(posed_, solution, ranks_);
    return solution;
  }

  [[noreturn]] void refuse(std::size_t port, const std::string& why) const {
    throw InputError(fmt::format("Ports has \"{}\" with {}, which cannot pass: {}",
                                 ports_[port].name, ports_[port].condition(), why));
  }

  /// The conductance that the first trial shows, where it shows one.
  void setScales(const Solution& solution) {
    const Setup& setup = solution.setup;
    for (std::size_t i = 0; i < unknown_.size(); ++i) {
      const std::size_t k = unknown_[i];
      const PortFlow& flow = solution.ports[patchOf(problem_, ports_, k)];
      const double guess =
          guessedConductance(problem_.request, setup, static_cast<int>(k), setup.meanPressure);
      const double shown = std::abs(flow.massFlowRate / setup.pressureDrop);
      scales_[i] = ports_.size() == 2 && shown > 0 && std::isfinite(shown) ? shown : guess;
    }
  }

  /// Sets F, and returns the greatest of them as a share of the flow or of the drop.
  double findMisses(const Solution& solution, std::vector<double>& misses) const {
    double most = 1e-300;
    for (const PortFlow& flow : solution.ports) {
      most = std::max(most, std::abs(flow.massFlowRate));
    }
    const double drop = std::abs(solution.setup.pressureDrop) + 1e-300;
    double residual = 0;
    for (std::size_t i = 0; i < unknown_.size(); ++i) {
      const Port& port = ports_[unknown_[i]];
      const PortFlow& flow = solution.ports[patchOf(problem_, ports_, unknown_[i])];
      if (port.control == Port::Control::Pressure) {
        misses.push_back(flow.pressure - port.value);
        residual = std::max(residual, std::abs(misses[i]) / drop *
                                          std::min(1.0, request_.tolerance / kCapTolerance));
        continue;
      }
      const bool pump = port.control == Port::Control::PumpingSpeed;
      const double pumped =
          pump ? port.value / (solution.setup.gas.gasConstant() * flow.temperature) : 0;
      const double surplus = flow.massFlowRate + (pump ? pumped * flow.pressure : -port.value);
      misses.push_back(surplus / (scales_[i] + pumped));
      residual = std::max(residual, std::abs(misses[i]) * scales_[i] / most);
    }
    return std::min(residual, 1.0);
  }

  /// Broyden's update of the inverse H of dF/dz: H += (dz - H dF) dz^T H / (dz^T H dF).
  void learn(const std::vector<double>& misses) {
    const std::size_t count = unknown_.size();
    std::vector<double> step(count), foreseen(count), row(count);
    for (std::size_t i = 0; i < count; ++i) {
      step[i] = pressures_[unknown_[i]] - lastPressures_[i];
      for (std::size_t j = 0; j < count; ++j) {
        foreseen[i] += inverse_[i * count + j] * (misses[j] - lastMisses_[j]);
        row[j] += step[i] * inverse_[i * count + j];
      }
    }
    double product = 0;
    for (std::size_t i = 0; i < count; ++i) {
      product += step[i] * foreseen[i];
    }
    // A flow that does not rise with its pressure is choked, or lost in the trials' own error.
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < count; ++j) {
        double& entry = inverse_[i * count + j];
        entry += product > 0 ? (step[i] - foreseen[i]) * row[j] / product : entry;
      }
    }
  }

  void move(const Solution& solution, const std::vector<double>& misses) {
    const std::size_t count = unknown_.size();
    const double greatest = *std::max_element(pressures_.begin(), pressures_.end());
    for (std::size_t i = 0; i < count; ++i) {
      double& pressure = pressures_[unknown_[i]];
      double next = lastPressures_[i] = pressure;
      for (std::size_t j = 0; j < count; ++j) {
        next -= inverse_[i * count + j] * misses[j];
      }
      if (next < 0 && pressure == 0 && misses[i] > 0) {
        refuse(unknown_[i],
               fmt::format("even vacuum there draws only {:.3g} kg/s. Ask for less, or raise the "
                           "other ports' pressures.",
                           -solution.ports[patchOf(problem_, ports_, unknown_[i])].massFlowRate));
      }
      const bool toVacuum = next < 0 && pressure < kNearVacuum * greatest * kLongestStep;
      pressure = toVacuum ? 0
                          : std::clamp(next, next < 0 ? pressure / kLongestStep : 0,
                                       kLongestStep * greatest);
    }
    lastMisses_ = misses;
  }

  /// Ends the search at a trial that has finished, or sets up the next.
  void judge() {
    Solution solution = trialSolution();
    if (trial_ == 0) {
      setScales(solution);
    }
    std::vector<double> misses;
    residual_ = findMisses(solution, misses);
    const bool met = residual_ <= request_.tolerance;
    if ((met && tolerance_ <= request_.tolerance) || !solution.outcome.converged ||
        trial_ >= static_cast<double>(2 * unknown_.size() + kSpareTrials)) {
      ended_ = true;
      result_ = std::move(solution);
      return;
    }
    if (trial_ > 0) {
      learn(misses);
    }
    move(solution, misses);
    const bool capsOnly = std::all_of(ports_.begin(), ports_.end(), [](const Port& port) {
      return port.control == Port::Control::Pressure;
    });
    tolerance_ = std::clamp(kTrialShare * residual_, request_.tolerance / (capsOnly ? 1 : 10),
                            std::max(kLoosestTrial, request_.tolerance));
    steps_ += static_cast<double>(solution.outcome.steps);
    request_.model = ++trial_ >= kLastChoiceOfModel ? posed_.request.model : request_.model;
    engine_.reset();
  }

  Case request_;
  const Problem& problem_;
  Trials trials_;
  Ranks& ranks_;
  std::vector<Port> ports_;
  std::vector<std::size_t> unknown_;  // the ports whose pressures are sought
  std::vector<double> pressures_;     // of every port, in the trial in progress
  std::vector<double> scales_, lastPressures_, lastMisses_, inverse_;
  double trial_ = 0;
  double steps_ = 0;  // of the earlier trials
  double residual_ = 1;
  double tolerance_ = kLoosestTrial;
  bool ended_ = false;
  Problem posed_;
  std::unique_ptr<Engine> engine_;
  std::optional<Solution> result_;
};

}  // namespace

bool needsBalance(const Problem& problem) {
  const std::vector<Port> ports = portsOf(problem.request.ports);
  for (std::size_t k = 0; problem.request.run == Run::Steady && k < ports.size(); ++k) {
    if (isBalanced(ports[k], problem.patches[patchOf(problem, ports, k)])) {
      return true;
    }
  }
  return false;
}

std::unique_ptr<Engine> balancePorts(const Case& request, const Problem& problem, Trials trials,
                                     Ranks& ranks) {
  return std::make_unique<PortBalance>(request, problem, std::move(trials), ranks);
}

}  // namespace elbm
