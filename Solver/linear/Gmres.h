// Restarted GMRES (Saad and Schultz 1986) on M A x = M b. Each cycle works in single precision on
// the residual that the one before has left, which is taken in double: iterative refinement.
//
//   residual = |M (b - A x)| / |u|
//
// where u is the velocity. Since M is close to the inverse of A, this estimates the relative error.
#pragma once

#include <functional>

#include "linear/System.h"
#include "problem/Ranks.h"

namespace elbm::linear {

class Gmres {
public:
  /// Starts from x = 0. The system and the ranks must outlive this. Its calls are collective.
  Gmres(System& system, Ranks& ranks);

  /// Takes up to that many iterations, and keeps a vector for each. `report` hears the estimated
  /// residual after each. Returns how many it took.
  int cycle(int most, double tolerance, const std::function<void(double)>& report);
  /// Evaluates the system at x, unless that was its last call, and returns the residual.
  double residual();
  /// Frees the basis, which is otherwise kept for the next cycle.
  void release() { basis_.clear(); }

  const std::vector<double>& x() const { return x_; }
  /// For a caller that may write to it, and says whether it will.
  std::vector<double>& x(bool changing) {
    evaluated_ = evaluated_ && !changing;
    return x_;
  }

private:
  Eigen::VectorXf& basisVector(int k);
  template <class Real>
  double speedIn(const Real* x) const;
  template <class Work>
  Eigen::VectorXd overBlocks(Index sums, const Work& work) const;
  Eigen::VectorXd extendBasis(int last);

  System& system_;
  Ranks& ranks_;
  std::vector<double> x_;
  Eigen::VectorXf way_;  // what the system has last given
  std::vector<Eigen::VectorXf> basis_;
  bool evaluated_ = false;  // whether the way is that at x
  double length_ = 0;       // of that way
  double speed_ = 0;        // |u| of x, or at the start that of the way
};

}  // namespace elbm::linear
