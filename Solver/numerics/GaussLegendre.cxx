#include "numerics/GaussLegendre.h"

#include <Eigen/Eigenvalues>
#include <cmath>

namespace elbm {

Quadrature gaussLegendre(int count) {
  // Golub and Welsch: the nodes are the eigenvalues of the polynomials' recurrence.
  Eigen::VectorXd coupling(count - 1);
  for (int k = 1; k < count; ++k) {
    coupling[k - 1] = k / (2 * std::sqrt(4.0 * k * k - 1));
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(Eigen::VectorXd::Constant(count, 0.5), coupling);
  Quadrature rule;
  for (int k = 0; k < count; ++k) {
    rule.nodes.push_back(solver.eigenvalues()[k]);
    rule.weights.push_back(std::pow(solver.eigenvectors()(0, k), 2));
  }
  return rule;
}

}  // namespace elbm
