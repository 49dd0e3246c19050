// Poiseuille flow between plates under the linearised BGK equation, by analytical discrete
// ordinates (Barichello, Camargo, Rodrigues and Siewert, Z. angew. Math. Phys. 52, 517).
//
// y is in mean free paths, the walls are at -a and a with a = 1 / (2 Kn), c is the molecular speed
// across the gap in units of v0, <.> the mean over a Maxwellian in c, and s the accommodation. The
// flow is a parabola less a solution Z of
//
//   c dZ/dy + Z = <Z>,   Z(-a, c) - (1 - s) Z(-a, -c) = s c^2 + (2 - s) a c   for c > 0.
//
// Z is a constant plus modes l / (l - c) exp(-(a + y) / l) and their mirror images, with the
// amplitudes that meet this wall condition at each ordinate. Then
//
//   Q = (integral of <Z> dy - 2 a <c^2> + 2 a^3 / 3) / (4 a^2 <c^2>).
//
// Many ordinates give the equation's own Q, and the four of Model = Thermal give that model's. The
// three of ELBGK give Q = 1 / (6 Kn) + sqrt(3 g / 2) (2 - s) / s + 2 g Kn, where g is 1, or 5/3
// under UnitMap = Adiabatic.
#include "analysis/Reference.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <valarray>

#include "numerics/Quadrature.h"
#include "problem/Assert.h"

namespace elbm {
namespace {

/// Positive molecular speeds across the gap, in units of v0, and the decay lengths of the modes.
struct Ordinates {
  std::vector<double> speeds;
  std::vector<double> weights;  // of the Maxwellian; they sum to 1/2
  std::vector<double> lengths;  // in mean free paths
};

/// The weights may have any scale.
Ordinates ordinatesOf(const Quadrature& half) {
  Ordinates set{half.nodes, half.weights, {}};
  const auto count = static_cast<int>(set.speeds.size());
  const double total = 2 * std::accumulate(set.weights.begin(), set.weights.end(), 0.0);
  for (double& weight : set.weights) {
    weight /= total;
  }
  // A mode exp(-y/l) needs sum w c^2 / (l^2 - c^2) = 0, which has one root between two speeds.
  for (int j = 0; j + 1 < count; ++j) {
    double low = set.speeds[j];
    double high = set.speeds[j + 1];
    for (int halving = 0; halving < 50; ++halving) {
      const double l = (low + high) / 2;
      double sum = 0;
      for (int k = 0; k < count; ++k) {
        const double c = set.speeds[k];
        sum += set.weights[k] * c * c / ((l - c) * (l + c));
      }
      (sum > 0 ? low : high) = l;
    }
    set.lengths.push_back((low + high) / 2);
  }
  return set;
}

/// Solves the equations whose rows end in their right-hand sides, by Gauss-Jordan elimination with
/// partial pivoting. Unknown k is left at the end of row k.
void solveRows(std::vector<std::valarray<double>>& rows) {
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const auto smaller = [k](auto& a, auto& b) { return std::abs(a[k]) < std::abs(b[k]); };
    std::swap(rows[k], *std::max_element(rows.begin() + k, rows.end(), smaller));
    const std::valarray<double> pivot = rows[k] / rows[k][k];
    for (std::valarray<double>& row : rows) {
      const double factor = row[k];
      row -= factor * pivot;
    }
    rows[k] = pivot;
  }
}

double flowRateOn(const Ordinates& set, double knudsen, double accommodation) {
  ELBM_ASSERT(knudsen > 0 && accommodation >= 0);
  const auto count = static_cast<int>(set.speeds.size());
  const double a = 0.5 / knudsen;
  const double mirror = 1 - accommodation;
  std::vector wall(count, std::valarray<double>(count + 1));  // its condition at each ordinate
  double meanSquare = 0;
  for (int k = 0; k < count; ++k) {
    const double c = set.speeds[k];
    meanSquare += 2 * set.weights[k] * c * c;
    wall[k][count] = accommodation * c * c + a * (1 + mirror) * c;
    wall[k][0] = accommodation;
    for (int j = 1; j < count; ++j) {
      const double l = set.lengths[j - 1];
      const double with = l / (l - c);
      const double against = l / (l + c);
      wall[k][j] = with - mirror * against + (against - mirror * with) * std::exp(-2 * a / l);
    }
  }
  solveRows(wall);
  double deficit = 2 * a * wall[0][count];  // the integral of <Z>
  for (int j = 1; j < count; ++j) {
    const double l = set.lengths[j - 1];
    deficit -= 2 * l * std::expm1(-2 * a / l) * wall[j][count];
  }
  return (deficit - 2 * a * meanSquare + 2 * a * a * a / 3) / (4 * a * a * meanSquare);
}

Quadrature clusteredSpeeds() {
  constexpr double kFastest = 4.6;  // where the Maxwellian has fallen below 1e-9
  Quadrature rule = gaussLegendre(40);
  for (std::size_t k = 0; k < rule.nodes.size(); ++k) {  // dense at 0, where the distribution jumps
    const double t = rule.nodes[k];
    rule.nodes[k] = kFastest * t * t * t;
    rule.weights[k] *= t * t * std::exp(-rule.nodes[k] * rule.nodes[k]);
  }
  return rule;
}

/// On the Gauss-Hermite rule of four points.
double fourVelocityFlowRate(double knudsen, double accommodation) {
  const double root = std::sqrt(6.0);
  static const Ordinates set =
      ordinatesOf({{std::sqrt((3 - root) / 2), std::sqrt((3 + root) / 2)}, {3 + root, 3 - root}});
  return flowRateOn(set, knudsen, accommodation);
}

double nineVelocityFlowRate(double knudsen, double accommodation, UnitMap map) {
  const double gamma = map == UnitMap::Adiabatic ? 5.0 / 3 : 1;
  return 1 / (6 * knudsen) + std::sqrt(1.5 * gamma) * (2 - accommodation) / accommodation +
         2 * gamma * knudsen;
}

}  // namespace

double asymptoticFlowRate(double knudsen) {
  constexpr double kSlip = 1.015;  // the slip length, in mean free paths
  return 1 / (6 * knudsen) + kSlip + (2 * kSlip * kSlip - 1) * knudsen;
}

double linearisedBgkFlowRate(double knudsen, double accommodation) {
  static const Ordinates set = ordinatesOf(clusteredSpeeds());
  return flowRateOn(set, knudsen, accommodation);
}

double modelError(Model model, double knudsen, double accommodation, UnitMap map) {
  // Both flow rates grow without bound towards a mirror wall, and their ratio levels off.
  accommodation = std::max(accommodation, 0.01);
  const double flowRate = model == Model::ELBGK ? nineVelocityFlowRate(knudsen, accommodation, map)
                                                : fourVelocityFlowRate(knudsen, accommodation);
  return flowRate / linearisedBgkFlowRate(knudsen, accommodation) - 1;
}

}  // namespace elbm
