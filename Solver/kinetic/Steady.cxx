#include "kinetic/Steady.h"

#include <algorithm>

#include "kinetic/Iteration.h"
#include "numerics/Anderson.h"
#include "problem/Errors.h"

namespace elbm::kinetic {
namespace {

/// A run that has not halved its residual in this many sweeps has stalled.
constexpr Index kPatience = 400;
/// The momentum is judged against itself, unless it is this small beside the other unknowns.
constexpr double kLeastMomentum = 1e-4;

int depthFor(double unknowns) { return static_cast<int>(std::clamp(2e7 / unknowns, 10.0, 30.0)); }

/// The macroscopic correction makes a step about as long as the error, for slow errors as for fast
/// ones. So a short step cannot hide a slow drift.
double residualOf(const std::array<double, 2>& step, const std::array<double, 2>& size) {
  const double tiny = 1e-300;
  return std::min(1.0, std::max(step[0] / (size[0] + kLeastMomentum * size[1] + tiny),
                                step[1] / (size[1] + tiny)));
}

}  // namespace

double steadyBytes(Collision collision, bool echoes, double nodes, double faceNodes,
                   double velocities) {
  const double unknowns = nodes * (8 + (isBuiltOnH(collision) ? velocities : 0)) +
                          faceNodes * (1 + (echoes ? velocities / 2 : 0));
  const double sums = 6.0 * kProbes * nodes;
  const double layers = faceNodes * velocities / 4;
  return sizeof(double) * (unknowns * (2 * depthFor(unknowns) + 10) + sums + layers);
}

Result solveSteady(const Domain& domain, double tolerance, Index maximumSweeps, Monitor& monitor) {
  Iteration iteration(domain);
  Eigen::VectorXd x = iteration.start();
  iteration.linearise(x);
  std::optional<Anderson> anderson;
  // A drive may leave the conserved fields at rest, and their rounding is then no measure.
  const Task& task = domain.task();
  const double leastSize = 1e-3 * std::abs(task.force) * std::min(task.tau, 1.0);
  Outcome outcome;
  double best = 1;
  Index bestAt = 0;
  Index relinearise = 12;
  while (!outcome.converged && outcome.steps < std::min(maximumSweeps, bestAt + kPatience)) {
    const Eigen::VectorXd step = iteration.step(x);
    if (!step.allFinite()) {
      throw Diverged{outcome.steps};
    }
    ++outcome.steps;
    std::array<double, 2> size = iteration.norms(x + step);
    size[1] = std::max(size[1], leastSize);
    outcome.residual = residualOf(iteration.norms(step), size);
    outcome.converged = outcome.residual <= tolerance;
    if (outcome.residual < best / 2) {
      best = outcome.residual;
      bestAt = outcome.steps;
    }
    monitor.checkIn(std::min(1.0, std::log(best) / std::log(tolerance)));

    if (!anderson) {
      const double momentum = std::clamp(size[1] / (size[0] + 1e-300), 1.0, 100.0);
      anderson.emplace(iteration.weights(momentum), depthFor(static_cast<double>(x.size())));
    }
    Eigen::VectorXd next = x;
    anderson->advance(next, step);
    for (double share = 1; !iteration.physical(next); share /= 2) {
      anderson.reset();
      next = x + share * step;
    }
    x = std::move(next);
    // A flow with inertia converges slowly under the correction that was made for gas at rest.
    if (outcome.steps == relinearise) {
      relinearise *= 3;
      if (!outcome.converged && iteration.farFromLinearisation(x)) {
        iteration.linearise(x);
        anderson.reset();
      }
    }
  }
  Result result = iteration.observe(x);
  result.outcome = outcome;
  return result;
}

}  // namespace elbm::kinetic
