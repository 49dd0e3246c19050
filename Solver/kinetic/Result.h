#pragma once

#include "kinetic/Domain.h"
#include "problem/Solution.h"

namespace elbm::kinetic {

struct Result {
  NodeProbes probes;
  Eigen::VectorXd pooledFlows;  // as Domain gives them; of a steady solve only
  Outcome outcome;
};

}  // namespace elbm::kinetic
