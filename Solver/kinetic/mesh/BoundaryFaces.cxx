// The part of Domain that deals with its boundary faces. Task.h and Domain.h have the equations.
#include <map>
#include <numeric>

#include "kinetic/mesh/Domain.h"
#include "kinetic/mesh/Staircase.h"
#include "problem/Errors.h"

namespace elbm::kinetic {
namespace {

/// A Vessel's A levels off at this, where a jet leaves, so that most of what enters stays positive.
constexpr double kGreatestAmplitude = 0.6;
/// A thinner gas is emitted as a share of one at the mean density, since h keeps few of its digits.
constexpr double kThinEmission = 0.1;

}  // namespace

Cell Domain::wrapped(Cell place) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (task_.boundaries[axis] == Boundary::Periodic) {
      place[axis] = (place[axis] + mesh().shape()[axis]) % mesh().shape()[axis];
    }
  }
  return place;
}

std::optional<Boundary> Domain::boundaryAt(const Cell& place, int dim, int side) const {
  if (const int closed =
          task_.closure ? task_.closure(mesh(), place, mesh().axis(dim), side) : Task::kBox;
      closed != Task::kBox) {
    return closed == Task::kOpen   ? std::nullopt
           : closed == Task::kWall ? std::optional(Boundary::Wall)
                                   : task_.ports[closed].boundary;
  }
  Cell next = place;
  next[mesh().axis(dim)] += side;
  if (mesh().isGas(next)) {
    return std::nullopt;
  }
  const Cell beyond = wrapped(next);
  return mesh().inBox(beyond) && !mesh().isGas(beyond) ? Boundary::Wall
                                                       : task_.boundaries[mesh().axis(dim)];
}

int Domain::portAt(const Cell& place, int dim, int side) const {
  if (task_.closure) {
    return std::max(task_.closure(mesh(), place, mesh().axis(dim), side), -1);
  }
  return task_.ports.empty() || mesh().axis(dim) != 0 ? -1 : (side + 1) / 2;
}

void Domain::findStaircase() {
  const auto list = [&](const Cell& place, std::vector<Facet>& facets) {
    for (int k = 0; k < 2 * mesh().dims(); ++k) {
      if (boundaryAt(place, k / 2, k % 2 * 2 - 1) == Boundary::Wall) {
        facets.push_back({place, mesh().axis(k / 2), k % 2 * 2 - 1});
      }
    }
  };
  // The density may jump between the ends, so only the sides are joined.
  const auto wrap = [&](const Cell& place) {
    return place[0] < 0 || place[0] >= mesh().shape()[0] ? place : wrapped(place);
  };
  const auto staircase = std::make_shared<Staircase>(mesh(), list, wrap);
  if (task_.standoutAt) {
    std::vector<Facet> facets;
    for (Index cell = 0; cell < mesh().cells(); ++cell) {
      list(mesh().place(cell), facets);
    }
    std::vector<std::optional<double>> standouts;
    for (const auto& [cell, axis, side] : facets) {
      const auto along = [&, place = cell, a = axis, s = side](int node) {
        return task_.standoutAt(mesh().facePosition(place, node, mesh().dimOf(a), s), a, s);
      };
      const auto first = along(0);
      const auto last = along(mesh().nodesPerCell() - 1);
      const double cosine = std::abs(staircase->normal(static_cast<Index>(standouts.size()))[axis]);
      standouts.push_back(first && last ? std::optional((*first + *last) / 2 * cosine)
                                        : std::nullopt);
    }
    staircase->moveTo(standouts, mesh().ranks());
  }
  staircase_ = staircase;
  stepped_ = staircase_->any() && set().conserved != Conserved::Mass;
}

