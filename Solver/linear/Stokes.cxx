#include "linear/Stokes.h"

#include <algorithm>
#include <cmath>

#include "numerics/Loops.h"

namespace elbm::linear {
namespace {

/// A link that runs nearly along the wall says little of where it is. It counts as this steep.
constexpr double kLeastCosine = 0.15;
/// The bounds of delta, in cells. The wall lies between the node and its missing neighbour, or a
/// little beyond that.
constexpr double kNearestWall = 0.1, kFarthestWall = 1.5;
/// In a corner two walls share the profile's curvature, so each e counts less: by the sum of the
/// axes' n^2 to this power. A power of 1 would leave a duct of 2 x 2 cells 19% high, and with this
/// one every square duct is within 7%.
constexpr double kCornerPower = 0.75;
/// The W that is exact in a square duct of one cell.
constexpr double kLeastShare = 0.28;

/// Multigrid cycles: for K, and for the two solves of a correction.
constexpr int kPermeabilityCycles = 4, kViscousCycles = 1, kDarcyCycles = 2;
constexpr Index kNodeGrain = 8192;

}  // namespace

Stokes::Stokes(const PoreMesh& mesh, const SmoothWall& wall, double slipLength, double secondSlip)
    : mesh_(mesh), wall_(wall), slipLength_(slipLength), secondSlip_(secondSlip) {
  for (int axis = 0; axis < mesh.dims(); ++axis) {
    perWidth_[axis] = 1 / mesh.width(axis);
  }
  listNodes();
  viscous_ = Multigrid(viscousNetwork(), nodeGhosts_);
  permeabilities_.resize(nodes_.size());
  viscous_.solve(shares_.data(), permeabilities_.data(), kPermeabilityCycles);
  for (float& permeability : permeabilities_) {
    constexpr float kLeast = 1e-3F;  // under any true one; an over-correction may undershoot
    permeability = std::max(permeability, kLeast);
  }
  darcy_ = Multigrid(darcyNetwork(), mesh.cellGhosts());
  shears_.resize(mesh.facets());
  for (Id facet = 0; facet < mesh.facets(); ++facet) {
    const int direction = mesh.faces()[facet].direction;
    const double width = mesh.width(axisOf(direction));
    const double distance = cosineOf(facet, direction) * width / 2 + wall.depth(facet);
    shears_[facet] = 1 / (std::max(distance, kNearestWall * width) + slipLength);
  }
}

void Stokes::listNodes() {
  nodesOf_.assign(mesh_.cells(), {-1, -1, -1, -1, -1, -1});
  for (Id cell = 0; cell < mesh_.cells(); ++cell) {
    for (int direction = 0; direction < 2 * mesh_.dims(); ++direction) {
      const Id next = mesh_.beyond(cell, direction);
      const auto number = static_cast<Id>(nodes_.size());
      const bool upper = signOf(direction) > 0;
      if (next >= 0 && upper) {
        nodesOf_[cell][direction] = nodesOf_[next][direction ^ 1] = number;
        nodes_.push_back({cell, next, axisOf(direction)});
      } else if (next < 0 && mesh_.faces()[~next].border == Border::Developed) {
        nodesOf_[cell][direction] = number;
        nodes_.push_back({upper ? cell : -1, upper ? -1 : cell, 0});
      }
    }
  }
  nodes_.shrink_to_fit();
  nodeGhosts_ = mesh_.ghostsOf(static_cast<Index>(nodes_.size()), [&](Index k) {
    return nodes_[k].low >= 0 ? nodes_[k].low : nodes_[k].high;
  });
}

double Stokes::cosineOf(Id facet, int direction) const {
  return std::max<double>(-signOf(direction) * wall_.normal(facet)[axisOf(direction)],
                          kLeastCosine);
}

// The missing neighbour is the centre of the facet.
Stokes::Sighting Stokes::sightingThrough(Id facet, int direction) const {
  const double cosine = cosineOf(facet, direction);
  return {mesh_.width(axisOf(direction)) + wall_.depth(facet) / cosine, cosine};
}

// Each of the node's cells has a facet in that direction, or a neighbour with one at the missing
// node. This takes the mean of their planes.
Stokes::Sighting Stokes::sightingBeside(const Node& node, int direction) const {
  Sighting mean{0, 0};
  const double share = 0.5 / volumeOf(node);
  for (const int inward : {2 * node.axis + 1, 2 * node.axis}) {
    const Id cell = signOf(inward) > 0 ? node.low : node.high;
    if (cell < 0) {
      continue;
    }
    const Id next = mesh_.beyond(cell, direction);
    Sighting each{};
    if (next >= 0) {
      each = sightingThrough(~mesh_.link(next, inward), direction);
    } else {
      const double rise =
          signOf(inward) * wall_.normal(~next)[node.axis] * mesh_.width(node.axis) / 2;
      each.cosine = cosineOf(~next, direction);
      each.distance =
          mesh_.width(axisOf(direction)) / 2 + (wall_.depth(~next) + rise) / each.cosine;
    }
    mean = {mean.distance + share * each.distance, mean.cosine + share * each.cosine};
  }
  return mean;
}

void Stokes::addDrags(const Node& node, int direction, double conductance) {
  const auto number = static_cast<Id>(&node - nodes_.data());
  for (const int inward : {2 * node.axis + 1, 2 * node.axis}) {
    const Id cell = signOf(inward) > 0 ? node.low : node.high;
    const bool ahead = axisOf(direction) == node.axis;
    if (cell >= 0 && !(ahead && inward == direction)) {
      const Id next = mesh_.beyond(cell, direction);
      drags_.push_back({number, ~(next >= 0 ? mesh_.link(next, inward) : next),
                        static_cast<float>(conductance * (ahead ? 1 : 0.5 / volumeOf(node)))});
    }
  }
}

Network Stokes::viscousNetwork() {
  Network network;
  network.reserve(static_cast<Id>(nodes_.size()));
  shares_.reserve(nodes_.size());
  for (const Node& node : nodes_) {
    const Id own = node.low >= 0 ? node.low : node.high;
    const int face = 2 * node.axis + (node.low >= 0 ? 1 : 0);  // of that cell
    double ground = 0;
    double deficit = 0;
    Vector3 facing{};
    for (int direction = 0; direction < 2 * mesh_.dims(); ++direction) {
      const int axis = axisOf(direction);
      const bool ahead = axis == node.axis;
      const double conductance = (ahead ? 1 : volumeOf(node)) * perWidth_[axis] * perWidth_[axis];
      const Id cell = !ahead ? own : signOf(direction) > 0 ? node.high : node.low;
      if (cell < 0) {
        continue;
      }
      const Id next = mesh_.beyond(cell, direction);
      const Id neighbour = ahead       ? nodesOf_[cell][direction]
                           : next >= 0 ? nodesOf_[next][face]
                                       : -1;
      if (neighbour >= 0) {
        network.link(neighbour, conductance);
      } else if (next < 0 && !mesh_.isFacet(next)) {
        // The velocity through a plane of symmetry vanishes, and so does that along an end.
        ground += conductance * (ahead                                             ? 1
                                 : mesh_.faces()[~next].border == Border::Symmetry ? 0
                                                                                   : 2);
      } else {
        const Sighting wall =
            ahead ? sightingThrough(~next, direction) : sightingBeside(node, direction);
        const double delta =
            std::clamp(wall.distance * perWidth_[axis], kNearestWall, kFarthestWall);
        const double reach = delta + slipLength_ * perWidth_[axis] / wall.cosine;
        const double square = wall.cosine * wall.cosine;
        ground += conductance / reach;
        addDrags(node, direction, conductance / reach);
        deficit += square * ((0.5 - delta) * (2 - delta / reach) + (6 * delta - 1) / (12 * reach));
        deficit -= secondSlip_ * perWidth_[axis] * perWidth_[axis] / reach;
        facing[axis] = std::max(facing[axis], square);
      }
    }
    if (const double walls = facing[0] + facing[1] + facing[2]; walls > 1) {
      deficit /= std::pow(walls, kCornerPower);
    }
    shares_.push_back(volumeOf(node) * std::max(1 - deficit, kLeastShare));
    network.finishNode(mesh_.place(own), ground);
  }
  return network;
}

Network Stokes::darcyNetwork() const {
  Network network;
  network.reserve(mesh_.cells());
  for (Id cell = 0; cell < mesh_.cells(); ++cell) {
    double ground = 0;
    for (int direction = 0; direction < 2 * mesh_.dims(); ++direction) {
      if (const Id number = nodesOf_[cell][direction]; number >= 0) {
        const Node& node = nodes_[number];
        const double conductance =
            permeabilities_[number] * perWidth_[node.axis] * perWidth_[node.axis];
        if (const Id next = signOf(direction) > 0 ? node.high : node.low; next >= 0) {
          network.link(next, conductance);
        } else {
          ground += 2 * conductance;
        }
      }
    }
    network.finishNode(mesh_.place(cell), ground);
  }
  return network;
}

template <class Real>
Real Stokes::gradient(const Node& node, const Real* p) const {
  const Real rise = node.low < 0    ? 2 * p[node.high]
                    : node.high < 0 ? -2 * p[node.low]
                                    : p[node.high] - p[node.low];
  return rise * static_cast<Real>(perWidth_[node.axis]);
}

template <class Real>
Real Stokes::divergence(Id cell, const Real* u) const {
  Real sum = 0;
  for (int axis = 0; axis < 3; ++axis) {
    sum += (through(cell, 2 * axis + 1, u) - through(cell, 2 * axis, u)) *
           static_cast<Real>(perWidth_[axis]);
  }
  return sum;
}

template <class Real>
void Stokes::residual(const Real* u, const Real* p, Real drive, float* force, float* mass) const {
  const auto balanceForces = [&](Index k) {
    force[k] = (nodes_[k].axis == 0 ? drive : 0) - gradient(nodes_[k], p) -
               viscous_.network().outflow(static_cast<Id>(k), u) / shares_[k];
  };
  parallelFor(static_cast<Index>(nodes_.size()), balanceForces, kNodeGrain);
  parallelFor(
      mesh_.cells(), [&](Index cell) { mass[cell] = -divergence(static_cast<Id>(cell), u); },
      kNodeGrain);
}

template void Stokes::residual(const float*, const float*, float, float*, float*) const;
template void Stokes::residual(const double*, const double*, double, float*, float*) const;

void Stokes::forEachDrag(const double* u, const double* p,
                         const std::function<void(Id, int, double)>& visit) const {
  for (auto first = drags_.begin(); first != drags_.end();) {
    const Id number = first->node;
    const Node& node = nodes_[number];
    double conductance = 0;
    auto end = first;
    for (; end != drags_.end() && end->node == number; ++end) {
      conductance += end->conductance;
    }
    const double unfelt =
        (volumeOf(node) - shares_[number]) * ((node.axis == 0 ? 1 : 0) - gradient(node, p));
    for (; first != end; ++first) {
      visit(first->facet, node.axis, first->conductance * (u[number] + unfelt / conductance));
    }
  }
}

void Stokes::correct(float* force, float* mass, float stiffness, float* u, float* p) {
  const auto count = static_cast<Index>(nodes_.size());
  parallelFor(
      count, [&](Index k) { force[k] *= shares_[k]; }, kNodeGrain);
  viscous_.solve(force, u, kViscousCycles);
  parallelFor(
      mesh_.cells(), [&](Index cell) { mass[cell] -= divergence(static_cast<Id>(cell), u); },
      kNodeGrain);
  darcy_.solve(mass, p, kDarcyCycles);
  parallelFor(
      count, [&](Index k) { u[k] -= permeabilities_[k] * gradient(nodes_[k], p); }, kNodeGrain);
  parallelFor(
      mesh_.cells(), [&](Index cell) { p[cell] += stiffness * mass[cell]; }, kNodeGrain);
}

CellState Stokes::derivative(const std::vector<CellState>& states, Id cell, int axis) const {
  const CellState& own = states[cell];
  CellState rise = CellState::Zero();  // over two cells
  float oneSided = 1;
  for (const int direction : {2 * axis, 2 * axis + 1}) {
    const Id next = mesh_.beyond(cell, direction);
    CellState change = CellState::Zero();
    if (next >= 0) {
      change = states[next] - own;
    } else if (mesh_.isFacet(next)) {
      const float slope = shears_[~next] * std::abs(wall_.normal(~next)[axis]) * mesh_.width(axis);
      change.segment<3>(1) = -slope * own.segment<3>(1);
      oneSided = 2;
    } else if (mesh_.faces()[~next].border == Border::Symmetry) {
      change[1 + axis] = -2 * own[1 + axis];
    } else {
      change = -2 * own;
      change[1] = 0;
    }
    rise += static_cast<float>(signOf(direction)) * change;
  }
  rise[0] *= oneSided;
  rise[4] *= oneSided;
  return rise * static_cast<float>(perWidth_[axis] / 2);
}

}  // namespace elbm::linear
