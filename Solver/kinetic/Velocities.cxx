// The choice of velocities.
#include <algorithm>

#include "kinetic/Ends.h"
#include "kinetic/Tasks.h"
#include "request/Estimate.h"

namespace elbm::kinetic {
namespace {

/// A drive is strong, and needs faster velocities, once a wall is warmer than the mean by this
/// share, or the flow reaches this share of sqrt(2RT). The equilibrium is then far from the rule's
/// weight.
constexpr double kStrongWarming = 0.1, kStrongSpeed = 0.35;
/// The Knudsen numbers above which an axis gets 6, 8 and 12 velocities a side, and not 4. The rarer
/// the gas, the more of its flow is carried by molecules that graze the walls.
constexpr double kSixAbove = 0.15, kEightAbove = 1.5, kTwelveAbove = 10;
/// Clustering gives up accuracy in the high moments for those molecules, which pays from here on.
constexpr double kClusteredAbove = 0.5;

Axis resolvedAxis(const Problem& problem, int dims, bool strong) {
  const double knudsen = problem.setup.greatestKnudsen();
  int perSide = problem.request.velocities;
  if (perSide == 0) {
    // One dim is cheap, and three cost the cube of the count.
    const double need = dims == 3 ? std::min(knudsen / 3, kTwelveAbove) : knudsen;
    perSide = need > kTwelveAbove          ? 12
              : need > kEightAbove         ? 8
              : need > kSixAbove || strong ? 6
                                           : 4;
    perSide = dims == 1 ? 2 * perSide : perSide;
  }
  // Fewer clustered velocities would not carry the heat flux.
  return splitAxis(perSide, perSide >= 8 && knudsen > kClusteredAbove);
}

}  // namespace

VelocitySet velocitiesOf(const Problem& problem) {
  if (isAxisymmetric(problem)) {
    return axisymmetricSet(problem);
  }
  const Setup& setup = problem.setup;
  const int dimension = problem.grid.dimension;
  if (problem.request.model == Model::Diffusion) {
    return hermiteSet(2, dimension);
  }
  std::array<Axis, 3> axes = {hermiteAxis(4), hermiteAxis(4), hermiteAxis(4)};
  if (problem.request.model == Model::Kinetic) {
    // A developed flow is solved at a vanishing drive, for which four velocities are exact along x.
    const bool strong =
        !setup.developed() &&
        (setup.warmestWall > kStrongWarming * setup.temperature ||
         estimateFlow(setup, Model::Kinetic).peakSpeed > kStrongSpeed * setup.thermalSpeed());
    const int dims = dimension - (setup.needsLength() ? 0 : 1);
    const Axis resolved = resolvedAxis(problem, dims, strong);
    const Axis other = hermiteAxis(strong ? 8 : 4);
    axes = {setup.needsLength() ? resolved : other, resolved, dimension == 3 ? resolved : other};
  }
  if (dimension == 2) {  // molecules still move along z, and keep energy there
    axes[2] = foldedAxis(axes[2]);
  }
  return {axes, Conserved::Energy};
}

}  // namespace elbm::kinetic
