// Polynomial interpolation at the n Chebyshev points of the first kind, in Lagrange's form:
//
//   x_k = (low + high)/2 - (high - low)/2 cos(pi (k + 1/2) / n),
//   p(x) = sum_k l_k(x) p(x_k),   l_k(x) = product over j != k of (x - x_j) / (x_k - x_j).
#pragma once

#include <Eigen/Core>
#include <cmath>

namespace elbm {

class ChebyshevPoints {
public:
  ChebyshevPoints(double low, double high, int count) : points_(count) {
    for (int k = 0; k < count; ++k) {
      points_[k] = (low + high) / 2 - (high - low) / 2 * std::cos(M_PI * (k + 0.5) / count);
    }
  }

  int count() const { return static_cast<int>(points_.size()); }
  double operator[](int k) const { return points_[k]; }

  /// The l_k(x).
  Eigen::VectorXd weightsAt(double x) const {
    Eigen::VectorXd weights = Eigen::VectorXd::Ones(count());
    for (int k = 0; k < count(); ++k) {
      for (int j = 0; j < count(); ++j) {
        weights[k] *= j == k ? 1 : (x - points_[j]) / (points_[k] - points_[j]);
      }
    }
    return weights;
  }

private:
  Eigen::VectorXd points_;
};

}  // namespace elbm
