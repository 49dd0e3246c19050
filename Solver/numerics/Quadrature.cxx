#include "numerics/Quadrature.h"

#include <Eigen/Eigenvalues>
#include <cmath>
#include "problem/Assert.h"

namespace elbm {
namespace {

Eigen::VectorXd vectorOf(const std::vector<double>& values) {
  return Eigen::VectorXd::Map(values.data(), static_cast<Eigen::Index>(values.size()));
}

}  // namespace

Quadrature gaussRule(const std::vector<double>& diagonal, const std::vector<double>& couplings) {
  ELBM_ASSERT(diagonal.size() == couplings.size() + 1);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(vectorOf(diagonal), vectorOf(couplings), Eigen::EigenvaluesOnly);
  Quadrature rule;
  for (std::size_t k = 0; k < diagonal.size(); ++k) {
    // Christoffel's sum keeps the digits of a tiny weight, which an eigenvector would lose.
    const double x = solver.eigenvalues()[static_cast<Eigen::Index>(k)];
    double previous = 0;
    double value = 1;
    double sum = 1;
    for (std::size_t n = 0; n < couplings.size(); ++n) {
      const double behind = n > 0 ? couplings[n - 1] * previous : 0;
      previous = value;
      value = ((x - diagonal[n]) * value - behind) / couplings[n];
      sum += value * value;
    }
    rule.nodes.push_back(x);
    rule.weights.push_back(1 / sum);
  }
  return rule;
}

Quadrature gaussLegendre(int count) {
  std::vector<double> couplings;
  for (int k = 1; k < count; ++k) {
    couplings.push_back(k / (2 * std::sqrt(4.0 * k * k - 1)));
  }
  return gaussRule(std::vector<double>(count, 0.5), couplings);
}

Quadrature condensedRule(const Quadrature& fine, int count) {
  // The Lanczos process finds the recurrence. Orthogonalising twice keeps the basis so to rounding.
  const Eigen::VectorXd nodes = vectorOf(fine.nodes);
  Eigen::MatrixXd basis(nodes.size(), count);
  basis.col(0) = vectorOf(fine.weights).cwiseSqrt().normalized();
  std::vector<double> diagonal;
  std::vector<double> couplings;
  for (int k = 0; k < count; ++k) {
    Eigen::VectorXd next = nodes.cwiseProduct(basis.col(k));
    diagonal.push_back(next.dot(basis.col(k)));
    if (k + 1 < count) {
      for (int j = 0; j < 2 * (k + 1); ++j) {
        next -= next.dot(basis.col(j % (k + 1))) * basis.col(j % (k + 1));
      }
      couplings.push_back(next.norm());
      basis.col(k + 1) = next.normalized();
    }
  }
  return gaussRule(diagonal, couplings);
}

}  // namespace elbm
