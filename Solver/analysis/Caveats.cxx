#include "analysis/Caveats.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/Reference.h"

namespace elbm {
namespace {

constexpr double kToleratedModelError = 0.05;
constexpr double kToleratedMach = 0.3;

double greatestMach(const Solution& solution) {
  const std::vector<double>& u = solution.fields.velocity;
  double square = 0;
  for (std::size_t i = 0; i < u.size(); i += 3) {
    square = std::max(square, u[i] * u[i] + u[i + 1] * u[i + 1] + u[i + 2] * u[i + 2]);
  }
  return std::sqrt(square) / solution.setup.gas.soundSpeed(solution.setup.temperature);
}

}  // namespace

std::vector<std::string> caveatsOf(const Problem& problem, const Solution& solution) {
  const Case& request = problem.request;
  std::vector<std::string> caveats = problem.warnings;
  if (request.run == Run::Steady && !solution.outcome.converged) {
    caveats.push_back(fmt::format(
        "The flow has not converged: after MaximumSteps = {} its residual is {:.2g}, against "
        "Tolerance = {}. Raise MaximumSteps.",
        request.maximumSteps, solution.outcome.residual, request.tolerance));
  }
  const double knudsen = problem.setup.knudsen();
  const double accommodation = std::max(problem.setup.accommodation, 0.01);
  const double error = nineVelocityFlowRate(knudsen, accommodation, request.unitMap) /
                           linearisedBgkFlowRate(knudsen, accommodation) -
                       1;
  if (error > kToleratedModelError) {
    caveats.push_back(
        fmt::format("Kn = {:.3g} is beyond the range of ELBGK: between plates it overstates the "
                    "flow rate there by {:.0f}%.",
                    knudsen, 100 * error));
  }
  if (const double mach = greatestMach(solution); mach > kToleratedMach) {
    caveats.push_back(
        fmt::format("The Mach number reaches {:.2g}. Above {} the heating and the errors in "
                    "inertia that an isothermal lattice neglects are no longer small.",
                    mach, kToleratedMach));
  }
  return caveats;
}

}  // namespace elbm
