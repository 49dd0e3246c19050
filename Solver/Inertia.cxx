// The Reynolds number is rho u H / mu, with the typical gap H and the mean speed u of the gas along
// the flow. The change of the permeability is that of linear/Creeping.h.
#include "Inertia.h"

#include <fmt/format.h>

#include <cmath>

#include "analysis/FlowRate.h"
#include "linear/Creeping.h"
#include "system/Memory.h"

namespace elbm {
namespace {

/// A change of 1% must be warned of, and the share comes out up to 30% low on coarse cells.
constexpr double kToleratedInertia = 0.007;
/// In rocks, arrays and orifices the change is under this times the square of the
/// Reynolds number of the fastest gas. Where that is harmless, the change is not worked out.
constexpr double kMostPerReynolds = 3e-4;
/// Of the drop. A linear pressure is off by an eighth of the drop over the mean pressure.
constexpr double kToleratedBend = 0.005;

double peakReynolds(const Solution& solution, Ranks& ranks) {
  const Fields& fields = solution.fields;
  double most = 0;
  for (std::size_t cell = 0; cell < fields.solid.size(); ++cell) {
    const double* u = &fields.velocity[3 * cell];
    most = std::max(most, fields.density[cell] * fields.density[cell] *
                              (u[0] * u[0] + u[1] * u[1] + u[2] * u[2]));
  }
  return std::sqrt(ranks.greatest(most)) * solution.setup.gap / solution.setup.viscosity();
}

}  // namespace

void addInertiaCaveats(const Problem& problem, Solution& solution, Ranks& ranks) {
  const Setup& setup = problem.setup;
  if (!problem.request.geometry.pores || !setup.needsLength() || setup.ported ||
      setup.pressureDrop == 0 || setup.warmestWall > 0 || setup.fastestWall > 0 ||
      setup.accommodation == 0 || problem.request.run != Run::Steady ||
      solution.model == Model::Diffusion) {
    return;
  }
  if (const double bend = std::abs(setup.pressureDrop) / setup.meanPressure / 8;
      problem.linearEngine && bend > kToleratedBend) {
    solution.warnings.push_back(
        fmt::format("Response = Automatic has taken the linear response of this large input. Its "
                    "flow rate holds, but its pressure is off by up to {:.1f}% of "
                    "the drop. Set Response = Linear to accept that, or Full.",
                    100 * bend));
  }
  const double bound = kMostPerReynolds * std::pow(peakReynolds(solution, ranks), 2);
  if (bound <= kToleratedInertia) {
    return;
  }
  const bool fits = ranks.greatest(linear::creepingBytes(problem) > availableMemory() ? 1 : 0) == 0;
  const double excess = fits ? linear::inertialShare(problem, solution, ranks) : bound;
  if (!(std::abs(excess) > kToleratedInertia)) {
    return;
  }
  const FlowRate rate = flowRateOf(solution.flow(), ranks);
  const double reynolds = setup.meanDensity() * std::abs(rate.superficialVelocity) / rate.porosity *
                          setup.gap / setup.viscosity();
  const std::string change =
      fmt::format("by {} {:.2g}%", fits ? "about" : "up to",
                  std::min(100 * std::abs(excess) / (1 + std::abs(excess)), 99.0));
  solution.warnings.push_back(
      problem.linearEngine
          ? fmt::format("At a Reynolds number of {:.3g}, inertia would change the permeability {}, "
                        "and Response = Automatic has left it out. Set "
                        "Response = Linear to accept the creeping flow, or Full to include it.",
                        reynolds, change)
          : fmt::format("At a Reynolds number of {:.3g}, inertia changes the permeability {}. For "
                        "that of creeping flow, set Response = Linear.",
                        reynolds, change));
}

}  // namespace elbm
