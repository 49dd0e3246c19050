#include "kinetic/correction/Direct.h"

#include <Eigen/SparseLU>
#include <algorithm>

namespace elbm::kinetic {

/// Its 32-bit indices count only what affords allows.
struct Direct::Factors : Eigen::SparseLU<Eigen::SparseMatrix<double>> {};

bool Direct::affords(const Mesh& mesh, Index size, double operations) {
  const auto unknowns = static_cast<double>(size * mesh.cellsOnAllRanks());
  const double band =
      unknowns / static_cast<double>(*std::max_element(mesh.shape().begin(), mesh.shape().end()));
  return unknowns * band * band < operations && unknowns * static_cast<double>(size) < 5e5;
}

Direct::Direct(const BlockMatrix& stencil)
    : mesh_(stencil.mesh()),
      first_(mesh_.slabs().starts(mesh_.cells())[mesh_.ranks().rank()]),
      factors_(std::make_unique<Factors>()) {
  Eigen::RowVectorXd numbers(mesh_.cells());
  for (Index cell = 0; cell < mesh_.cells(); ++cell) {
    numbers[cell] = static_cast<double>(first_ + cell);
  }
  mesh_.fillGhosts(numbers, 1);
  // For each link, its matrix and then one more than the number of the cell that it leads to.
  const Index size = stencil.size();
  const Index area = size * size;
  Eigen::MatrixXd links =
      Eigen::MatrixXd::Zero(area + 1, mesh_.cellsOnAllRanks() * stencil.links());
  for (Index k = 0; k < mesh_.cells() * stencil.links(); ++k) {
    const BlockMatrix::Link& link =
        stencil.link(k / stencil.links(), static_cast<int>(k % stencil.links()));
    if (link.matrix >= 0) {
      auto column = links.col(first_ * stencil.links() + k);
      std::copy_n(stencil.matrix(link).data(), area, column.data());
      column[area] = numbers[link.cell] + 1;
    }
  }
  mesh_.ranks().sum(links.data(), links.size());
  std::vector<Eigen::Triplet<double>> entries;
  for (Index link = 0; link < links.cols(); ++link) {
    const Index other = static_cast<Index>(links(area, link)) - 1;
    for (Index k = 0; other >= 0 && k < area; ++k) {
      entries.emplace_back(link / stencil.links() * size + k % size, other * size + k / size,
                           links(k, link));
    }
  }
  Eigen::SparseMatrix<double> matrix(mesh_.cellsOnAllRanks() * size,
                                     mesh_.cellsOnAllRanks() * size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  factors_->compute(matrix);
}

Direct::~Direct() = default;

Eigen::MatrixXd Direct::solve(const Eigen::MatrixXd& sources) const {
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