void Domain::listFaces() {
  for (Index cell = 0; cell < mesh().cells(); ++cell) {
    for (int dim = 0; dim < mesh().dims(); ++dim) {
      for (const int side : {-1, 1}) {
        const std::optional<Boundary> boundary = boundaryAt(mesh().place(cell), dim, side);
        const auto number = static_cast<Index>(faces_.size());
        faceNumbers_.push_back(boundary ? number : -1);
        if (boundary) {
          faces_.push_back(
              {cell, dim, side, *boundary, task_.shares(*boundary), number, cell, -1, {}});
        }
      }
    }
  }
}

void Domain::accommodateWalls() {
  Index smooth = 0;
  for (Index number = 0; number < static_cast<Index>(faces_.size()); ++number) {
    BoundaryFace& face = faces_[number];
    if (face.wall()) {
      const Vector3 point = mesh().facePosition(mesh().place(face.cell), 0, face.dim, face.side);
      face.accommodation = task_.accommodationAt
                               ? task_.accommodationAt(point, mesh().axis(face.dim), face.side)
                               : task_.accommodation;
      face.shares = {face.accommodation, 1 - face.accommodation};
      if (stepped_ && task_.smoothWalls &&
          staircase_->standsIn(static_cast<Index>(walls_.size()))) {
        face.smooth = smooth++;
        face.shares = {1, 0};
      }
      walls_.push_back(number);
    }
    face.reflector = face.shares.reflected != 0 ? reflectors_++ : -1;
  }
}

void Domain::joinFaces() {
  for (Index number = 0; number < static_cast<Index>(faces_.size()); ++number) {
    BoundaryFace& face = faces_[number];
    if (face.boundary == Boundary::Periodic) {
      Cell place = mesh().place(face.cell);
      place[mesh().axis(face.dim)] += face.side;
      face.partnerCell = mesh().cellAt(wrapped(place));
      if (face.partnerCell < mesh().cells()) {
        face.partner = faceAt(face.partnerCell, face.dim, -face.side);
      } else {
        seam_.push_back(number);
      }
    }
  }
}

void Domain::listEmissions() {
  const auto equilibrium = [&](const GasState& state) {
    Eigen::VectorXd h(set().size());
    const double thinning = state.density() < kThinEmission ? state.densityExcess : 0;
    const GasState dense = {state.densityExcess - thinning, state.velocity,
                            state.temperatureExcess};
    if (!findEquilibrium(set(), momentsOf(set(), dense), h).allFinite()) {
      throw Diverged{0};
    }
    h.array() += thinning * (1 + h.array());
    return h;
  };
  const auto stateAt = [&](const BoundaryFace& face, Index cell, int side, int node) {
    const Vector3 point =
        mesh().facePosition(mesh().place(cell), nodeBehind(node, face.dim, side), face.dim, side);
    if (face.wall()) {
      return task_.wall ? task_.wall(point, mesh().axis(face.dim), face.side) : GasState{};
    }
    const int port = portAt(mesh().place(cell), face.dim, side);
    return port >= 0 ? task_.ports[port].state : GasState{};
  };
  // Nodes with the same state and direction share one emission.
  std::map<std::array<double, 8>, Index> known;
  for (BoundaryFace& face : faces_) {
    face.port = face.wall() ? -1 : portAt(mesh().place(face.cell), face.dim, face.side);
    const bool vessel = face.boundary == Boundary::Vessel;
    for (int node = 0; node < mesh().nodesPerFace(); ++node) {
      const GasState state = stateAt(face, face.cell, face.side, node);
      const bool periodic = face.boundary == Boundary::Periodic;
      const auto [entry, isNew] =
          known.try_emplace({state.densityExcess, state.temperatureExcess, state.velocity[0],
                             state.velocity[1], state.velocity[2], 1.0 * face.dim, 1.0 * face.side,
                             periodic ? 1.0
                             : vessel ? 2.0
                                      : 0.0},
                            static_cast<Index>(emissions_.size()));
      face.emissions[node] = entry->second;
      if (isNew) {
        Eigen::VectorXd h = equilibrium(state);
        if (periodic) {
          h -= equilibrium(stateAt(face, face.partnerCell, -face.side, node));
        }
        const auto inward = towards(face.dim, -face.side).speeds.array();
        const double pushed = -face.side * state.velocity[mesh().axis(face.dim)];
        emissions_.push_back(
            {h, set().moments((inward * inward.pow(vessel ? 1 : 0) * (1 + h.array())).matrix()),
             set().weights.dot((inward * h.array()).matrix()) - pushed});
      }
    }
  }
}

