#include "model/PolarSets.h"

#include <algorithm>
#include <cmath>

#include "problem/Assert.h"
#include "problem/Gas.h"

namespace elbm {
namespace {

/// Gauss's rule for a weight function on (0, 1) in t, with the nodes in the variable x(t).
template <class Variable, class Weight>
Quadrature ruleFor(int count, const Variable& variable, const Weight& weight) {
  constexpr int kWeightSamples = 200;  // several for each node of the largest rule
  static const Quadrature unit = gaussLegendre(kWeightSamples);
  Quadrature fine = unit;
  for (std::size_t k = 0; k < fine.nodes.size(); ++k) {
    fine.weights[k] *= weight(fine.nodes[k]);
    fine.nodes[k] = variable(fine.nodes[k]);
  }
  return condensedRule(fine, count);
}

Quadrature speedRule(int count, int dimensions) {
  constexpr double kTop = 14;  // the Maxwellian is e^-98 there
  return ruleFor(
      count, [](double t) { return kTop * t; },
      [&](double t) { return std::pow(t, dimensions - 1) * std::exp(-kTop * kTop * t * t / 2); });
}

/// Angles from 0 to pi/2. Both rules are symmetric about pi/4, which makes the pressure isotropic.
Quadrature angleRule(int count, Spread spread) {
  Quadrature rule = spread == Spread::Axial ? gaussLegendre(count) : Quadrature{};
  for (int k = 0; spread == Spread::Even && k < count; ++k) {
    rule.nodes.push_back((k + 0.5) / count);
    rule.weights.push_back(1.0 / count);
  }
  for (double& angle : rule.nodes) {
    angle *= kPi / 2;
  }
  return rule;
}

/// The cosines of the cones' angles with x. Gauss's rule in the cosine spaces the cones about
/// evenly. A long passage needs narrower ones: their angles are Gauss's, and their weights those
/// that integrate the cosine's powers exactly, as far as there are cones.
Quadrature coneRule(int count, Spread spread) {
  Quadrature even = gaussLegendre(count);
  if (spread == Spread::Even) {
    return even;
  }
  Quadrature rule = ruleFor(
      count, [](double t) { return kPi / 2 * t; }, [](double t) { return std::sin(kPi / 2 * t); });
  for (double& node : rule.nodes) {
    node = std::cos(node);
  }
  for (int k = 0; k < count; ++k) {
    rule.weights[k] = 0;
    for (int sample = 0; sample < count; ++sample) {
      double lagrange = 1;
      for (int other = 0; other < count; ++other) {
        const double node = rule.nodes[other];
        lagrange *= other == k ? 1 : (even.nodes[sample] - node) / (rule.nodes[k] - node);
      }
      rule.weights[k] += even.weights[sample] * lagrange;
    }
    ELBM_ASSERT(rule.weights[k] > 0);
  }
  return rule;
}

struct WeightedVelocity {
  Eigen::Vector3d c;
  double weight;
};

/// Those velocities with their mirror images across each axis but one, or across all given -1.
VelocitySet mirroredSet(std::vector<WeightedVelocity> points, int exceptAxis) {
  for (int axis = 0; axis < 3; ++axis) {
    for (std::size_t k = 0, count = points.size(); axis != exceptAxis && k < count; ++k) {
      points[k].weight /= 2;
      WeightedVelocity image = points[k];
      image.c[axis] = -image.c[axis];
      points.push_back(image);
    }
  }
  VelocityList list(points.size(), 3);
  Eigen::VectorXd weights(points.size());
  for (Eigen::Index i = 0; i < weights.size(); ++i) {
    list.row(i) = points[i].c;
    weights[i] = points[i].weight;
  }
  return {std::move(list), std::move(weights), Conserved::Energy};
}

VelocitySet polarSet(const Quadrature& radial, int directions, Spread spread, int normalAxis,
                     const Axis& normal) {
  ELBM_ASSERT(radial.nodes.size() >= 3 && directions >= 2);  // for orthonormal invariants
  const Quadrature angles = angleRule(directions, spread);
  std::vector<WeightedVelocity> points;
  for (std::size_t s = 0; s < radial.nodes.size(); ++s) {
    for (int d = 0; d < directions; ++d) {
      for (std::size_t n = 0; n < normal.rule.nodes.size(); ++n) {
        Eigen::Vector3d c;
        c[normalAxis] = normal.rule.nodes[n];
        c[(normalAxis + 1) % 3] = radial.nodes[s] * std::cos(angles.nodes[d]);
        c[(normalAxis + 2) % 3] = radial.nodes[s] * std::sin(angles.nodes[d]);
        points.push_back({c, radial.weights[s] * angles.weights[d] * normal.rule.weights[n]});
      }
    }
  }
  return mirroredSet(std::move(points), normalAxis);
}

}  // namespace

VelocitySet planeSet(int speeds, int directions, Spread spread, const Axis& alongZ) {
  return polarSet(speedRule(speeds, 2), directions, spread, 2, alongZ);
}

VelocitySet sectionSet(int speeds, int directions, Spread spread, const Axis& alongX) {
  ELBM_ASSERT(speeds >= 3);
  const Quadrature axis = splitAxis(2 * speeds, true).rule;
  Quadrature radial;
  for (int s = 2 * speeds; s < 4 * speeds; ++s) {
    radial.nodes.push_back(axis.nodes[s]);
    radial.weights.push_back(axis.weights[s] * axis.nodes[s] * std::sqrt(2 * kPi));
  }
  return polarSet(radial, directions, spread, 0, alongX);
}

VelocitySet sphericalSet(int speeds, int directions, Spread spread) {
  ELBM_ASSERT(speeds >= 3 && directions >= 16);
  constexpr int kFewestOnCone = 2;  // in an octant: exact for the moments up to the seventh
  const Quadrature radial = speedRule(speeds, 3);
  // Even directions are about as far apart along a cone as the cones are.
  const auto count = static_cast<int>(std::lround(std::sqrt(1.2 * directions)));
  const Quadrature cones = coneRule(count, spread);
  std::vector<double> sines;
  double rims = 0;
  for (const double cosine : cones.nodes) {
    rims += sines.emplace_back(std::sqrt(1 - cosine * cosine));
  }
  std::vector<WeightedVelocity> points;
  for (int k = 0; k < count; ++k) {
    const double share = spread == Spread::Even ? sines[k] / rims : 1.0 / count;
    const Quadrature angles = angleRule(
        std::max(kFewestOnCone, static_cast<int>(std::lround(share * directions))), spread);
    for (std::size_t d = 0; d < angles.nodes.size(); ++d) {
      const Eigen::Vector3d direction(cones.nodes[k], sines[k] * std::cos(angles.nodes[d]),
                                      sines[k] * std::sin(angles.nodes[d]));
      for (int s = 0; s < speeds; ++s) {
        points.push_back({radial.nodes[s] * direction,
                          radial.weights[s] * cones.weights[k] * angles.weights[d]});
      }
    }
  }
  return mirroredSet(std::move(points), -1);
}

}  // namespace elbm
