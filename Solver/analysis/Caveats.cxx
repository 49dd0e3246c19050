#include "analysis/Caveats.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/GasCaveats.h"
#include "analysis/Reference.h"
#include "request/Estimate.h"
#include "request/Patches.h"

namespace elbm {
namespace {

using Caveats = std::vector<std::string>;

/// In the flow rate: about what a measurement in a micro-channel is good to.
constexpr double kToleratedModelError = 0.05;
/// The customary end of incompressible flow, where Ma^2 / 2 reaches 5%.
constexpr double kToleratedMach = 0.3;
/// Of dT / T between the walls. Model = Thermal is exact at T alone, and its conductivity at those
/// walls is off by about 0.6 dT / T, which here passes the tolerated error.
constexpr double kToleratedWarming = 0.1;
/// Of dP / P + dT / T. What a linear pressure leaves out is of that relative order.
constexpr double kWeakDrive = kToleratedModelError;

double greatestMach(const Solution& solution, Ranks& ranks) {
  const std::vector<double>& u = solution.fields.velocity;
  double square = 0;
  for (std::size_t i = 0; i < u.size(); i += 3) {
    square = std::max(square, u[i] * u[i] + u[i + 1] * u[i + 1] + u[i + 2] * u[i + 2]);
  }
  return std::sqrt(ranks.greatest(square)) /
         solution.setup.gas.soundSpeed(solution.setup.temperature);
}

/// rho u^2.
double greatestMomentumFlux(const Solution& solution, Ranks& ranks) {
  const Fields& fields = solution.fields;
  double most = 0;
  for (std::size_t cell = 0; cell < fields.solid.size(); ++cell) {
    const double* u = &fields.velocity[3 * cell];
    most = std::max(most, fields.density[cell] * (u[0] * u[0] + u[1] * u[1] + u[2] * u[2]));
  }
  return ranks.greatest(most);
}

/// Warns where the device's own gas is beyond the bounds that a jet's collisions are held to.
void addJet(const Solution& solution, Ranks& ranks, Caveats& caveats) {
  const Setup& setup = solution.setup;
  if (solution.model != Model::Kinetic || !expands(setup) || setup.developed()) {
    return;
  }
  const Fields& fields = solution.fields;
  double beyond = 0;
  for (std::size_t cell = 0; cell < fields.solid.size(); ++cell) {
    const double temperature = fields.temperature[cell];
    const bool collides = setup.gas.meanFreePath(fields.pressure[cell], temperature) < setup.gap;
    beyond +=
        fields.solid[cell] == 0 && collides && temperature < kColdestHeldGas * setup.temperature
            ? 1
            : 0;
  }
  if (beyond = ranks.sum(beyond); beyond > 0) {
    caveats.push_back(fmt::format(
        "The jet cools to under {:.0f} K in {} cells, which is more than the velocities hold. Its "
        "temperature there may be far off. The flow rate, which is set upstream, is not.",
        kColdestHeldGas * setup.temperature, beyond));
  }
}

/// A greatest speed of 1 only scales a mode's shape, and says nothing of its amplitude.
void addOscillation(const Problem& problem, const Solution& solution, Caveats& caveats) {
  constexpr double kSmallMotion = 0.1;  // of the gap, and of the speed of sound
  const Setup& setup = problem.setup;
  if (setup.drive != Drive::Oscillation) {
    return;
  }
  const double travel = setup.fastestWall / (2 * kPi * setup.frequency);
  const bool slides = setup.wallSpeed != 0 && setup.wallAxis == 0;
  if (std::abs(setup.fastestWall - 1) > 0.01 &&
      ((!slides && travel > kSmallMotion * setup.narrowest()) ||
       setup.fastestWall > kSmallMotion * setup.gas.soundSpeed(setup.temperature))) {
    caveats.push_back(fmt::format(
        "{} at Frequency = {} is no small oscillation: the walls reach {:.3g} m/s and travel "
        "{:.3g} m, in a gap of {:.3g} m. Damping and Stiffness are those of a small one. Lower the "
        "speed, or scale a mode's shape to a greatest speed of 1.",
        describeDrive(problem.request), setup.frequency, setup.fastestWall, travel,
        setup.narrowest()));
  }
  if (const double cell = problem.request.geometry.cell(); cell > setup.shortestWave()) {
    caveats.push_back(fmt::format(
        "Frequency = {} makes waves that fade or turn within {:.3g} m, which cells of {:.3g} m "
        "cannot hold, so Damping and Stiffness may be far off. Use {:.0f} times as many cells "
        "across, or lower Frequency.",
        setup.frequency, setup.shortestWave(), cell, std::ceil(cell / setup.shortestWave())));
  }
  // Each collision and each crossing rounds the mass of a trapped gas, and so turns its phase.
  constexpr double kRounding = 2e-15;
  const double rate = setup.meanPressure / setup.viscosity() + setup.thermalSpeed() / setup.gap;
  const double doubt =
      kRounding * rate * std::abs(solution.stiffness) / std::pow(2 * kPi * setup.frequency, 2);
  if (doubt > 0.01 * solution.damping) {
    caveats.push_back(fmt::format(
        "At Frequency = {} the trapped gas is so nearly a pure spring that rounding leaves Damping "
        "= {:.3g} uncertain by {:.2g}. Raise Frequency: so slow a motion's Damping does not depend "
        "on it.",
        setup.frequency, solution.damping, doubt));
  }
}

void addConvergence(const Case& request, const Outcome& outcome, Caveats& caveats) {
  if (request.run != Run::Steady || outcome.converged) {
    return;
  }
  if (outcome.unsteady) {
    caveats.push_back(fmt::format(
        "The flow has no steady state: it keeps changing, and the result is one instant of it, "
        "after {} steps. Set Run = Steps or Animation to follow it in time, or weaken the drive.",
        outcome.steps));
    return;
  }
  const bool stalled = outcome.steps < request.maximumSteps;
  caveats.push_back(fmt::format(
      "The flow has not converged: after {} its residual is {:.2g}, against Tolerance = {}. {}",
      stalled ? fmt::format("stalling at {} steps", outcome.steps)
              : fmt::format("MaximumSteps = {}", outcome.steps),
      outcome.residual, request.tolerance,
      stalled ? "Raise Tolerance or Resolution, or weaken the drive." : "Raise MaximumSteps."));
}

void addRange(const Case& request, const Solution& solution, Ranks& ranks, Caveats& caveats) {
  const Setup& setup = solution.setup;
  if (solution.model == Model::Diffusion) {
    caveats.emplace_back(
        "Model = Diffusion spreads density by collisions that keep no momentum, so this is not the "
        "viscous flow of a gas. Set Model = Automatic for that.");
    return;
  }
  if (solution.model != Model::Kinetic) {
    const double error =
        modelError(solution.model, setup.throatKnudsen(), setup.accommodation, request.unitMap);
    if (std::abs(error) > kToleratedModelError) {
      caveats.push_back(fmt::format(
          "Kn = {:.3g}{} is beyond the range of {}: between plates it {} the flow rate there by "
          "{:.0f}%. Set Model = Kinetic.",
          setup.throatKnudsen(), setup.throat > 0 ? " in the narrow places" : "",
          nameOf(solution.model), error > 0 ? "overstates" : "understates", 100 * std::abs(error)));
    }
  }
  // The kinetic model has no such error, except where it takes the flow to be developed.
  const double mach =
      solution.model != Model::Kinetic || setup.developed() ? greatestMach(solution, ranks) : 0;
  // A long passage into vacuum is fast at its very end, and spends little of its drop on that.
  const bool spent =
      solution.model == Model::Kinetic && expands(setup) &&
      greatestMomentumFlux(solution, ranks) < kToleratedModelError * std::abs(setup.pressureDrop);
  if (mach > kToleratedMach && !spent) {
    caveats.push_back(
        fmt::format("The Mach number reaches {:.2g}. Above {} the heating and inertia that {} only "
                    "approximates are no longer small. For the creeping flow, without the inertia "
                    "of a Reynolds number of {:.3g}, set Response = Linear.",
                    mach, kToleratedMach,
                    solution.model == Model::Kinetic ? "a developed flow" : nameOf(solution.model),
                    setup.meanDensity() * mach * setup.gas.soundSpeed(setup.temperature) *
                        setup.gap / setup.viscosity()));
  }
}

/// Leaves out what an earlier caveat has said: too few steps, or a model beyond its range.
void addFlowRateError(const Case& request, const Solution& solution, Caveats& caveats) {
  const std::optional<FlowRateError>& error = solution.flowRateError;
  if (!error || error->total() <= kToleratedModelError) {
    return;
  }
  const double worst = std::max({error->cells, error->velocities, error->iteration});
  std::string remedy = request.geometry.pores ? "the cells. Use a finer image, or raise Resolution."
                                              : "the cells. Raise Resolution.";
  if (worst == error->iteration) {
    if (!solution.outcome.converged) {
      return;
    }
    remedy = "the iteration. Lower Tolerance.";
  } else if (worst == error->velocities && solution.model == Model::Kinetic) {
    remedy = request.velocities > 0
                 ? "the velocity set. Set Velocities = 0, which follows Kn and the geometry."
                 : "the velocity set, which is at its largest. Turn the device so that its longest "
                   "passages lie along the grid, or compare with a large Velocities.";
  } else if (worst == error->velocities) {
    if (std::abs(modelError(solution.model, solution.setup.throatKnudsen(),
                            solution.setup.accommodation, request.unitMap)) >
        kToleratedModelError) {
      return;
    }
    remedy = fmt::format("the few velocities of {}. Set Model = Kinetic.", nameOf(solution.model));
  }
  caveats.push_back(
      fmt::format("The flow rate may be off by {:.2g}% (FlowRateError), mostly from {}",
                  std::min(100 * error->total(), 99.0), remedy));
}

void addRounding(const Solution& solution, Caveats& caveats) {
  // Up to this relaxation time, in steps, Q has been found within 1e-4 of that in double precision.
  constexpr double kMostSteps = 1e5;
  // In m/s. A float ends at 1e-38, and the shear of a step is far below the wall's Mach number.
  constexpr double kSlowestWall = 1e-20;
  const Setup& setup = solution.setup;
  const Outcome& outcome = solution.outcome;
  if (solution.precision != Precision::Single || outcome.steps == 0) {
    return;
  }
  const double settling =
      std::min(estimateFlow(setup, Model::ELBGK).relaxationTime / outcome.time, 1.0) *
      static_cast<double>(outcome.steps);
  if (settling > kMostSteps) {
    caveats.push_back(fmt::format(
        "With Precision = Single, rounding adds up over the {:.2g} steps in which this flow "
        "settles, and may change it by more than 1e-4. Set Precision = Double.",
        settling));
  }
  if (setup.pressureDrop == 0 && setup.fastestWall > 0 && setup.fastestWall < kSlowestWall) {
    caveats.push_back(fmt::format(
        "With Precision = Single, the flow beside walls that move at {:.2g} m/s is too slow to be "
        "stored. Set Precision = Double.",
        setup.fastestWall));
  }
}

void addThermal(const Case& request, const Setup& setup, Caveats& caveats) {
  if (setup.warmestWall == 0) {
    return;
  }
  if (const double share = 2 * setup.warmestWall / setup.temperature;
      request.model == Model::Thermal && share > kToleratedWarming) {
    caveats.push_back(fmt::format(
        "Model = Thermal holds near one temperature: across {:.3g} K its conductivity is off by "
        "about {:.0f}% at the warmest and the coldest wall. Set Model = Kinetic.",
        2 * setup.warmestWall, 60 * share));
  }
}

}  // namespace

Caveats caveatsOf(const Problem& problem, const Solution& solution, Ranks& ranks) {
  const Case& request = problem.request;
  const Setup& setup = problem.setup;
  Caveats caveats = problem.warnings;
  addConvergence(request, solution.outcome, caveats);
  addRange(request, solution, ranks, caveats);
  addGasCaveats(problem, solution, ranks, caveats);
  addJet(solution, ranks, caveats);
  addOscillation(problem, solution, caveats);
  addFlowRateError(request, solution, caveats);
  addRounding(solution, caveats);
  addThermal(request, setup, caveats);
  const double drive = std::abs(setup.pressureDrop) / setup.meanPressure +
                       std::abs(setup.temperatureDifference) / setup.temperature;
  if (request.run == Run::Steps && solution.model != Model::ELBGK && setup.developed() &&
      drive > kWeakDrive) {
    caveats.push_back(fmt::format(
        "Under Run = Steps, Ends = {} keeps the pressure linear along x, which holds for a weak "
        "drive only. Set Ends = Reservoir, or Run = Steady.",
        nameOf(setup.ends)));
  }
  return caveats;
}

}  // namespace elbm
