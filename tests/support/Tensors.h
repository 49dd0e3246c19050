// The solver's symmetric tensors as Eigen's matrices, whose algebra is the tests' oracle.
#pragma once

#include <Eigen/Core>

#include "dsmc/sampling/Tensor.h"

namespace elbm::dsmc {

inline Eigen::Matrix3d matrixOf(const double* tensor) {
  Eigen::Matrix3d matrix;
  for (int k = 0; k < 6; ++k) {
    const auto [a, b] = kTensorAxes[k];
    matrix(a, b) = matrix(b, a) = tensor[k];
  }
  return matrix;
}

inline SymmetricTensor tensorOf(const Eigen::Matrix3d& matrix) {
  SymmetricTensor tensor{};
  for (int k = 0; k < 6; ++k) {
    tensor[k] = matrix(kTensorAxes[k][0], kTensorAxes[k][1]);
  }
  return tensor;
}

}  // namespace elbm::dsmc
