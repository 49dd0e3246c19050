#include "analysis/Reference.h"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/Quadrature.h"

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

// With y in mean free paths and the walls at -a and a, the flow is a parabola less a solution Z of
// the homogeneous equation c dZ/dy + Z = <Z>. Z is a constant plus modes that decay from either
// wall, with the amplitudes that meet Maxwell's condition there.
double flowRateOn(const Ordinates& set, double knudsen, double accommodation) {
  const auto count = static_cast<int>(set.speeds.size());
  const double a = 0.5 / knudsen;
  const double mirror = 1 - accommodation;
  Eigen::MatrixXd wall(count, count);
  Eigen::VectorXd source(count);
  Eigen::VectorXd integral(count);  // of each part of <Z> across the gap
  double meanSquare = 0;
  for (int k = 0; k < count; ++k) {
    const double c = set.speeds[k];
    meanSquare += 2 * set.weights[k] * c * c;
    source[k] = accommodation * c * c + a * (1 + mirror) * c;
    wall(k, 0) = accommodation;
    for (int j = 1; j < count; ++j) {
      const double l = set.lengths[j - 1];
      const double with = l / (l - c);
      const double against = l / (l + c);
      wall(k, j) = with - mirror * against + (against - mirror * with) * std::exp(-2 * a / l);
      integral[j] = -2 * l * std::expm1(-2 * a / l);
    }
  }
  integral[0] = 2 * a;
  const double deficit = integral.dot(wall.fullPivLu().solve(source));
  return (deficit - 2 * a * meanSquare + 2 * a * a * a / 3) / (4 * a * a * meanSquare);
}

Quadrature clusteredSpeeds() {
  Quadrature rule = gaussLegendre(40);
  for (std::size_t k = 0; k < rule.nodes.size(); ++k) {  // dense at 0, where the distribution jumps
    const double t = rule.nodes[k];
    rule.nodes[k] = 4.6 * t * t * t;
    rule.weights[k] *= t * t * std::exp(-rule.nodes[k] * rule.nodes[k]);
  }
  return rule;
}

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
  constexpr double kSlip = 1.015;
  return 1 / (6 * knudsen) + kSlip + (2 * kSlip * kSlip - 1) * knudsen;
}

double linearisedBgkFlowRate(double knudsen, double accommodation) {
  static const Ordinates set = ordinatesOf(clusteredSpeeds());
  return flowRateOn(set, knudsen, accommodation);
}

double modelError(Model model, double knudsen, double accommodation, UnitMap map) {
  accommodation = std::max(accommodation, 0.01);
  const double flowRate = model == Model::ELBGK ? nineVelocityFlowRate(knudsen, accommodation, map)
                                                : fourVelocityFlowRate(knudsen, accommodation);
  return flowRate / linearisedBgkFlowRate(knudsen, accommodation) - 1;
}

}  // namespace elbm
