#include "linear/Ordinates.h"

#include <cmath>
#include <numeric>
#include <valarray>

#include "numerics/Quadrature.h"
#include "problem/Assert.h"
#include "problem/Gas.h"

namespace elbm::linear {
namespace {

/// For each level, the directions of each speed. The middle speed carries most of the flow, and the
/// fastest casts the longest shadows.
constexpr int kDirections[kFinestOrdinates + 1][3] = {
    {9, 14, 9}, {16, 26, 22}, {24, 56, 48}, {44, 116, 96}, {84, 236, 192}};

/// The cosines of the cones' angles with x, and how many directions each cone has.
struct Cones {
  Quadrature polar;
  std::vector<int> counts;
};

/// The fewest that can make the moments exact: Gauss's rule in the cosine, down to two directions.
Cones fewCones(int directions) {
  const int count = directions > 9 ? 4 : 3;
  Cones cones{gaussLegendre(count), {}};
  for (int cone = 0; cone < count; ++cone) {
    cones.counts.push_back(count + 1 - cone);
  }
  return cones;
}

/// Gauss's rule in the angle, which holds the flights down a long passage. An even count has no
/// direction in a diagonal plane, where a regular array leaves lanes open.
Cones manyCones(int directions) {
  constexpr double kConesPerRoot = 1.1, kWidening = 0.3;
  const auto count = static_cast<int>(std::lround(kConesPerRoot * std::sqrt(directions)));
  Quadrature angles = gaussLegendre(200);
  for (std::size_t k = 0; k < angles.nodes.size(); ++k) {
    angles.weights[k] *= std::sin(angles.nodes[k] *= kPi / 2) * kPi / 2;
  }
  Cones cones{condensedRule(angles, count), std::vector<int>(count, 2)};
  std::vector<double> widths;
  for (double& node : cones.polar.nodes) {
    widths.push_back(std::pow(std::sin(node), 2 * kWidening));
    node = std::cos(node);
  }
  for (int left = directions - 2 * count; left > 0; left -= 2) {
    int sparsest = 0;
    for (int k = 1; k < count; ++k) {
      if (widths[k] * (cones.counts[sparsest] + 1) > widths[sparsest] * (cones.counts[k] + 1)) {
        sparsest = k;
      }
    }
    cones.counts[sparsest] += 2;
  }
  return cones;
}

Quadrature speedRule() {
  constexpr double kFastest = 10;  // where the Maxwellian has fallen below 1e-21
  Quadrature fine = gaussLegendre(64);
  for (std::size_t k = 0; k < fine.nodes.size(); ++k) {
    const double c = fine.nodes[k] *= kFastest;
    fine.weights[k] *= c * c * std::exp(-c * c / 2);
  }
  const double total = std::accumulate(fine.weights.begin(), fine.weights.end(), 0.0);
  for (double& weight : fine.weights) {
    weight /= total;
  }
  return condensedRule(fine, 3);
}

/// Unit vectors, with weights that sum to 1.
std::vector<Ordinate> directionsOn(const Cones& cones) {
  const Quadrature& polar = cones.polar;
  std::vector<Ordinate> directions;
  for (std::size_t cone = 0; cone < cones.counts.size(); ++cone) {
    const double cosine = polar.nodes[cone];
    const double sine = std::sqrt(1 - cosine * cosine);
    const Quadrature round = gaussLegendre(cones.counts[cone]);
    for (std::size_t k = 0; k < round.nodes.size(); ++k) {
      const double angle = round.nodes[k] * kPi / 2;
      directions.push_back({{cosine, sine * std::cos(angle), sine * std::sin(angle)},
                            polar.weights[cone] * round.weights[k]});
    }
  }
  // The mean of a component to the power m is 1 / (m + 1). Each condition is made orthogonal to
  // those before it, so that meeting it keeps them met.
  constexpr std::array<std::array<int, 2>, 6> kAxisAndPower = {
      {{0, 0}, {0, 2}, {0, 4}, {0, 1}, {1, 4}, {1, 1}}};
  using Values = std::valarray<double>;
  Values weights(directions.size());
  for (std::size_t k = 0; k < directions.size(); ++k) {
    weights[k] = directions[k].weight;
  }
  const Values first = weights;
  std::vector<Values> met;
  for (const auto& [axis, power] : kAxisAndPower) {
    Values values(directions.size());
    for (std::size_t k = 0; k < directions.size(); ++k) {
      const Vector3& c = directions[k].velocity;
      values[k] = (std::pow(c[axis], power) + std::pow(c[2 * axis], power)) / 2;
    }
    Values free = values;
    for (const Values& other : met) {
      free -= other * ((first * free * other).sum() / (first * other * other).sum());
    }
    if ((first * free * free).sum() < 1e-20) {  // on three cones it follows from those before
      ELBM_ASSERT(std::abs(1.0 / (power + 1) - (weights * values).sum()) < 1e-9);
      continue;
    }
    weights += first * free *
               ((1.0 / (power + 1) - (weights * values).sum()) / (first * free * values).sum());
    met.push_back(free);
  }
  ELBM_ASSERT(weights.min() > 0);
  for (std::size_t k = 0; k < directions.size(); ++k) {
    directions[k].weight = weights[k];
  }
  return directions;
}

}  // namespace

std::vector<Ordinate> ordinatesOf(int level, int dims) {
  ELBM_ASSERT(level >= 0 && level <= kFinestOrdinates);
  const Quadrature speeds = speedRule();
  std::vector<Ordinate> ordinates;
  for (int speed = 0; speed < 3; ++speed) {
    const int count = kDirections[level][speed];
    for (Ordinate ordinate : directionsOn(level == 0 ? fewCones(count) : manyCones(count))) {
      for (double& component : ordinate.velocity) {
        component *= speeds.nodes[speed];
      }
      ordinate.weight *= speeds.weights[speed] / (1 << dims);
      ordinates.push_back(ordinate);
    }
  }
  ELBM_ASSERT(static_cast<int>(ordinates.size()) == ordinateCount(level));
  return ordinates;
}

}  // namespace elbm::linear
