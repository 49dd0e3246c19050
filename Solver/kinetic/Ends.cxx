#include "kinetic/Ends.h"

#include <algorithm>
#include <cmath>

#include "kinetic/Output.h"
#include "ports/Enclosure.h"
#include "ports/PortFlows.h"
#include "request/Estimate.h"
#include "request/Patches.h"

namespace elbm::kinetic {
namespace {

/// At rest, with a pressure and a temperature that exceed their means by those shares.
GasState stateAtRest(double excess, double warming) {
  return {(excess - warming) / (1 + warming), Eigen::Vector3d::Zero(), warming};
}

/// A far boundary that cost a stream no pressure at all would let a jet enter there for nothing.
/// This lack of gain, for each unit of the peak speed, is about the stream's dynamic pressure.
constexpr double kStreamLoss = 0.2;

/// That of Task.h: 1 in a continuum, and 0 where molecules cross the vessel without a collision.
double vesselGain(const Problem& problem, const Patch& patch, double reach) {
  const Setup& setup = problem.setup;
  const double paths = (1 + patch.excess) * reach / (setup.gapKnudsen() * setup.gap);
  const double mach = estimateFlow(setup, Model::Kinetic).peakSpeed / setup.thermalSpeed();
  return std::clamp(paths / (2 + paths), 0.0, 1 - kStreamLoss * std::min(mach, 1.0));
}

std::function<int(const Mesh&, const Cell&, int, int)> closureOf(
    const Problem& problem, const std::shared_ptr<const Enclosure>& enclosure) {
  static_assert(Enclosure::kOpen == Task::kOpen && Enclosure::kWall == Task::kWall &&
                Enclosure::kSide == Task::kBox);
  return [&problem, enclosure, round = isAxisymmetric(problem)](const Mesh& mesh, const Cell& place,
                                                                int axis, int side) {
    if (round && axis == 1 && side < 0 && place[1] == 0) {
      return Task::kBox;
    }
    Vector3 here{};
    for (const int a : mesh.axes()) {
      here[a] = (mesh.edges()[a][place[a]] + mesh.edges()[a][place[a] + 1]) / 2;
    }
    const std::vector<double>& edges = mesh.edges()[axis];
    const Index next = place[axis] + side;
    const bool ends = next < 0 || next >= mesh.shape()[axis];
    Vector3 face = here;
    Vector3 beyond = here;
    face[axis] = edges[place[axis] + (side > 0 ? 1 : 0)];
    beyond[axis] = ends ? 2 * face[axis] - here[axis] : (edges[next] + edges[next + 1]) / 2;
    return enclosure->faceBetween(inMetres(problem, here), inMetres(problem, beyond),
                                  inMetres(problem, face), axis, side, ends);
  };
}

/// The ports' states, each by the inverse square of its distance.
GasState blendedState(const Problem& problem, const Enclosure& enclosure, const Vector3& point) {
  Eigen::Vector3d sums = Eigen::Vector3d::Zero();
  for (int k = 0; k < static_cast<int>(problem.patches.size()); ++k) {
    double square = std::pow(problem.grid.spacing[1], 2);
    for (int a = 0; a < problem.grid.dimension; ++a) {
      square += std::pow(point[a] - enclosure.opening(k).centre[a], 2);
    }
    sums += Eigen::Vector3d(problem.patches[k].excess, problem.patches[k].warming, 1) / square;
  }
  return stateAtRest(sums[0] / sums[2], sums[1] / sums[2]);
}

/// The excess of the pressure on a slanted cap: a straight line through that of the gas within half
/// a width of it, against the height above it.
double capExcess(const Problem& problem, const Domain& domain, const Opening& cap,
                 const NodeMoments& moments) {
  const Mesh& mesh = domain.mesh();
  Eigen::Matrix<double, 5, 1> sums = Eigen::Matrix<double, 5, 1>::Zero();
  for (Index cell = 0; cell < mesh.cells(); ++cell) {
    const Cell& place = mesh.place(cell);
    const int nodes = mesh.nodesPerCell();
    Vector3 centre = inMetres(problem, mesh.position(place, 0));
    const Vector3 opposite = inMetres(problem, mesh.position(place, nodes - 1));
    for (int a = 0; a < 3; ++a) {
      centre[a] = (centre[a] + opposite[a]) / 2;
    }
    if (const double height = cap.heightOf(centre) / cap.width;
        std::abs(height) < 0.5 && cap.covers(centre)) {
      const GasState gas =
          localFlowOf(domain.set(), moments.middleCols(cell * nodes, nodes).rowwise().mean()).state;
      const double excess = gas.densityExcess + gas.density() * gas.temperatureExcess;
      sums += mesh.volume(place) *
              Eigen::Matrix<double, 5, 1>(1, height, height * height, excess, excess * height);
    }
  }
  mesh.ranks().sum(sums.data(), sums.size());
  const double determinant = sums[0] * sums[2] - sums[1] * sums[1];
  return determinant > 0 ? (sums[3] * sums[2] - sums[4] * sums[1]) / determinant : NAN;
}

}  // namespace

bool isAxisymmetric(const Problem& problem) {
  const Case& request = problem.request;
  return problem.setup.shape == Shape::Tube && problem.setup.ends == Ends::Vessels &&
         request.model == Model::Kinetic && request.run == Run::Steady;
}

Vector3 inMetres(const Problem& problem, const Vector3& point) {
  const double gap = problem.setup.gap;
  const double centre = isAxisymmetric(problem) ? 0.5 : 0;
  return {point[0] * gap, (point[1] + centre) * gap, (point[2] + centre) * gap};
}

void addPorts(const Problem& problem, Task& task) {
  const auto enclosure =
      Enclosure::serves(problem) ? std::make_shared<const Enclosure>(problem) : nullptr;
  for (const Patch& patch : problem.patches) {
    const int number = static_cast<int>(task.ports.size());
    task.ports.push_back(
        {boundaryOf(patch.ends), stateAtRest(patch.excess, patch.warming),
         patch.ends == Ends::Vessels ? vesselGain(problem, patch, enclosure->reach(number)) : 0});
  }
  task.length = problem.setup.size[0] / problem.setup.gap;
  task.tempered = problem.request.model == Model::Kinetic && problem.request.run == Run::Steady &&
                  expands(problem.setup) && !problem.firstFormat;
  if (!enclosure) {
    return;
  }
  task.closure = closureOf(problem, enclosure);
  task.azimuths = azimuthsOf(problem);
  task.boundaries[1] = task.azimuths > 0 ? Boundary::Axis : task.boundaries[1];
  task.layered = !problem.setup.ported && task.azimuths == 0;
  // The walls that a port adds are at rest, and as warm as it is.
  task.wall = [&problem, enclosure, own = task.wall](const Vector3& point, int axis, int side) {
    Vector3 inGas = inMetres(problem, point);
    inGas[axis] -= 1e-4 * side * problem.grid.spacing[axis];
    const int region = enclosure->regionAt(inGas);
    return region < 0 ? own(point, axis, side)
                      : GasState{0, Eigen::Vector3d::Zero(), problem.patches[region].warming};
  };
  task.start = [&problem, enclosure, ports = task.ports, own = task.start](const Vector3& point) {
    const Vector3 place = inMetres(problem, point);
    const int region = enclosure->regionAt(place);
    return region >= 0            ? ports[region].state
           : problem.setup.ported ? blendedState(problem, *enclosure, place)
           : own                  ? own(point)
                                  : GasState{};
  };
}

std::vector<PortFlow> portFlowsOf(const Problem& problem, const Domain& domain,
                                  const std::vector<double>& inflows, const NodeMoments& moments) {
  const Setup& setup = problem.setup;
  const double unit = setup.meanDensity() * setup.thermalSpeed() / std::sqrt(2.0) *
                      std::pow(setup.gap, problem.grid.dimension - 1);
  std::vector<PortFlow> ports = portsAtRest(problem);
  for (std::size_t k = 0; k < ports.size(); ++k) {
    ports[k].massFlowRate = unit * inflows[k];
    if (const Patch& patch = problem.patches[k];
        Enclosure::kindOf(patch) == Enclosure::Kind::Stub) {
      const double excess = capExcess(problem, domain, *patch.opening, moments);
      ports[k].pressure =
          std::isnan(excess) ? ports[k].pressure : setup.meanPressure * (1 + excess);
    }
  }
  return ports;
}

}  // namespace elbm::kinetic
