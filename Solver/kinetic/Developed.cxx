#include "kinetic/Developed.h"

#include <algorithm>
#include <cmath>

#include "kinetic/Output.h"
#include "kinetic/Run.h"
#include "kinetic/Tasks.h"
#include "numerics/Chebyshev.h"

namespace elbm::kinetic {
namespace {

/// The two gradients that drive a section, per gap: of -ln p, and of ln T.
enum Gradient { kPressure, kTemperature };

/// What a unit gradient does in each cell of the section: the rows are the velocity, the stresses
/// xy and xz, and the heat flux, in the units of the local state.
using Response = Eigen::Matrix<double, 4, Eigen::Dynamic>;

/// The responses of the cross-section, for a range of collision times.
class Sections {
public:
  Sections(const Problem& problem, double leastTau, double greatestTau, Monitor& monitor)
      : points_(std::log(leastTau), std::log(greatestTau), countFor(greatestTau / leastTau)) {
    const int gradients = problem.setup.drive == Drive::ThermalCreep ? 2 : 1;
    const double solves = gradients * points_.count();
    outcome_.converged = true;
    outcome_.residual = 0;
    for (int gradient = 0; gradient < gradients; ++gradient) {
      for (int k = 0; k < points_.count(); ++k) {
        const double done = gradient * points_.count() + k;
        PartMonitor part(monitor, done / solves, (done + 1) / solves);
        solve(problem, static_cast<Gradient>(gradient), std::exp(points_[k]), part);
      }
    }
  }

  const Outcome& outcome() const { return outcome_; }

  /// The weights of the solved sections at a collision time. The flow under a pressure gradient
  /// grows as 1/tau and creep falls as tau, which is taken out so that the rest is smooth.
  Eigen::VectorXd weights(Gradient gradient, double tau) const {
    if (responses_[gradient].empty()) {
      return {};
    }
    Eigen::VectorXd weights = points_.weightsAt(std::log(tau));
    for (int k = 0; k < points_.count(); ++k) {
      const double growth = (1 + 1 / tau) / (1 + std::exp(-points_[k]));
      weights[k] *= gradient == kPressure ? growth : 1 / growth;
    }
    return weights;
  }

  Eigen::Vector4d at(Gradient gradient, const Eigen::VectorXd& weights, Index cell) const {
    Eigen::Vector4d sum = Eigen::Vector4d::Zero();
    for (Index k = 0; k < weights.size(); ++k) {
      sum += weights[k] * responses_[gradient][k].col(cell);
    }
    return sum;
  }

  double meanSpeed(Gradient gradient, double tau) const {
    const Eigen::VectorXd shares = weights(gradient, tau);
    return shares.dot(Eigen::VectorXd::Map(meanSpeeds_[gradient].data(), shares.size()));
  }

  /// The mean of u^2 over the square of the mean, in the rarest section, where the gas is fastest.
  double momentumFactor() const { return momentumFactor_; }

private:
  static int countFor(double ratio) {
    const double range = std::log(ratio);
    return range < 1e-4 ? 1 : range < 0.03 ? 2 : std::min(3 + static_cast<int>(1.5 * range), 14);
  }

  void solve(const Problem& problem, Gradient gradient, double tau, Monitor& monitor) {
    const double weak = 1e-12 * std::min(tau, 1 / tau);
    Task task = taskOf(problem);
    task.tau = tau;
    task.axial = true;
    (gradient == kPressure ? task.force : task.temperatureGradient) = weak;
    const Domain domain(std::move(task));
    const Result result = run(domain, problem, monitor);
    outcome_ = {outcome_.converged && result.outcome.converged,
                std::max(outcome_.steps, result.outcome.steps),
                std::max(outcome_.residual, result.outcome.residual), result.outcome.time};

    const Grid& grid = problem.grid;
    const Averager averager(domain.mesh(), problem);
    Response response = Response::Zero(4, grid.cells[1] * grid.cells[2]);
    double gasCells = 0;
    for (Index index = 0; index < response.cols(); ++index) {
      if (const Cell cell = {0, index % grid.cells[1], index / grid.cells[1]};
          !problem.isSolid(cell)) {
        const LocalFlow flow = localFlowOf(domain.set(), averager.at(result.probes, cell));
        response.col(index) << flow.state.velocity[0], flow.stress(0, 1), flow.stress(0, 2),
            flow.heatFlux[0];
        ++gasCells;
      }
    }
    response /= weak;
    const double mean = response.row(0).sum() / gasCells;
    if (gradient == kPressure && mean != 0 && domain.set().conserves(1)) {
      momentumFactor_ = response.row(0).squaredNorm() / gasCells / (mean * mean);
    }
    meanSpeeds_[gradient].push_back(mean);
    responses_[gradient].push_back(std::move(response));
  }

  ChebyshevPoints points_;
  std::array<std::vector<Response>, 2> responses_;
  std::array<std::vector<double>, 2> meanSpeeds_;
  double momentumFactor_ = 0;
  Outcome outcome_;
};

/// The state of the gas at one x, relative to the mean.
struct Station {
  double pressureExcess;
  double warming;
  double tau;
  std::array<double, 2> gradients;

  double pressure() const { return 1 + pressureExcess; }
  double temperature() const { return 1 + warming; }
};

/// The pressure along the channel.
class Profile {
public:
  Profile(const Setup& setup, Index cells)
      : setup_(setup),
        perCell_((4096 / cells) | 1),  // odd, so that a step is centred on each cell
        steps_(cells * perCell_),
        length_(setup.size[0] / setup.gap),
        drop_(setup.pressureDrop / setup.meanPressure),
        excess_(Eigen::VectorXd::LinSpaced(steps_ + 1, drop_ / 2, -drop_ / 2)) {}

