// A tube between vessels, solved in x and the radius r. A velocity is c_x, its speed c_p across
// the axis, and the azimuth phi of that part from the outward radius:
//
//   c = (c_x, c_p cos phi, c_p sin phi),   0 < phi < pi.
//
// c_x has half-range Gauss rules, c_p the Gauss rule of the weight c_p exp(-c_p^2/2), and phi is
// evenly spaced, as transport/RoundCell-inl.h needs. The result is the flow turned about the axis.
#include <algorithm>
#include <cmath>

#include "kinetic/Ends.h"
#include "kinetic/Output.h"
#include "request/Estimate.h"
#include "system/Pieces.h"

namespace elbm::kinetic {
namespace {

/// Below this Knudsen number the fewest velocities serve. Above the second, the molecules that fly
/// along a tube of more than kLongTube diameters carry much of its flow, and need slow c_p.
constexpr double kDenseTube = 0.1, kRareTube = 0.5, kLongTube = 2;
/// Of sqrt(2RT): a faster flow needs more velocities along the axis.
constexpr double kFastInTube = 0.2;
/// The rings in which the flow is averaged, for each cell of the result's diameter.
constexpr Index kRingsPerCell = 2;

/// The counts of c_x on each side, of c_p, and of the azimuths in a quadrant.
std::array<int, 3> roundCounts(const Problem& problem) {
  const Setup& setup = problem.setup;
  if (const int given = problem.request.velocities; given > 0) {
    int across = given;
    while (given * across % kWidestVector != 0) {
      ++across;
    }
    return {given, across, given};
  }
  const double knudsen = setup.gapKnudsen();
  const double length = setup.size[0] / setup.gap;
  if (knudsen > kRareTube && length > kLongTube) {
    // The flights that count are as long as the free path or the tube, and leave it at that angle.
    return {8, 6 + static_cast<int>(2 * std::sqrt(std::min({knudsen, length, 100.0}))), 8};
  }
  const bool fast =
      estimateFlow(setup, Model::Kinetic).peakSpeed > kFastInTube * setup.thermalSpeed() ||
      setup.warmestWall > 0.1 * setup.temperature;
  return fast                   ? std::array{8, 5, 6}
         : knudsen > kDenseTube ? std::array{6, 4, 6}
                                : std::array{4, 4, 4};
}

Quadrature speedsAcrossAxis(int count) {
  constexpr double kFastest = 16;  // the Maxwellian is e^-128 there
  Quadrature fine = gaussLegendre(200);
  for (std::size_t k = 0; k < fine.nodes.size(); ++k) {
    const double c = kFastest * fine.nodes[k];
    fine.weights[k] *= c * std::exp(-c * c / 2);
  }
  Quadrature rule = condensedRule(fine, count);
  for (double& node : rule.nodes) {
    node *= kFastest;
  }
  return rule;
}

}  // namespace

int azimuthsOf(const Problem& problem) {
  return isAxisymmetric(problem) ? roundCounts(problem)[2] : 0;
}

VelocitySet axisymmetricSet(const Problem& problem) {
  const auto [along, across, azimuths] = roundCounts(problem);
  const Quadrature axial = splitAxis(along, false).rule;
  const Quadrature plane = speedsAcrossAxis(across);
  const int perOctant = along * across * azimuths;
  VelocityList list(4 * perOctant, 3);
  Eigen::VectorXd weights(list.rows());
  for (int i = 0; i < list.rows(); ++i) {
    const int octant = i / perOctant;
    const int x = along + i % along;
    const int p = i / along % across;
    const int azimuth = i / (along * across) % azimuths;
    const double phi = (azimuth + 0.5) * kPi / (2 * azimuths);
    list.row(i) << (octant % 2 == 0 ? 1 : -1) * axial.nodes[x],
        (octant < 2 ? 1 : -1) * plane.nodes[p] * std::cos(phi), plane.nodes[p] * std::sin(phi);
    weights[i] = axial.weights[x] * plane.weights[p] / (2 * azimuths);
  }
  return {list, weights, Conserved::Energy};
}

Solution revolvedSolution(const Problem& problem, const Domain& domain, NodeMoments moments,
                          double inflow, const Outcome& outcome) {
  const Grid& grid = problem.grid;
  const double gap = problem.setup.gap;
  const Index rings = kRingsPerCell * grid.cells[1];
  const Grid plane = {
      2, {grid.cells[0], rings, 1}, {grid.spacing[0], gap / 2 / static_cast<double>(rings), 1}};
  const Mesh& mesh = domain.mesh();
  const Averager averager(mesh, plane, gap, std::move(moments));
  const Piece piece = pieceOf(grid, gap, mesh.edges(), mesh.slabs().own());
  const auto offAxis = [&](const Cell& cell) {
    return Eigen::Vector2d(grid.centre(1, cell[1]) / gap - 0.5,
                           grid.centre(2, cell[2]) / gap - 0.5);
  };
  const auto momentsAt = [&](const Cell& cell) -> Moments {
    const double at = std::max(2 * offAxis(cell).norm() * static_cast<double>(rings) - 0.5, 0.0);
    const Index ring = std::min(static_cast<Index>(at), rings - 2);
    const double share = at - static_cast<double>(ring);
    return (1 - share) * averager.at({cell[0], ring, 0}) +
           share * averager.at({cell[0], ring + 1, 0});
  };
  // Square cells do not fill the circle, so each layer's are scaled to carry the circle's flow.
  std::vector<double> carried(grid.cells[0]);
  forEachCell(piece, [&](const Cell& cell) {
    carried[cell[0]] += problem.isSolid(cell) ? 0 : momentsAt(cell)[kMomentum];
  });
  const double wanted = inflow * static_cast<double>(grid.cells[1] * grid.cells[2]);
  return solutionOf(problem, piece, outcome, [&](const Cell& cell) {
    LocalFlow flow = localFlowOf(domain.set(), momentsAt(cell));
    const double factor = wanted / carried[cell[0]];
    flow.state.velocity[0] *=
        factor > 0.5 && factor < 2 ? factor : 1;  // unless next to nothing flows
    const Eigen::Vector2d radius = offAxis(cell);
    const double angle = std::atan2(radius[1], radius[0]);
    Eigen::Matrix3d turn;
    turn << 1, 0, 0, 0, std::cos(angle), -std::sin(angle), 0, std::sin(angle), std::cos(angle);
    flow.state.velocity = turn * flow.state.velocity;
    flow.heatFlux = turn * flow.heatFlux;
    flow.stress = turn * flow.stress * turn.transpose();
    if (radius.norm() < 1e-9) {  // on the axis nothing points across it
      flow.state.velocity.tail<2>().setZero();
      flow.heatFlux.tail<2>().setZero();
    }
    return flow;
  });
}

}  // namespace elbm::kinetic
