#pragma once

#include <Eigen/Core>
#include <cmath>

namespace elbm {

/// Rising points in an interval, through which a polynomial follows a smooth function closely.
class ChebyshevPoints {
public:
  ChebyshevPoints(double low, double high, int count) : points_(count) {
    for (int k = 0; k < count; ++k) {
      points_[k] = (low + high) / 2 - (high - low) / 2 * std::cos(M_PI * (k + 0.5) / count);
    }
  }

  int count() const { return static_cast<int>(points_.size()); }
  double operator[](int k) const { return points_[k]; }

  /// The weights of the values at the points in that polynomial's value at x.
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