  double tauAt(double pressure, double temperature) const {
    return setup_.gapKnudsen() / std::sqrt(2.0) / pressure *
           std::pow(temperature, setup_.gas.viscosityExponent + 0.5);
  }

  /// Finds the pressures at which every section carries the same mass. With m that flow per area,
  /// m = (G_p dp + G_T p dT/T) / sqrt(T), where dp counts the fall in pressure that is left after
  /// the momentum flux has grown by beta m^2 d(T/p).
  void balance(const Sections& sections, int passes) {
    Eigen::VectorXd resistance(steps_);
    Eigen::VectorXd lift(steps_);  // the rise in pressure over a step at no flow
    for (int pass = 0; pass < passes; ++pass) {
      for (Index i = 0; i < steps_; ++i) {
        const Station here = rough(i);
        const double conductance = sections.meanSpeed(kPressure, here.tau);
        const double dx = length_ / static_cast<double>(steps_);
        const double expansion = (1 + warmingAt(i + 1.0)) / (1 + excess_[i + 1]) -
                                 (1 + warmingAt(i + 0.0)) / (1 + excess_[i]);
        resistance[i] = std::sqrt(here.temperature()) * dx / conductance +
                        sections.momentumFactor() * massFlux_ * expansion;
        lift[i] = sections.meanSpeed(kTemperature, here.tau) * here.gradients[kTemperature] *
                  here.pressure() * dx / conductance;
      }
      massFlux_ = (drop_ + lift.sum()) / resistance.sum();
      double pressure = drop_ / 2;
      double change = 0;
      for (Index i = 1; i < steps_; ++i) {
        pressure += lift[i - 1] - massFlux_ * resistance[i - 1];
        change = std::max(change, std::abs(pressure - excess_[i]));
        excess_[i] += (pressure - excess_[i]) / 2;  // a full step would swing about the answer
      }
      if (change <= 1e-11 * (std::abs(drop_) + std::abs(lift.sum()))) {
        return;
      }
    }
  }

  /// The station at a cell's centre, with the pressure gradient that carries the mass flow there.
  Station at(Index cell, const Sections& sections) const {
    Station here = rough(cell * perCell_ + perCell_ / 2);
    if (massFlux_ != 0) {
      const double speed = massFlux_ * std::sqrt(here.temperature()) / here.pressure();
      here.gradients[kPressure] =
          (speed - sections.meanSpeed(kTemperature, here.tau) * here.gradients[kTemperature]) /
          sections.meanSpeed(kPressure, here.tau);
    }
    return here;
  }

private:
  double warmingAt(double step) const {
    return setup_.wallWarming(step / static_cast<double>(steps_), 0.5) / setup_.temperature;
  }

  /// The station in the middle of a step, with the mean pressure gradient.
  Station rough(Index i) const {
    Station here{(excess_[i] + excess_[i + 1]) / 2, warmingAt(i + 0.5), 0, {}};
    here.tau = tauAt(here.pressure(), here.temperature());
    here.gradients = {
        drop_ / length_ / here.pressure(),
        setup_.temperatureDifference / setup_.temperature / length_ / here.temperature()};
    return here;
  }

  const Setup& setup_;
  Index perCell_;
  Index steps_;
  double length_;
  double drop_;
  Eigen::VectorXd excess_;  // of the pressure, at the ends of the steps
  double massFlux_ = 0;
};

}  // namespace

Solution solveDeveloped(const Problem& problem, Monitor& monitor) {
  const Setup& setup = problem.setup;
  const Grid& grid = problem.grid;
  Profile profile(setup, grid.cells[0]);
  // In time, the section at the mean state starts from rest under the mean gradients.
  const bool steady = problem.request.run == Run::Steady;
  const double drop = steady ? std::abs(setup.pressureDrop) / setup.meanPressure : 0;
  const double warming = steady ? std::abs(setup.temperatureDifference) / setup.temperature : 0;
  const Sections sections(problem, profile.tauAt(1 + drop / 2, 1 - warming / 2),
                          profile.tauAt(1 - drop / 2, 1 + warming / 2), monitor);
  profile.balance(sections, steady ? 300 : 0);

  std::vector<Station> stations;
  std::vector<std::array<Eigen::VectorXd, 2>> weights;
  for (Index x = 0; x < grid.cells[0]; ++x) {
    const Station& here = stations.emplace_back(profile.at(x, sections));
    const double tau = steady ? here.tau : profile.tauAt(1, 1);
    weights.push_back({sections.weights(kPressure, tau) * here.gradients[kPressure],
                       sections.weights(kTemperature, tau) * here.gradients[kTemperature]});
  }
  Fields fields = fieldsOf(problem, [&](const Cell& cell) {
    const Station& here = stations[cell[0]];
    const Index index = cell[1] + cell[2] * grid.cells[1];
    const Eigen::Vector4d sum = sections.at(kPressure, weights[cell[0]][kPressure], index) +
                                sections.at(kTemperature, weights[cell[0]][kTemperature], index);
    const double speed = std::sqrt(here.temperature());
    LocalFlow flow{{(here.pressureExcess - here.warming) / here.temperature(),
                    {sum[0] * speed, 0, 0},
                    here.warming}};
    flow.stress(0, 1) = flow.stress(1, 0) = sum[1] * here.pressure();
    flow.stress(0, 2) = flow.stress(2, 0) = sum[2] * here.pressure();
    flow.heatFlux[0] = sum[3] * here.pressure() * speed;
    return flow;
  });
  return {setup, grid, std::move(fields), problem.request.model, sections.outcome(), {}};
}

}  // namespace elbm::kinetic
