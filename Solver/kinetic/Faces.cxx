// The part of Domain that deals with its faces.
#include <map>
#include <numeric>

#include "kinetic/Domain.h"
#include "problem/Errors.h"

namespace elbm::kinetic {

Cell Domain::wrapped(Cell place) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (task_.closures[axis] == Closure::Periodic) {
      place[axis] = (place[axis] + mesh().shape()[axis]) % mesh().shape()[axis];
    }
  }
  return place;
}

void Domain::listFaces() {
  for (Index cell = 0; cell < mesh().cells(); ++cell) {
    for (int slot = 0; slot < mesh().slots(); ++slot) {
      const int axis = mesh().axis(slot);
      for (const int side : {-1, 1}) {
        Cell next = mesh().place(cell);
        next[axis] += side;
        if (mesh().cellAt(next) >= 0) {
          faceNumbers_.push_back(-1);
          continue;
        }
        const Cell beyond = wrapped(next);
        const bool solid =
            beyond[axis] >= 0 && beyond[axis] < mesh().shape()[axis] && mesh().cellAt(beyond) < 0;
        const Closure closure = solid ? Closure::Wall : task_.closures[axis];
        const auto [emits, echoes] = task_.law(closure);
        const auto number = static_cast<Index>(faces_.size());
        faceNumbers_.push_back(number);
        faces_.push_back({cell,
                          slot,
                          side,
                          closure,
                          emits,
                          echoes,
                          number,
                          echoes != 0 ? echoFaces_++ : -1,
                          {}});
      }
    }
  }
}

void Domain::joinFaces() {
  std::vector<Facet> facets;
  for (std::size_t number = 0; number < faces_.size(); ++number) {
    Face& face = faces_[number];
    Cell place = mesh().place(face.cell);
    if (face.wall()) {
      walls_.push_back(static_cast<Index>(number));
      facets.push_back({place, mesh().axis(face.slot), face.side});
    } else if (face.closure == Closure::Periodic) {
      place[mesh().axis(face.slot)] += face.side;
      face.partner = faceAt(mesh().cellAt(wrapped(place)), face.slot, -face.side);
    }
  }
  // The density may jump between the ends, so only the sides are joined.
  staircase_ = Staircase(mesh(), facets, [&](const Cell& place) {
    return place[0] < 0 || place[0] >= mesh().shape()[0] ? place : wrapped(place);
  });
  const double accommodation = staircase_.accommodationFor(task_.accommodation);
  for (Index k = 0; k < static_cast<Index>(walls_.size()); ++k) {
    if (staircase_.pools(k)) {
      faces_[walls_[k]].emits = accommodation;
      faces_[walls_[k]].echoes = 1 - accommodation;
    }
  }
}

void Domain::listEmissions() {
  const auto equilibrium = [&](const GasState& state) {
    Eigen::VectorXd h(set().size());
    if (!findEquilibrium(set(), momentsOf(set(), state), h).allFinite()) {
      throw SolveError("The model's velocities cannot represent the state of a wall.");
    }
    return h;
  };
  const auto stateAt = [&](const Face& face, int node) {
    const Vector3 point = mesh().facePosition(
        mesh().place(face.cell), nodeBehind(node, face.slot, face.side), face.slot, face.side);
    if (face.wall()) {
      return task_.wall ? task_.wall(point, mesh().axis(face.slot), face.side) : GasState{};
    }
    return task_.end && mesh().axis(face.slot) == 0 ? task_.end(point) : GasState{};
  };
  std::map<std::array<double, 8>, int> known;
  for (Face& face : faces_) {
    for (int node = 0; node < mesh().nodesPerFace(); ++node) {
      const GasState state = stateAt(face, node);
      const bool periodic = face.closure == Closure::Periodic;
      const auto [entry, isNew] = known.try_emplace(
          {state.densityExcess, state.temperatureExcess, state.velocity[0], state.velocity[1],
           state.velocity[2], 1.0 * face.slot, 1.0 * face.side, periodic ? 1.0 : 0.0},
          static_cast<int>(emissions_.size()));
      face.emissions[node] = entry->second;
      if (isNew) {
        Eigen::VectorXd h = equilibrium(state);
        if (periodic) {
          h -= equilibrium(stateAt(faces_[face.partner], node));
        }
        const Eigen::ArrayXd inward = speedTowards(face.slot, -face.side);
        const double pushed = -face.side * state.velocity[mesh().axis(face.slot)];
        emissions_.push_back({h, set().moments((inward * (1 + h.array())).matrix()),
                              set().weights.dot((inward * h.array()).matrix()) - pushed});
      }
    }
  }
}

