#include "analysis/Reference.h"

#include <Eigen/LU>
#include <cmath>
#include <numeric>

#include "numerics/GaussLegendre.h"

namespace elbm {
namespace {

constexpr int kSpeeds = 40;

/// Positive molecular speeds across the gap, in units of v0, and the decay lengths of the modes.
struct Ordinates {
  std::vector<double> speeds;
  std::vector<double> weights;  // of the Maxwellian; they sum to 1/2
  std::vector<double> lengths;  // in mean free paths
};

Ordinates makeOrdinates() {
  Ordinates set;
  const Quadrature rule = gaussLegendre(kSpeeds);
  for (int k = 0; k < kSpeeds; ++k) {  // clustered at 0, where the distribution jumps
    const double t = rule.nodes[k];
    const double c = 4.6 * t * t * t;
    set.speeds.push_back(c);
    set.weights.push_back(rule.weights[k] * t * t * std::exp(-c * c));
  }
  const double total = 2 * std::accumulate(set.weights.begin(), set.weights.end(), 0.0);
  for (double& weight : set.weights) {
    weight /= total;
  }
  // A mode exp(-y/l) needs sum w c^2 / (l^2 - c^2) = 0, which has one root between two speeds.
  for (int j = 0; j + 1 < kSpeeds; ++j) {
    double low = set.speeds[j];
    double high = set.speeds[j + 1];
    for (int halving = 0; halving < 50; ++halving) {
      const double l = (low + high) / 2;
      double sum = 0;
      for (int k = 0; k < kSpeeds; ++k) {
        const double c = set.speeds[k];
        sum += set.weights[k] * c * c / ((l - c) * (l + c));
      }
      (sum > 0 ? low : high) = l;
    }
    set.lengths.push_back((low + high) / 2);
  }
  return set;
}

}  // namespace

double asymptoticFlowRate(double knudsen) {
  constexpr double kSlip = 1.015;
  return 1 / (6 * knudsen) + kSlip + (2 * kSlip * kSlip - 1) * knudsen;
}

// With y in mean free paths and the walls at -a and a, the flow is a parabola less a solution Z of
// the homogeneous equation c dZ/dy + Z = <Z>. Z is a constant plus modes that decay from either
// wall, with the amplitudes that meet Maxwell's condition there.
double linearisedBgkFlowRate(double knudsen, double accommodation) {
  static const Ordinates set = makeOrdinates();
  const double a = 0.5 / knudsen;
  const double mirror = 1 - accommodation;
  Eigen::MatrixXd wall(kSpeeds, kSpeeds);
  Eigen::VectorXd source(kSpeeds);
  Eigen::VectorXd integral(kSpeeds);  // of each part of <Z> across the gap
  double meanSquare = 0;
  for (int k = 0; k < kSpeeds; ++k) {
    const double c = set.speeds[k];
    meanSquare += 2 * set.weights[k] * c * c;
    source[k] = accommodation * c * c + a * (1 + mirror) * c;
    wall(k, 0) = accommodation;
    for (int j = 1; j < kSpeeds; ++j) {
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

double nineVelocityFlowRate(double knudsen, double accommodation, UnitMap map) {
  const double gamma = map == UnitMap::Adiabatic ? 5.0 / 3 : 1;
  return 1 / (6 * knudsen) + std::sqrt(1.5 * gamma) * (2 - accommodation) / accommodation +
         2 * gamma * knudsen;
}

}  // namespace elbm
