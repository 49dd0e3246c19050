// Where gas flows fast it flows along a wall. So each of a sample of the solution's cells stands
// for a slit, with the direction t of the velocity there and the normal n of the shear. The slit is
// solved twice, on the run's own velocities and on a converged set, and the error is the mean of
// the relative differences, weighted by u^2. It keeps their signs, since the ray effect cancels
// among walls of many slopes.
//
// The slit's walls are at y = -1 and 1, and tau is the collision time. With K_b the mean over a
// flight of length b = tau |c . n| from diffuse walls, the linearised BGK equation for s = u + tau
// F is
//
//   sum_i w_i (c_i . t)^2 (1 - K_b) s = tau F.
//
// Galerkin's method on 1 and y^2 solves it to 0.1% at any Kn (Cercignani and Pagani 1966).
#include "analysis/VelocityError.h"

#include <cmath>

#include "geometry/Sight.h"
#include "system/Pieces.h"

namespace elbm {
namespace {

/// The sampling leaves a tenth of the scatter among the slits. One slit costs about as much as one
/// cell of a transport sweep.
constexpr double kSlits = 100;
/// Creep weighs the molecules by their energy too, which about doubles what a set misses.
constexpr double kCreepFactor = 2;

/// The means of p (1 - K_b) q, for (p, q) = (1, 1), (1, y^2) and (y^2, y^2).
Eigen::Vector3d slitIntegrals(double b) {
  constexpr double kLongFlight = 300;  // beyond it rounding spoils the exact form
  if (b > kLongFlight) {
    return {1 - 1 / b, (1 - 1 / b) / 3, 1.0 / 5 - 1 / (9 * b)};
  }
  const double atWall = 1 + 2 * b + 2 * b * b;
  const double plain = b > 0 ? -b * std::expm1(-2 / b) / 2 : 0;
  const double mixed = atWall * plain - 2 * b * b;
  return {plain, mixed, atWall * mixed - 2 * b * b / 3};
}

/// The mean of u / F, given the weighted sum of those integrals.
double slitFlow(const Eigen::Vector3d& sum, double tau) {
  const double mean = (sum[2] - 2 * sum[1] / 3 + sum[0] / 9) / (sum[0] * sum[2] - sum[1] * sum[1]);
  return tau * (mean - 1);
}

double convergedSlitFlow(double tau) {
  constexpr double kFastestAcross = 7;  // where the Maxwellian is 2e-11
  static const Quadrature unit = gaussLegendre(64);
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  double total = 0;
  for (std::size_t k = 0; k < unit.nodes.size(); ++k) {
    const double c = kFastestAcross * std::pow(unit.nodes[k], 3);  // dense near the grazing ones
    const double weight = unit.weights[k] * std::pow(unit.nodes[k], 2) * std::exp(-c * c / 2);
    sum += weight * slitIntegrals(tau * c);
    total += weight;
  }
  return slitFlow(sum / total, tau);
}

double slitFlowOn(const VelocitySet& set, const Eigen::Vector3d& along,
                  const Eigen::Vector3d& normal, double tau) {
  Eigen::Vector3d sum = Eigen::Vector3d::Zero();
  for (Eigen::Index i = 0; i < set.size(); ++i) {
    const Eigen::Vector3d c = set.velocities.row(i);
    sum +=
        set.weights[i] * std::pow(c.dot(along), 2) * slitIntegrals(tau * std::abs(c.dot(normal)));
  }
  return slitFlow(sum, tau);
}

/// Across the flow, towards the wall that shears it.
Eigen::Vector3d shearNormal(const Eigen::Vector3d& along, const double* tensor, int dimension) {
  Eigen::Vector3d normal = viscousStress(tensor) * along;
  normal -= normal.dot(along) * along;
  if (dimension == 2 || normal.norm() == 0) {
    normal = {-along[1], along[0], 0};
  }
  return normal.norm() > 0 ? normal.normalized() : Eigen::Vector3d::UnitY();
}

/// What no slit shows: in a regular array, whether a direction passes between the obstacles is the
/// same in every period, and so does not average out. That falls as the square of their spacing.
double shadowError(const Solution& solution, const VelocitySet& set) {
  constexpr double kShadowError = 4;    // empirical, without collisions
  constexpr double kPerDirection = 24;  // velocities of a set for each in a quadrant or an octant
  const Setup& setup = solution.setup;
  if (solution.model != Model::Kinetic || setup.extruded || setup.sides == Sides::Wall) {
    return 0;
  }
  const double directions = static_cast<double>(set.size()) / kPerDirection;
  const double unblurred = setup.throatKnudsen() / (1 + setup.throatKnudsen());
  return kShadowError * unblurred * unblurred /
         (directions * (solution.grid.dimension == 2 ? directions : 8));
}

}  // namespace

Piece tellingCells(const Solution& solution) {
  Piece cells = Piece::whole(solution.grid);
  if (!solution.setup.needsLength()) {
    cells.first[0] = cells.cells[0] / 2;
    cells.cells[0] = 1;
  }
  return overlap(cells, solution.piece);
}

Eigen::Matrix3d viscousStress(const double* tensor) {
  Eigen::Matrix3d stress;
  const double pressure = (tensor[XX] + tensor[YY] + tensor[ZZ]) / 3;
  for (int k = 0; k < 6; ++k) {
    const auto [a, b] = kTensorAxes[k];
    stress(a, b) = stress(b, a) = tensor[k] - (a == b ? pressure : 0);
  }
  return stress;
}

double velocityError(const Problem& problem, const Solution& solution, const VelocitySet& set,
                     double speed, Ranks& ranks) {
  const Setup& setup = solution.setup;
  const Fields& fields = solution.fields;
  const auto forEachMovingCell = [&](const auto& visit) {
    forEachCell(tellingCells(solution), [&](const Cell& place) {
      const Index cell = solution.piece.index(place);
      const Eigen::Vector3d u(&fields.velocity[3 * cell]);
      if (fields.solid[cell] == 0 && u.squaredNorm() > 0) {
        visit(place, cell, u);
      }
    });
  };
  double whole = 0;
  forEachMovingCell([&](const Cell& /*place*/, Index /*cell*/, const Eigen::Vector3d& u) {
    whole += u.squaredNorm();
  });
  whole = ranks.sum(whole);

  // In half widths. Faster molecules at the same viscosity fly further, and collide more often.
  const double tau = std::sqrt(2.0) * reachOf(problem, setup.throatKnudsen());
  std::array<double, 2> sums{};
  auto& [flow, weight] = sums;
  forEachMovingCell(
      [&, &flow = flow, &weight = weight](const Cell& place, Index cell, const Eigen::Vector3d& u) {
        // The chance of a cell is its share. Multiples of the golden ratio follow no pattern of
        // solids.
        constexpr double kGolden = 0.6180339887498949;
        const double chance = kSlits * u.squaredNorm() / whole;
        const double turns = kGolden * static_cast<double>(solution.grid.index(place));
        if (turns - std::floor(turns) < chance) {
          const Eigen::Vector3d along = u.normalized();
          const Eigen::Vector3d normal =
              shearNormal(along, &fields.pressureTensor[6 * cell], solution.grid.dimension);
          flow += std::max(chance, 1.0) * slitFlowOn(set, along, normal, speed * tau);
          weight += std::max(chance, 1.0);
        }
      });
  ranks.sum(sums.data(), sums.size());
  if (weight == 0) {
    return 0;
  }
  const double slits = speed * flow / weight / convergedSlitFlow(tau) - 1;
  return std::hypot(slits, shadowError(solution, set)) * (hasCreep(setup.drive) ? kCreepFactor : 1);
}

}  // namespace elbm