Eigen::Matrix3Xd Domain::wallShears(const std::function<Eigen::Matrix3d(Index)>& strainIn) const {
  if (!stepped()) {
    return {};
  }
  Eigen::MatrixXd shears(walls_.size(), 3);
  for (Index k = 0; k < shears.rows(); ++k) {
    const Eigen::Vector3d normal = staircase_.normal(k);
    const Eigen::Vector3d slope = -strainIn(faces_[walls_[k]].cell) * normal;
    shears.row(k) = slope - slope.dot(normal) * normal;
  }
  shears = staircase_.pooled(shears);
  Eigen::Matrix3Xd all = Eigen::Matrix3Xd::Zero(3, static_cast<Index>(faces_.size()));
  for (Index k = 0; k < shears.rows(); ++k) {
    const Face& face = faces_[walls_[k]];
    all.col(walls_[k]) = shears.row(k) * mesh().width(mesh().place(face.cell), face.slot);
  }
  return all;
}

Eigen::Matrix3Xd Domain::wallDrifts(const Eigen::Ref<const Eigen::MatrixXd>& shears) const {
  const int nodes = mesh().nodesPerFace();
  Eigen::Matrix3Xd drifts = Eigen::Matrix3Xd::Zero(3, shears.cols() * nodes);
  for (Index k = 0; stepped() && k < static_cast<Index>(walls_.size()); ++k) {
    const Face& face = faces_[walls_[k]];
    const double width = mesh().width(mesh().place(face.cell), face.slot);
    for (int node = 0; node < nodes; ++node) {
      drifts.col(walls_[k] * nodes + node) =
          shears.col(walls_[k]) * staircase_.depth(k, node) / width;
    }
  }
  return drifts;
}

Eigen::VectorXd Domain::surpluses(Eigen::VectorXd outflows, const Eigen::Matrix3Xd& drifts) const {
  const int nodes = mesh().nodesPerFace();
  for (Index number = 0; number < outflows.size(); ++number) {
    const Face& face = faces_[number / nodes];
    outflows[number] -= emission(face, number % nodes).fluxExcess;
    outflows[number] += stepped() ? face.side * drifts(mesh().axis(face.slot), number) / 2 : 0;
  }
  return outflows;
}

Eigen::VectorXd Domain::wallDensities(const Eigen::VectorXd& surpluses) const {
  const int nodes = mesh().nodesPerFace();
  Eigen::VectorXd means(walls_.size());
  for (Index k = 0; k < means.size(); ++k) {
    means[k] = surpluses.segment(walls_[k] * nodes, nodes).mean();
  }
  // Pooling once would also let mass diffuse down a pressure gradient, along the wall. Pooling what
  // it leaves over gives that back.
  const Eigen::VectorXd once = staircase_.pooled(means);
  means = once + staircase_.pooled(means - once);
  Eigen::VectorXd densities = Eigen::VectorXd::Zero(surpluses.size());
  for (Index k = 0; k < means.size(); ++k) {
    for (int node = 0; node < nodes; ++node) {
      const Index number = walls_[k] * nodes + node;
      densities[number] = (staircase_.pools(k) ? means[k] : surpluses[number]) /
                          emission(faces_[walls_[k]], node).flux[0];
    }
  }
  return densities;
}

Eigen::VectorXd Domain::pooledFlows(const Eigen::VectorXd& surpluses) const {
  const int nodes = mesh().nodesPerFace();
  const Eigen::VectorXd densities = wallDensities(surpluses);
  Eigen::VectorXd taken =
      Eigen::VectorXd::Zero(mesh().shape()[0] + 1);  // before each layer's middle
  for (Index k = 0; mesh().axis(0) == 0 && k < static_cast<Index>(walls_.size()); ++k) {
    const Face& face = faces_[walls_[k]];
    const Index layer = mesh().place(face.cell)[0];
    for (int node = 0; node < nodes; ++node) {
      const Index number = walls_[k] * nodes + node;
      const double mass = face.emits * staircase_.area(k) / nodes *
                          (surpluses[number] - densities[number] * emission(face, node).flux[0]);
      // How far along the layer the node lies, from 0 to 1.
      const double along =
          face.slot == 0 ? (face.side + 1) / 2.0 : 0.5 + ((node & 1) - 0.5) / kRoot3;
      taken[layer] += (1 - along) * mass;
      taken[layer + 1] += along * mass;
    }
  }
  std::partial_sum(taken.begin(), taken.end(), taken.begin());
  return taken.head(mesh().shape()[0]);
}

}  // namespace elbm::kinetic
