#include "kinetic/correction/CoarseSolver.h"

#include <Eigen/SparseLU>
#include <algorithm>
#include <numeric>

namespace elbm::kinetic {

/// Its 32-bit indices count only what affords allows.
struct CoarseSolver::Factors : Eigen::SparseLU<Eigen::SparseMatrix<double>> {};

bool CoarseSolver::affords(const Mesh& mesh, Index size, double operations) {
  constexpr double kMostEntries = 5e5;  // in the diagonal blocks: bounds a long, thin mesh's memory
  const auto unknowns = static_cast<double>(size * mesh.cellsOnAllRanks());
  // A banded LU takes unknowns x band^2 operations, where the band is the smallest cross-section.
  const double band =
      unknowns / static_cast<double>(*std::max_element(mesh.shape().begin(), mesh.shape().end()));
  return unknowns * band * band < operations && unknowns * static_cast<double>(size) < kMostEntries;
}

CoarseSolver::CoarseSolver(const BlockMatrix& equations)
    : mesh_(equations.mesh()),
      first_(mesh_.slabs().starts(mesh_.cells())[mesh_.ranks().rank()]),
      factors_(std::make_unique<Factors>()) {
  Eigen::RowVectorXd numbers(mesh_.cells());
  std::iota(numbers.begin(), numbers.end(), static_cast<double>(first_));
  mesh_.fillGhosts(numbers, 1);
  // The ranks gather the matrix by a sum. For each link it holds the block, and then one more than
  // the number of the cell that it leads to.
  const Index size = equations.size();
  const Index area = size * size;
  Eigen::MatrixXd links =
      Eigen::MatrixXd::Zero(area + 1, mesh_.cellsOnAllRanks() * equations.links());
  for (Index k = 0; k < mesh_.cells() * equations.links(); ++k) {
    const BlockMatrix::Link& link =
        equations.link(k / equations.links(), static_cast<int>(k % equations.links()));
    if (link.matrix >= 0) {
      auto column = links.col(first_ * equations.links() + k);
      std::copy_n(equations.matrix(link).data(), area, column.data());
      column[area] = numbers[link.cell] + 1;
    }
  }
  mesh_.ranks().sum(links.data(), links.size());
  std::vector<Eigen::Triplet<double>> entries;
  for (Index link = 0; link < links.cols(); ++link) {
    const Index other = static_cast<Index>(links(area, link)) - 1;
    for (Index k = 0; other >= 0 && k < area; ++k) {
      entries.emplace_back(link / equations.links() * size + k % size, other * size + k / size,
                           links(k, link));
    }
  }
  Eigen::SparseMatrix<double> matrix(mesh_.cellsOnAllRanks() * size,
                                     mesh_.cellsOnAllRanks() * size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  factors_->compute(matrix);
}

CoarseSolver::~CoarseSolver() = default;

Eigen::MatrixXd CoarseSolver::solve(const Eigen::MatrixXd& sources) const {
  const Index size = sources.rows();
  Eigen::VectorXd all = Eigen::VectorXd::Zero(size * mesh_.cellsOnAllRanks());
  if (factors_->info() == Eigen::Success) {
    std::copy_n(sources.data(), sources.size(), all.data() + first_ * size);
    mesh_.ranks().sum(all.data(), all.size());
    all = factors_->solve(all).eval();
  }
  return Eigen::MatrixXd::Map(all.data() + first_ * size, size, mesh_.cells());
}

}  // namespace elbm::kinetic
