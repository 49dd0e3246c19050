// Tells the estimates of analysis/ which cells and velocities an engine has used.
#include "ErrorBar.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/CellError.h"
#include "analysis/VelocityError.h"
#include "kinetic/Ends.h"
#include "kinetic/Tasks.h"

namespace elbm {
namespace {

CellWidths widthsOf(const Problem& problem) {
  const Grid& grid = problem.grid;
  const bool lattice = problem.request.model == Model::ELBGK;
  kinetic::Edges edges = lattice ? kinetic::Edges{} : kinetic::edgesOf(problem);
  if (kinetic::isAxisymmetric(problem)) {  // the radius's cells, from one wall to the other
    std::vector<double> across;
    for (const double radius : edges[1]) {
      across.insert(across.begin(), 0.5 - radius);
      across.push_back(0.5 + radius);
    }
    across.erase(std::unique(across.begin(), across.end()), across.end());
    edges[1] = edges[2] = across;
  }
  const auto& pores = problem.request.geometry.pores;
  const bool stepped =
      pores ? pores->slanted || !pores->voxels.wallDistance.empty()
            : problem.setup.shape == Shape::Tube && !kinetic::isAxisymmetric(problem);
  CellWidths widths{{}, INFINITY, stepped};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const double spacing = grid.spacing[axis];
    std::vector<double>& squares = widths.squares[axis];
    squares.assign(grid.cells[axis], spacing * spacing);
    for (std::size_t k = 1; k < edges[axis].size(); ++k) {
      // In cells of the grid, beyond which the mesh may reach.
      const double low = edges[axis][k - 1] * problem.setup.gap / spacing;
      const double high = edges[axis][k] * problem.setup.gap / spacing;
      const double width = (high - low) * spacing;
      widths.finest = std::min(widths.finest, width);
      for (auto layer = static_cast<Index>(std::max(low, 0.0));
           layer < grid.cells[axis] && static_cast<double>(layer) < high; ++layer) {
        const auto start = static_cast<double>(layer);
        squares[layer] += (std::min(high, start + 1) - std::max(low, start)) *
                          (width * width - spacing * spacing);
      }
    }
  }
  return widths;
}

/// The net flow along x as a share of all that moves along it, either way. Collective.
double netShare(const Fields& fields, Ranks& ranks) {
  std::array<double, 2> sums{};
  for (std::size_t cell = 0; cell < fields.solid.size(); ++cell) {
    const double flux =
        fields.solid[cell] == 0 ? fields.density[cell] * fields.velocity[3 * cell] : 0;
    sums[0] += flux;
    sums[1] += std::abs(flux);
  }
  ranks.sum(sums.data(), sums.size());
  return sums[1] > 0 ? std::abs(sums[0]) / sums[1] : 0;
}

}  // namespace

std::optional<FlowRateError> flowRateErrorOf(const Problem& problem, const Solution& solution,
                                             Ranks& ranks) {
  const Case& request = problem.request;
  const Setup& setup = problem.setup;
  if (request.run != Run::Steady || setup.closed() || setup.drive == Drive::HeatTransfer ||
      setup.drive == Drive::Oscillation) {
    return std::nullopt;
  }
  // Walls and heat may drive gas round and round, or against the pressure. The errors are then
  // shares of more than the net flow, and of a closed device there is none to speak of.
  constexpr double kLeastNetShare = 0.01;
  const bool mixed = !setup.ported && (setup.fastestWall > 0 || setup.warmestWall > 0);
  const double net = mixed ? netShare(solution.fields, ranks) : 1;
  if (net < kLeastNetShare && setup.pressureDrop == 0) {
    return std::nullopt;
  }
  FlowRateError error;
  error.iteration = solution.outcome.residual;
  if (request.model == Model::Diffusion) {  // its few velocities are the model itself
    error.cells =
        setup.needsLength() ? std::pow(request.geometry.cell() / setup.narrowest(), 2) : 0;
    return error;
  }
  error.cells = cellError(problem, solution, widthsOf(problem), ranks);
  const bool lattice = request.model == Model::ELBGK;
  const double speed = lattice && request.unitMap == UnitMap::Adiabatic ? std::sqrt(5.0 / 3) : 1;
  error.velocities = velocityError(
      problem, solution, lattice ? hermiteSet(3, 3) : kinetic::velocitiesOf(problem), speed, ranks);
  for (double* part : {&error.cells, &error.velocities, &error.iteration}) {
    *part /= std::max(net, kLeastNetShare);
  }
  return error;
}

}  // namespace elbm
