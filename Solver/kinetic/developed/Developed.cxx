// The pressure along a developed flow. With m the mass flow per area, which is the same at every x,
//
//   m sqrt(T) = -G_p (dp/dx + beta m^2 d(T/p)/dx) + G_T p d ln T/dx,
//
// where beta is the momentumFactor: its term is the pressure spent on accelerating the gas. So the
// total pressure P = p + beta m^2 T / p falls by friction alone. It is integrated by the midpoint
// rule from the end with the lower pressure, and m is sought that gives the other end's.
//
// P is least at p = |m| sqrt(beta T). Gas that leaves into a lower pressure is choked at that one.
#include "kinetic/developed/Developed.h"

#include <algorithm>
#include <cmath>

#include "kinetic/Output.h"

namespace elbm::kinetic {
namespace {

/// About this many steps along x, which leave the midpoint rule an error of order 1e-7.
constexpr Index kProfileSteps = 4096;
/// The search for m ends at this relative change, which takes about ten trials.
constexpr double kProfileTolerance = 1e-11;
constexpr int kMostPasses = 200;
/// Of the mean pressure: what a trial that has used up all the pressure goes on with.
constexpr double kLeastTrialPressure = 1e-12;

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
  void balance(const DevelopedEngine& sections) {
    // Each is a mass flow and its miss. They come to lie on the two sides of the answer.
    std::array<double, 2> last = {0, march(sections, 0)};
    const double conductance = sections.meanSpeed(kPressure, tauAt(setup_, 1, 1)) / length_;
    if (last[1] == 0 || !(conductance > 0)) {
      return;
    }
    const double guess = -upstream() * last[1] * conductance;
    std::array<double, 2> now = {guess, march(sections, guess)};
    for (int pass = 0; pass < kMostPasses && now[1] != 0 &&
                       std::abs(now[0] - last[0]) > kProfileTolerance * std::abs(now[0]);
         ++pass) {
      const bool bracketed = (now[1] > 0) != (last[1] > 0);
      const double flux =
          bracketed ? now[0] - now[1] * (now[0] - last[0]) / (now[1] - last[1]) : 2 * now[0];
      const double miss = march(sections, flux);
      if (bracketed && (miss > 0) == (now[1] > 0)) {
        last[1] /= 2;  // the Illinois rule, so that neither side stays for ever
      } else {
        last = now;
      }
      const bool settled = std::abs(flux - now[0]) <= kProfileTolerance * std::abs(flux);
      now = {flux, miss};
      if (settled) {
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
  /// 1 if the march starts at the greatest x, and -1 if at the least.
  double upstream() const { return drop_ >= 0 ? 1 : -1; }

  /// Sets the pressures for a mass flow, and returns by how much the last exceeds its end's.
  double march(const DevelopedEngine& sections, double flux) {
    massFlux_ = flux;
    const double inertia = sections.momentumFactor() * flux * flux;
    // From P - 1 - beta m^2 to p - 1, by a form of the root that keeps the digits of a weak drive.
    const auto excessAt = [&](double total, double step) {
      const double free = total - inertia * warmingAt(step);
      const double b = 1 - inertia - total;
      const double root = std::sqrt(std::max(b * b + 4 * free, 0.0));
      return std::max(b > 0.5 && root > 0 ? 2 * free / (b + root) : (root - b) / 2,
                      kLeastTrialPressure - 1);
    };
    const double dx = length_ / static_cast<double>(steps_);
    const auto rise = [&](double excess, double step) {  // of P, over a step upstream
      const double temperature = 1 + warmingAt(step);
      const double tau = tauAt(setup_, 1 + excess, temperature);
      const double creep = sections.meanSpeed(kTemperature, tau) * (1 + excess) *
                           setup_.temperatureDifference / setup_.temperature / length_ /
                           temperature;
      return upstream() * dx * (flux * std::sqrt(temperature) - creep) /
             sections.meanSpeed(kPressure, tau);
    };
    const Index way = drop_ >= 0 ? -1 : 1;
    Index i = way < 0 ? steps_ : 0;
    const double warming = warmingAt(static_cast<double>(i));
    const double choked = upstream() * flux > 0 ? std::sqrt(inertia * (1 + warming)) : 0;
    excess_[i] = std::max(-std::abs(drop_) / 2, std::max(choked, kLeastTrialPressure) - 1);
    double total = excess_[i] + inertia * (warming - excess_[i]) / (1 + excess_[i]);
    double step = rise(excess_[i], static_cast<double>(i));
    for (Index taken = 0; taken < steps_; ++taken, i += way) {
      // The last step's rise foretells the middle of this one.
      const double middle = static_cast<double>(i) + static_cast<double>(way) / 2;
      step = rise(excessAt(total + step / 2, middle), middle);
      total += step;
      excess_[i + way] = excessAt(total, static_cast<double>(i + way));
    }
    return excess_[i] - std::abs(drop_) / 2;
  }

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
  if (steady()) {
    profile.balance(*this);
  }

  std::vector<Station> stations;
  std::vector<double> excesses;
  std::vector<std::array<Eigen::VectorXd, 2>> shares;
  for (Index x = 0; x < problem_.grid.cells[0]; ++x) {
    const Station& here = stations.emplace_back(profile.at(x, *this));
    excesses.push_back(here.pressureExcess);
    const double tau = steady() ? here.tau : tauAt(problem_.setup, 1, 1);
    shares.push_back({weights(kPressure, tau) * here.gradients[kPressure],
                      weights(kTemperature, tau) * here.gradients[kTemperature]});
  }
  Solution result = solutionOf(problem_, piece_, outcome(), [&](const Cell& cell) {
    return flowAt(stations[cell[0]], at(kPressure, shares[cell[0]][kPressure], cell) +
                                         at(kTemperature, shares[cell[0]][kTemperature], cell));
  });
  result.loads = loads(shares, excesses);
  return result;
}

}  // namespace elbm::kinetic
