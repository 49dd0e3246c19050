// Gauss rules: n nodes x_k and weights w_k with sum_k w_k p(x_k) = integral of p(x) W(x) dx for
// every polynomial p of degree below 2n. The orthonormal polynomials of the weight W obey
//
//   b_j p_(j+1) = (x - a_j) p_j - b_(j-1) p_(j-1).
//
// The nodes are the eigenvalues of the tridiagonal matrix with diagonal a and couplings b (Golub
// and Welsch 1969), and w_k = 1 / sum_j p_j(x_k)^2. The nodes rise and the weights sum to 1.
#pragma once

#include <vector>

namespace elbm {

struct Quadrature {
  std::vector<double> nodes;
  std::vector<double> weights;
};

/// The rule of that recurrence.
Quadrature gaussRule(const std::vector<double>& diagonal, const std::vector<double>& couplings);

/// The Gauss-Legendre rule on (0, 1).
Quadrature gaussLegendre(int count);

/// The rule of `count` nodes for the weight function that a rule with more nodes samples.
Quadrature condensedRule(const Quadrature& fine, int count);

}  // namespace elbm
