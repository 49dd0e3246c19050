// Gauss's rules. Their nodes rise and their weights sum to 1.
#pragma once

#include <vector>

namespace elbm {

struct Quadrature {
  std::vector<double> nodes;
  std::vector<double> weights;
};

/// The rule of the orthonormal polynomials with that three-term recurrence (Golub and Welsch).
Quadrature gaussRule(const std::vector<double>& diagonal, const std::vector<double>& couplings);

/// The Gauss-Legendre rule on (0, 1).
Quadrature gaussLegendre(int count);

/// The rule with few nodes for the weight that a fine rule describes.
Quadrature condensedRule(const Quadrature& fine, int count);

}  // namespace elbm