void Domain::exchangePeriodic(Eigen::MatrixXd& outgoing) const {
  ELBM_ASSERT(outgoing.cols() == reflectingNodes());
  const Index size = outgoing.rows() * mesh().nodesPerFace();  // of one face's populations
  const auto valuesOf = [&](Index k) {
    return outgoing.data() + faces_[seam_[k]].reflector * size;
  };
  Eigen::MatrixXd leaving(size, seam_.size());
  Eigen::MatrixXd arriving(size, seam_.size());
  for (Index k = 0; k < leaving.cols(); ++k) {
    std::copy_n(valuesOf(k), size, &leaving(0, k));
  }
  std::vector<Ranks::Message> sends, receives;
  if (!seam_.empty()) {
    const int other = mesh().slabs().active() - 1 - mesh().ranks().rank();
    const auto bytes = static_cast<Index>(leaving.size() * sizeof(double));
    sends.push_back({other, leaving.data(), bytes});
    receives.push_back({other, arriving.data(), bytes});
  }
  mesh().ranks().exchange(sends, receives);
  for (Index k = 0; k < arriving.cols(); ++k) {
    std::copy_n(&arriving(0, k), size, valuesOf(k));
  }
}

Eigen::Matrix3Xd Domain::wallShears(const std::function<Eigen::Matrix3d(Index)>& strainIn) const {
  if (!stepped()) {
    return {};
  }
  Eigen::MatrixXd shears(walls_.size(), 3);
  for (Index k = 0; k < shears.rows(); ++k) {
    const Eigen::Vector3d normal = staircase_->normal(k);
    const Eigen::Vector3d slope = -strainIn(faces_[walls_[k]].cell) * normal;
    shears.row(k) = slope - slope.dot(normal) * normal;
  }
  shears = staircase_->pooled(shears);
  Eigen::Matrix3Xd all = Eigen::Matrix3Xd::Zero(3, static_cast<Index>(faces_.size()));
  for (Index k = 0; k < shears.rows(); ++k) {
    const BoundaryFace& face = faces_[walls_[k]];
    all.col(walls_[k]) = shears.row(k) * mesh().width(mesh().place(face.cell), face.dim);
  }
  return all;
}

Eigen::Matrix3Xd Domain::wallDrifts(const Eigen::Ref<const Eigen::MatrixXd>& shears) const {
  const int nodes = mesh().nodesPerFace();
  Eigen::Matrix3Xd drifts = Eigen::Matrix3Xd::Zero(3, shears.cols() * nodes);
  for (Index k = 0; stepped() && k < static_cast<Index>(walls_.size()); ++k) {
    const BoundaryFace& face = faces_[walls_[k]];
    const double width = mesh().width(mesh().place(face.cell), face.dim);
    for (int node = 0; node < nodes; ++node) {
      drifts.col(walls_[k] * nodes + node) =
          shears.col(walls_[k]) * staircase_->depth(k, node) / width;
    }
  }
  return drifts;
}

Eigen::VectorXd Domain::surpluses(Eigen::VectorXd outflows, const Eigen::Matrix3Xd& drifts) const {
  ELBM_ASSERT(outflows.size() == faceNodes() && (!stepped() || drifts.cols() == faceNodes()));
  forEachFaceNode(*this, [&](const FaceNode& at) {
    outflows[at.number] -= emission(at.face, at.node).fluxExcess;
    outflows[at.number] +=
        stepped() ? at.face.side * drifts(mesh().axis(at.face.dim), at.number) / 2 : 0;
  });
  return outflows;
}

