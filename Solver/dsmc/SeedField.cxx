#include "dsmc/SeedField.h"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <algorithm>

#include "dsmc/Tensor.h"
#include "problem/Errors.h"

namespace elbm::dsmc {

double SeedField::numberDensityAt(Index cell) const {
  if (!flow.isGas(cell)) {
    return 0;
  }
  return numberDensity != nullptr ? numberDensity[cell] : seedAt(flow, cell).numberDensity;
}

SymmetricTensor SeedField::covarianceAt(Index cell) const {
  if (covariance == nullptr) {
    return seedAt(flow, cell).covariance;
  }
  const Eigen::Matrix3d matrix = matrixOf(covariance + 6 * cell);
  if (matrix.llt().info() != Eigen::Success) {
    throw InputError(fmt::format(
        "Input has SeedCovariance = ({}) in cell {}, which is not positive definite. Apply ELBM "
        "DSMC Seed again.",
        fmt::join(tensorOf(matrix), ", "), cell));
  }
  return tensorOf(matrix);
}

double SeedField::temperatureAt(Index cell) const {
  const SymmetricTensor tensor = covarianceAt(cell);
  return (tensor[XX] + tensor[YY] + tensor[ZZ]) / (3 * flow.setup.gas.gasConstant());
}

Index SeedField::gasCells() const {
  return std::count(flow.solid, flow.solid + flow.grid.size(), 0);
}

double SeedField::molecules() const {
  long double sum = 0;
  for (Index cell = 0; cell < flow.grid.size(); ++cell) {
    sum += numberDensityAt(cell);
  }
  return static_cast<double>(sum) * flow.grid.cellVolume();
}

}  // namespace elbm::dsmc
