#pragma once

#include "problem/Ranks.h"
#include "problem/Solution.h"
#include "request/Problem.h"

namespace elbm {

/// The cells that an engine has solved on, in metres.
struct CellWidths {
  /// The mean square of their widths along each axis, in each layer of the result's grid.
  std::array<std::vector<double>, 3> squares;
  double finest;  // of the kinetic engine's, which lies at a wall
  bool stepped;   // whether the cells' faces only stand for a good share of the walls
};

/// The relative error that the cells leave in a solution's flow rate. Collective.
double cellError(const Problem& problem, const Solution& solution, const CellWidths& widths,
                 Ranks& ranks);

}  // namespace elbm
