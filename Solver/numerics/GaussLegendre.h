#pragma once

#include <vector>

namespace elbm {

struct Quadrature {
  std::vector<double> nodes;
  std::vector<double> weights;
};

/// The Gauss-Legendre rule on (0, 1), with rising nodes.
Quadrature gaussLegendre(int count);

}  // namespace elbm
