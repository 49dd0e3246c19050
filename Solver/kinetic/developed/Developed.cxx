// The pressure along a developed flow. With m the mass flow per area, which is the same at every x,
//
//   m sqrt(T) = -G_p (dp/dx + beta m^2 d(T/p)/dx) + G_T p d ln T/dx,
//
// where beta is the momentumFactor: its term is the pressure spent on accelerating the gas. This is
// integrated by the midpoint rule between the two end pressures, and iterated on p.
#include "kinetic/developed/Developed.h"

#include <algorithm>
#include <cmath>

#include "kinetic/Output.h"

namespace elbm::kinetic {
namespace {

/// About this many steps along x, which leave the midpoint rule an error of order 1e-7.
constexpr Index kProfileSteps = 4096;
/// Each pass goes half way, so some 40 reach this relative change; the rest are for strong drives.
constexpr double kProfileTolerance = 1e-11;
constexpr int kMostPasses = 300;

/// The state of the gas at one x, relative to the mean.
struct Station {
  double pressureExcess;
  double warming;  // the excess of the temperature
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
        perCell_((kProfileSteps / cells) | 1),  // odd, so that a step is centred on each cell
        steps_(cells * perCell_),
        length_(setup.size[0] / setup.gap),
        drop_(setup.pressureDrop / setup.meanPressure),
        excess_(Eigen::VectorXd::LinSpaced(steps_ + 1, drop_ / 2, -drop_ / 2)) {}

  /// Finds the pressures at which every section carries the same mass.
  void balance(const DevelopedEngine& sections, int passes) {
    Eigen::VectorXd resistance(steps_);
    Eigen::VectorXd creep(steps_);  // the rise in pressure over a step at no net flow
    for (int pass = 0; pass < passes; ++pass) {
      for (Index i = 0; i < steps_; ++i) {
        const Station here = midpoint(i);
        const double conductance = sections.meanSpeed(kPressure, here.tau);
        const double dx = length_ / static_cast<double>(steps_);
        const double expansion = (1 + warmingAt(i + 1.0)) / (1 + excess_[i + 1]) -
                                 (1 + warmingAt(i + 0.0)) / (1 + excess_[i]);
        resistance[i] = std::sqrt(here.temperature()) * dx / conductance +
                        sections.momentumFactor() * massFlux_ * expansion;
        creep[i] = sections.meanSpeed(kTemperature, here.tau) * here.gradients[kTemperature] *
                   here.pressure() * dx / conductance;
      }
      massFlux_ = (drop_ + creep.sum()) / resistance.sum();
      double pressure = drop_ / 2;
      double change = 0;
      for (Index i = 1; i < steps_; ++i) {
        pressure += creep[i - 1] - massFlux_ * resistance[i - 1];
        change = std::max(change, std::abs(pressure - excess_[i]));
        excess_[i] += (pressure - excess_[i]) / 2;  // a full step would swing about the answer
      }
      if (change <= kProfileTolerance * (std::abs(drop_) + std::abs(creep.sum()))) {
        return;
      }
    }
  }

  /// The station at a cell's centre, with the pressure gradient that carries the mass flow there.
  Station at(Index cell, const DevelopedEngine& sections) const {
    Station here = midpoint(cell * perCell_ + perCell_ / 2);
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
  Station midpoint(Index i) const {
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

}  // namespace

double tauAt(const Setup& setup, double pressure, double temperature) {
  return setup.gapKnudsen() / std::sqrt(2.0) / pressure * std::sqrt(temperature) *
         (temperature == 1
              ? 1
              : setup.gas.viscosity(temperature * setup.temperature) / setup.viscosity());
}

Solution DevelopedEngine::solution() {
  observe();
  // In time, the section at the mean state starts from rest under the mean gradients.
  Profile profile(problem_.setup, problem_.grid.cells[0]);
  profile.balance(*this, steady() ? kMostPasses : 0);

  std::vector<Station> stations;
  std::vector<std::array<Eigen::VectorXd, 2>> shares;
  for (Index x = 0; x < problem_.grid.cells[0]; ++x) {
    const Station& here = stations.emplace_back(profile.at(x, *this));
    const double tau = steady() ? here.tau : tauAt(problem_.setup, 1, 1);
    shares.push_back({weights(kPressure, tau) * here.gradients[kPressure],
                      weights(kTemperature, tau) * here.gradients[kTemperature]});
  }
  return solutionOf(problem_, piece_, outcome(), [&](const Cell& cell) {
    return flowAt(stations[cell[0]], at(kPressure, shares[cell[0]][kPressure], cell) +
                                         at(kTemperature, shares[cell[0]][kTemperature], cell));
  });
}

}  // namespace elbm::kinetic
