#include "kinetic/correction/BlockMatrix.h"

#include <Eigen/LU>

#include "numerics/Loops.h"
#include "numerics/direct/Dense.h"
#include "system/Batches.h"

namespace elbm::kinetic {
namespace {

/// The matrices that are made, and the cells that are described, between two chances to cancel.
constexpr Index kBatch = 1024, kCellsPerCheckIn = 16384;

void addProduct(double* sum, const Eigen::MatrixXd& matrix, const double* x) {
  multiplyAdd(sum, {const_cast<double*>(matrix.data()), matrix.rows(), matrix.cols()}, x);
}

}  // namespace

BlockMatrix::BlockMatrix(const Mesh& mesh, Index fields, const Describe& describe, const Make& make,
                         Monitor& monitor)
    : mesh_(&mesh), fields_(fields) {
  const auto colourOf = [&](Index cell) {
    const Cell& place = mesh.place(cell);
    return (place[0] + place[1] + place[2]) % 2;
  };
  Catalogue catalogue;
  links_.reserve(mesh.cells() * links());
  for (Index cell = 0; cell < mesh.cells(); ++cell) {
    if (cell % kCellsPerCheckIn == 0) {
      monitor.checkIn(0);
    }
    bool onSeam = false;
    for (int number = 0; number < links(); ++number) {
      const Index other = describe(cell, number, catalogue);
      const auto [matrix, isNew] =
          other < 0 ? std::pair(other, false) : catalogue.add(number).intern();
      links_.push_back({other, matrix});
      if (isNew) {
        examples_.emplace_back(cell, number);
      }
      onSeam = onSeam || (number > 0 && other >= 0 && colourOf(other) == colourOf(cell));
    }
    (onSeam ? seams_ : colours_)[colourOf(cell)].push_back(cell);
  }
  matrices_.resize(examples_.size());
  inBatches(examples_.size(), kBatch, monitor, [&](Index k) {
    matrices_[k].setZero(size(), size());
    make(examples_[k].first, examples_[k].second, matrices_[k]);
  });
}

void BlockMatrix::invertDiagonal(Monitor& monitor) {
  inverses_.resize(matrices_.size());
  inBatches(matrices_.size(), kBatch, monitor, [&](Index k) {
    if (examples_[k].second == 0) {
      inverses_[k] = matrices_[k].inverse();
    }
  });
}

BlockMatrix::Column BlockMatrix::remainder(Index cell, int firstLink,
                                           const Eigen::MatrixXd& sources,
                                           const Eigen::MatrixXd& x) const {
  Column sum = Column::Zero(size());
  for (int number = firstLink; number < links(); ++number) {
    if (const Link& to = link(cell, number); to.matrix >= 0) {
      addProduct(sum.data(), matrix(to), x.col(to.cell).data());
    }
  }
  return sources.col(cell) - sum;
}

void BlockMatrix::relax(const Eigen::MatrixXd& sources, Eigen::MatrixXd& x) const {
  ELBM_ASSERT(inverses_.size() == matrices_.size() && sources.rows() == size());
  const auto solve = [&](Index cell, double* to) {
    const Column left = remainder(cell, 1, sources, x);
    std::fill_n(to, size(), 0.0);
    addProduct(to, inverses_[link(cell, 0).matrix], left.data());
  };
  for (int colour = 0; colour < 2; ++colour) {
    mesh_->fillGhosts(x, 1);
    const std::vector<Index>& seam = seams_[colour];
    Eigen::MatrixXd solved(size(), seam.size());
    parallelFor(solved.cols(), [&](Index k) { solve(seam[k], solved.col(k).data()); });
    const std::vector<Index>& cells = colours_[colour];
    parallelFor(static_cast<Index>(cells.size()),
                [&](Index k) { solve(cells[k], x.col(cells[k]).data()); });
    for (Index k = 0; k < solved.cols(); ++k) {
      x.col(seam[k]) = solved.col(k);
    }
  }
}

Eigen::MatrixXd BlockMatrix::residual(const Eigen::MatrixXd& sources, Eigen::MatrixXd& x) const {
  mesh_->fillGhosts(x, 1);
  Eigen::MatrixXd left(size(), mesh_->cells());
  parallelFor(left.cols(), [&](Index cell) { left.col(cell) = remainder(cell, 0, sources, x); });
  return left;
}

}  // namespace elbm::kinetic
