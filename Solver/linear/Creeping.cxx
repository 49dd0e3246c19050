#include "linear/Creeping.h"

#include <algorithm>
#include <cmath>

#include "linear/Gmres.h"
#include "linear/Plan.h"
#include "linear/SlipSystem.h"
#include "linear/mesh/PoreSpace.h"
#include "request/Grids.h"

namespace elbm::linear {
namespace {

/// The slip length, in widths of the narrow places, at which b is taken. The next order is as small
/// beside b, and the tolerance leaves less than that in the difference of the two flows.
constexpr double kSlightSlip = 1e-3, kLimitTolerance = 1e-5;
/// A warning needs no more.
constexpr double kInertiaTolerance = 0.03;
constexpr int kCreepingBasis = 20, kMostCreepingCycles = 15;

/// Returns whether it has converged.
bool iterate(Gmres& gmres, double tolerance, Monitor& monitor) {
  for (int cycle = 0; cycle < kMostCreepingCycles && gmres.residual() > tolerance; ++cycle) {
    gmres.cycle(kCreepingBasis, tolerance, [&](double residual) {
      monitor.checkIn(std::clamp(std::log(residual) / std::log(tolerance), 0.0, 1.0));
    });
  }
  return gmres.residual() <= tolerance;
}

/// Of an input that is the same all along x, one section between joined ends.
std::shared_ptr<const PoreSpace> sectionOf(const Problem& problem) {
  const Voxels& voxels = problem.request.geometry.pores->voxels;
  Grid grid = voxels.grid;
  grid.cells[0] = 1;
  grid.spacing[0] = longestEdge(voxels.grid);
  std::vector<unsigned char> solid(grid.size());
  std::vector<float> distances(voxels.wallDistance.empty() ? 0 : grid.size());
  for (Index cell = 0; cell < grid.size(); ++cell) {
    solid[cell] = voxels.solid[cell * voxels.grid.cells[0]];
    if (!distances.empty()) {
      distances[cell] = voxels.wallDistance[cell * voxels.grid.cells[0]];
    }
  }
  return std::make_shared<const PoreSpace>(Mask{grid, solid.data(), false, problem.setup.sides},
                                           distances, Ranks::alone());
}

/// The mass flux over the mean density in each gas cell, in units of sqrt(RT).
std::vector<CellState> statesOf(const PoreMesh& mesh, const Solution& solution, Ranks& ranks) {
  const double unit = solution.setup.meanDensity() * solution.setup.thermalSpeed() / std::sqrt(2.0);
  Piece slab = Piece::whole(solution.grid);
  slab.first[0] = mesh.slabs().own().first;
  slab.cells[0] = mesh.slabs().own().size();
  const auto fluxes = Fetch(solution.piece, slab, ranks).values([&](const Cell& place) {
    const Index at = solution.piece.index(place);
    std::array<float, 3> flux{};
    Eigen::Vector3f::Map(flux.data()) = (Eigen::Vector3d::Map(&solution.fields.velocity[3 * at]) *
                                         solution.fields.density[at] / unit)
                                            .cast<float>();
    return flux;
  });
  std::vector<CellState> states(mesh.cells(), CellState::Zero());
  for (Index cell = mesh.cellGhosts().own().first; cell < mesh.cellGhosts().own().end; ++cell) {
    const auto [x, y, z] = mesh.place(static_cast<Id>(cell));
    states[cell].segment<3>(1) = Eigen::Vector3f::Map(fluxes[slab.index({x, y, z})].data());
  }
  mesh.cellGhosts().fill(states.data());
  return states;
}

}  // namespace

double creepingBytes(const Problem& problem) {
  constexpr double kPerGasCell = 1100;
  const std::vector<unsigned char>& solid = problem.request.geometry.pores->voxels.solid;
  return kPerGasCell * static_cast<double>(std::count(solid.begin(), solid.end(), 0));
}

SlipLimit slipLimitOf(const Problem& problem, Monitor& monitor, Ranks& ranks) {
  const Setup& setup = problem.setup;
  const auto space = setup.extruded ? sectionOf(problem) : PoreSpace::of(problem, ranks);
  const PoreMesh& mesh = space->mesh();
  const double edge = longestEdge(problem.grid);
  const double slip = kSlightSlip * setup.narrowest();
  std::array<double, 2> flows{};
  std::vector<double> start;
  bool converged = true;
  for (int k = 0; k < 2; ++k) {
    Stokes stokes(mesh, space->wall(), k * slip / edge, 0);
    SlipSystem system(mesh, stokes, 1);
    Gmres gmres(system, mesh.ranks());
    if (k > 0) {
      gmres.x(true) = start;
    }
    PartMonitor part(monitor, k / 2.0, (k + 1) / 2.0);
    converged = iterate(gmres, kLimitTolerance, part) && converged;
    start = gmres.x();
    const Span& own = mesh.cellGhosts().own();
    for (auto cell = static_cast<Id>(own.first); cell < own.end; ++cell) {
      flows[k] +=
          (stokes.through(cell, 0, start.data()) + stokes.through(cell, 1, start.data())) / 2;
    }
  }
  mesh.ranks().sum(flows.data(), flows.size());
  const double sample = setup.sampleShare * mesh.shape()[0] * mesh.shape()[1] * mesh.shape()[2];
  const double slipTimesPressure =
      slipCoefficient(setup.accommodation) * setup.viscosity() * setup.thermalSpeed();
  return {flows[0] / sample * edge * edge, (flows[1] / flows[0] - 1) * slipTimesPressure / slip,
          converged};
}

double inertialShare(const Problem& problem, const Solution& solution, Ranks& ranks) {
  const Setup& setup = problem.setup;
  const auto space = PoreSpace::of(problem, ranks);
  const PoreMesh& mesh = space->mesh();
  const double tau = collisionTime(problem.grid, setup);
  Stokes stokes(mesh, space->wall(), std::sqrt(2.0) * slipCoefficient(setup.accommodation) * tau,
                0);
  const std::vector<CellState> states = statesOf(mesh, solution, ranks);

  double flow = 0;
  std::vector<Eigen::Array3f> inertia(mesh.cells(), Eigen::Array3f::Zero());
  for (Id cell = 0; cell < mesh.cells(); ++cell) {
    flow += mesh.cellGhosts().own().holds(cell) ? states[cell][1] : 0;
    for (int axis = 0; axis < mesh.dims(); ++axis) {
      inertia[cell] += states[cell][1 + axis] * stokes.derivative(states, cell, axis).segment<3>(1);
    }
  }
  double leaving = 0;
  std::vector<float> forces;
  forces.reserve(stokes.nodes().size());
  for (const auto& [low, high, axis] : stokes.nodes()) {
    forces.push_back(
        (inertia[low >= 0 ? low : high][axis] + inertia[high >= 0 ? high : low][axis]) / 2);
    if (low < 0 || high < 0) {
      const Eigen::Vector3d u = states[std::max(low, high)].segment<3>(1).cast<double>();
      const double outflow = (high < 0 ? u[0] : -u[0]) * u.squaredNorm() / 2 / mesh.width(0);
      leaving +=
          setup.ends == Ends::Vessels ? std::max(outflow, 0.0) : outflow;  // a vessel is at rest
    }
  }
  SlipSystem system(mesh, stokes, tau, forces);
  Gmres gmres(system, mesh.ranks());
  Monitor silent;
  iterate(gmres, kInertiaTolerance, silent);
  double work = 0;
  for (Index node = stokes.nodeGhosts().own().first; node < stokes.nodeGhosts().own().end; ++node) {
    work += forces[node] * gmres.x()[node] / tau;
  }
  const double force =
      setup.pressureDrop / setup.meanPressure * longestEdge(problem.grid) / setup.size[0];
  return mesh.ranks().sum(work + leaving) / (force * mesh.ranks().sum(flow));
}

}  // namespace elbm::linear
