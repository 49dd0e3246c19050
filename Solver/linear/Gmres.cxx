#include "linear/Gmres.h"

#include <algorithm>
#include <cmath>

#include "numerics/Loops.h"

namespace elbm::linear {
namespace {

/// Single precision lets a cycle reduce the residual by about this.
constexpr double kCycleReduction = 1e-6;
/// A cycle aims at this share of the tolerance, so that the true residual seldom misses it.
constexpr double kAim = 0.8;
/// Vectors are worked on in blocks that stay in the cache. They also fix the order of the sums.
constexpr Index kBlock = 4096;

}  // namespace

Gmres::Gmres(System& system, Ranks& ranks)
    : system_(system),
      ranks_(ranks),
      x_(system.size()),
      way_(Eigen::VectorXf::Zero(system.size())) {}

template <class Real>
double Gmres::speedIn(const Real* x) const {
  const Velocities layout = system_.velocities();
  double square = 0;
  for (Index group = layout.groups.first; group < layout.groups.end; ++group) {
    const Real* u = x + group * layout.stride + layout.first;
    for (int k = 0; k < layout.count; ++k) {
      square += double{u[k]} * u[k];
    }
  }
  return std::sqrt(ranks_.sum(square));
}

Eigen::VectorXf& Gmres::basisVector(int k) {
  if (k == static_cast<int>(basis_.size())) {
    basis_.emplace_back(way_.size());
  }
  return basis_[k];
}

/// Calls work(first, count, sums) for each block, and adds up all ranks' sums.
template <class Work>
Eigen::VectorXd Gmres::overBlocks(Index sums, const Work& work) const {
  Eigen::MatrixXd parts = Eigen::MatrixXd::Zero(sums, (way_.size() + kBlock - 1) / kBlock);
  const auto visit = [&](Index block) {
    work(block * kBlock, std::min(kBlock, way_.size() - block * kBlock),
         parts.data() + block * sums);
  };
  parallelFor(parts.cols(), visit, 4);
  Eigen::VectorXd totals = parts.rowwise().sum();
  if (sums > 0) {
    ranks_.sum(totals.data(), sums);
  }
  return totals;
}

double Gmres::residual() {
  if (!evaluated_) {
    system_.step(x_.data(), way_.data());
    evaluated_ = true;
    length_ = std::sqrt(ranks_.sum(way_.cast<double>().squaredNorm()));
    speed_ = speedIn(x_.data());
  }
  return length_ == 0 ? 0 : length_ >= speed_ ? 1 : length_ / speed_;
}

/// Adds the part of M A v that is new to the basis, for the last v. Returns the components of M A
/// v.
Eigen::VectorXd Gmres::extendBasis(int last) {
  system_.respond(basis_[last].data(), way_.data());
  Eigen::VectorXf& fresh = basisVector(last + 1);
  // M A is near 1, so v - M A v loses fewer digits against the basis than M A v would.
  Eigen::VectorXd column = overBlocks(last + 2, [&](Index first, Index count, double* sums) {
    fresh.segment(first, count) = way_.segment(first, count) + basis_[last].segment(first, count);
    for (int k = 0; k <= last; ++k) {
      sums[k] = basis_[k].segment(first, count).dot(fresh.segment(first, count));
    }
  });
  const double length = std::sqrt(overBlocks(1, [&](Index first, Index count, double* sum) {
    for (int k = 0; k <= last; ++k) {
      fresh.segment(first, count) -=
          static_cast<float>(column[k]) * basis_[k].segment(first, count);
    }
    *sum = fresh.segment(first, count).squaredNorm();
  })[0]);
  const auto scale = static_cast<float>(length > 0 ? 1 / length : 0);
  overBlocks(
      0, [&](Index first, Index count, double* /*sums*/) { fresh.segment(first, count) *= scale; });
  column[last + 1] = length;
  column[last] -= 1;
  return -column;
}

int Gmres::cycle(int most, double tolerance, const std::function<void(double)>& report) {
  if (residual() == 0) {
    return 0;
  }
  // In double, since the inverse of a tiny length may be beyond single precision.
  basisVector(0) = (way_.cast<double>() / length_).cast<float>();
  const double scale = speed_ > 0 ? speed_ : speedIn(way_.data());
  const double aim = std::max(kAim * tolerance * scale, kCycleReduction * length_);
  evaluated_ = false;
  // The Hessenberg matrix, which Givens rotations keep triangular, and its right-hand side.
  Eigen::MatrixXd triangle = Eigen::MatrixXd::Zero(most, most);
  Eigen::VectorXd rest = Eigen::VectorXd::Unit(most + 1, 0) * length_;
  std::vector<std::array<double, 2>> rotations;
  const auto rotate = [&](Eigen::VectorXd& column, int k) {
    const auto [cosine, sine] = rotations[k];
    const double upper = cosine * column[k] + sine * column[k + 1];
    column[k + 1] = cosine * column[k + 1] - sine * column[k];
    column[k] = upper;
  };
  int taken = 0;
  while (taken < most && (taken == 0 || std::abs(rest[taken]) > aim)) {
    Eigen::VectorXd column = extendBasis(taken);
    for (int k = 0; k < taken; ++k) {
      rotate(column, k);
    }
    const double radius = std::hypot(column[taken], column[taken + 1]);
    if (!(radius > 0)) {
      break;
    }
    rotations.push_back({column[taken] / radius, column[taken + 1] / radius});
    rotate(column, taken);
    rotate(rest, taken);
    triangle.col(taken).head(taken + 1) = column.head(taken + 1);
    report(std::abs(rest[++taken]) / scale);
  }

  for (int k = taken - 1; k >= 0; --k) {
    rest[k] /= triangle(k, k);
    rest.head(k) -= rest[k] * triangle.col(k).head(k);
  }
  overBlocks(0, [&](Index first, Index count, double* /*sums*/) {
    for (int k = 0; k < taken; ++k) {
      Eigen::VectorXd::Map(&x_[first], count) +=
          rest[k] * basis_[k].segment(first, count).cast<double>();
    }
  });
  return taken;
}

}  // namespace elbm::linear
