#include "kinetic/developed/Developed.h"

#include <algorithm>
#include <cmath>

#include "kinetic/Output.h"
#include "kinetic/developed/Sections.h"

namespace elbm::kinetic {
namespace {

double tauAt(const Setup& setup, double pressure, double temperature) {
  return setup.gapKnudsen() / std::sqrt(2.0) / pressure *
         std::pow(temperature, setup.gas.viscosityExponent + 0.5);
}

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
    here.tau = tauAt(setup_, here.pressure(), here.temperature());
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

/// In time, the section at the mean state starts from rest under the mean gradients.
Sections sectionsOf(const Problem& problem, Ranks& ranks) {
  const Setup& setup = problem.setup;
  const bool steady = problem.request.run == Run::Steady;
  const double drop = steady ? std::abs(setup.pressureDrop) / setup.meanPressure : 0;
  const double warming = steady ? std::abs(setup.temperatureDifference) / setup.temperature : 0;
  return {problem, ranks, tauAt(setup, 1 + drop / 2, 1 - warming / 2),
          tauAt(setup, 1 - drop / 2, 1 + warming / 2)};
}

LocalFlow flowAt(const Station& here, const Eigen::Vector4d& response) {
  const double speed = std::sqrt(here.temperature());
  LocalFlow flow{{(here.pressureExcess - here.warming) / here.temperature(),
                  {response[0] * speed, 0, 0},
                  here.warming}};
  flow.stress(0, 1) = flow.stress(1, 0) = response[1] * here.pressure();
  flow.stress(0, 2) = flow.stress(2, 0) = response[2] * here.pressure();
  flow.heatFlux[0] = response[3] * here.pressure() * speed;
  return flow;
}

class DevelopedEngine : public Engine {
public:
  DevelopedEngine(const Problem& problem, Ranks& ranks)
      : problem_(problem), sections_(sectionsOf(problem, ranks)) {}

  void advance(Index limit, Monitor& monitor) override { sections_.advance(limit, monitor); }
  bool finished() const override { return sections_.finished(); }
  Outcome outcome() const override { return sections_.outcome(); }
  double timeStep() const override { return sections_.timeStep(); }
  void persist(Archive& archive) override { sections_.persist(archive); }

  Solution solution() override {
    sections_.observe();
    const bool steady = problem_.request.run == Run::Steady;
    Profile profile(problem_.setup, problem_.grid.cells[0]);
    profile.balance(sections_, steady ? 300 : 0);

    std::vector<Station> stations;
    std::vector<std::array<Eigen::VectorXd, 2>> weights;
    for (Index x = 0; x < problem_.grid.cells[0]; ++x) {
      const Station& here = stations.emplace_back(profile.at(x, sections_));
      const double tau = steady ? here.tau : tauAt(problem_.setup, 1, 1);
      weights.push_back({sections_.weights(kPressure, tau) * here.gradients[kPressure],
                         sections_.weights(kTemperature, tau) * here.gradients[kTemperature]});
    }
    return solutionOf(problem_, sections_.piece(), outcome(), [&](const Cell& cell) {
      return flowAt(stations[cell[0]],
                    sections_.at(kPressure, weights[cell[0]][kPressure], cell) +
                        sections_.at(kTemperature, weights[cell[0]][kTemperature], cell));
    });
  }

private:
  const Problem& problem_;

  Sections sections_;
};

}  // namespace

std::unique_ptr<Engine> startDeveloped(const Problem& problem, Ranks& ranks) {
  return std::make_unique<DevelopedEngine>(problem, ranks);
}

}  // namespace elbm::kinetic