Eigen::VectorXd Domain::wallDensities(const Eigen::VectorXd& surpluses) const {
  const int nodes = mesh().nodesPerFace();
  Eigen::VectorXd means(walls_.size());
  for (Index k = 0; k < means.size(); ++k) {
    means[k] = surpluses.segment(walls_[k] * nodes, nodes).mean();
  }
  // With P the pooling, this applies P + P (1 - P). P alone would also let mass diffuse along the
  // wall, down a pressure gradient; the second term cancels that.
  const Eigen::VectorXd once = staircase_->pooled(means);
  means = once + staircase_->pooled(means - once);
  Eigen::VectorXd densities = Eigen::VectorXd::Zero(surpluses.size());
  for (Index k = 0; k < means.size(); ++k) {
    for (int node = 0; node < nodes; ++node) {
      const Index number = walls_[k] * nodes + node;
      densities[number] = (staircase_->pools(k) ? means[k] : surpluses[number]) /
                          emission(faces_[walls_[k]], node).flux[0];
    }
  }
  for (Index number = 0; task_.closure && number < surpluses.size(); ++number) {
    const BoundaryFace& face = faces_[number / nodes];
    if (face.boundary == Boundary::Vessel && task_.ports[face.port].gain > 0) {
      const double amplitude = -task_.ports[face.port].gain * surpluses[number] /
                               emission(face, static_cast<int>(number % nodes)).flux[0];
      densities[number] = amplitude / std::hypot(1, amplitude / kGreatestAmplitude);
    }
  }
  return densities;
}

std::vector<double> Domain::portInflows(const Eigen::VectorXd& fluxes) const {
  std::vector<double> flows(task_.ports.size());
  const double turn = task_.azimuths > 0 ? 2 * M_PI : 1;
  forEachFaceNode(*this, [&](const FaceNode& at) {
    if (const BoundaryFace& face = at.face; face.port >= 0) {
      const Cell& place = mesh().place(face.cell);
      flows[face.port] +=
          fluxes[at.number] * turn * mesh().volume(place) /
          (mesh().width(place, face.dim) * mesh().nodesPerFace()) *
          task_.faceRadius(place, nodeBehind(at.node, face.dim, face.side), face.dim, face.side);
    }
  });
  mesh().ranks().sum(flows.data(), static_cast<Index>(flows.size()));
  return flows;
}

Eigen::VectorXd Domain::pooledFlows(const Eigen::VectorXd& surpluses) const {
  const int nodes = mesh().nodesPerFace();
  const Eigen::VectorXd densities = wallDensities(surpluses);
  // The mass that the walls absorb between the middles of two layers.
  Eigen::VectorXd taken = Eigen::VectorXd::Zero(mesh().shape()[0] + 1);
  for (Index k = 0; mesh().axis(0) == 0 && k < static_cast<Index>(walls_.size()); ++k) {
    const BoundaryFace& face = faces_[walls_[k]];
    const Index layer = mesh().place(face.cell)[0];
    for (int node = 0; node < nodes; ++node) {
      const Index number = walls_[k] * nodes + node;
      const double mass = face.shares.emitted * staircase_->area(k) / nodes *
                          (surpluses[number] - densities[number] * emission(face, node).flux[0]);
      // How far along the layer the node lies, from 0 to 1.
      const double along =
          face.dim == 0 ? (face.side + 1) / 2.0 : 0.5 + ((node & 1) - 0.5) / kRoot3;
      taken[layer] += (1 - along) * mass;
      taken[layer + 1] += along * mass;
    }
  }
  mesh().ranks().sum(taken.data(), taken.size());
  std::partial_sum(taken.begin(), taken.end(), taken.begin());
  return taken.head(mesh().shape()[0]);
}

}  // namespace elbm::kinetic
