#include "linear/Ordinates.h"

#include <cmath>
#include <numeric>
#include <valarray>

#include "numerics/Quadrature.h"
#include "problem/Assert.h"
#include "problem/Gas.h"

namespace elbm::linear {
namespace {

/// How many cones there are, and how many directions on the widest. Each next cone has one fewer.
struct Cones {
  int count, widest;
};

/// For each level and speed. The middle speed carries most of the flow.
constexpr Cones kCones[kFinestOrdinates + 1][3] = {{{3, 4}, {4, 5}, {3, 4}},
                                                   {{6, 6}, {7, 7}, {5, 5}},
                                                   {{9, 9}, {10, 10}, {7, 7}},
                                                   {{13, 13}, {15, 15}, {9, 9}},
                                                   {{18, 18}, {21, 21}, {14, 14}}};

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
  const Quadrature polar = gaussLegendre(cones.count);
  std::vector<Ordinate> directions;
  for (int cone = 0; cone < cones.count; ++cone) {
    const double cosine = polar.nodes[cone];
    const double sine = std::sqrt(1 - cosine * cosine);
    const Quadrature round = gaussLegendre(cones.widest - cone);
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
    for (Ordinate ordinate : directionsOn(kCones[level][speed])) {
      for (double& component : ordinate.velocity) {
        component *= speeds.nodes[speed];
      }
      ordinate.weight *= speeds.weights[speed] / (1 << dims);
      ordinates.push_back(ordinate);
    }
  }
  ELBM_ASSERT(static_cast<int>(ordinates.size()) <= ordinateCount(level));
  ordinates.resize(ordinateCount(level), {{1, 1, 1}, 0});
  return ordinates;
}

}  // namespace elbm::linear
