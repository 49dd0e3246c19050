// The part of Domain that deals with its faces.
#include <map>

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
  std::vector<double> areas;
  for (std::size_t number = 0; number < faces_.size(); ++number) {
    Face& face = faces_[number];
    Cell place = mesh().place(face.cell);
    if (face.wall()) {
      walls_.push_back(static_cast<Index>(number));
      facets.push_back({place, mesh().axis(face.slot), face.side});
      areas.push_back(mesh().volume(place) / mesh().width(place, face.slot));
    } else if (face.closure == Closure::Periodic) {
      place[mesh().axis(face.slot)] += face.side;
      face.partner = faceAt(mesh().cellAt(wrapped(place)), face.slot, -face.side);
    }
  }
  // The density may jump between the ends, so only the sides are joined.
  pooling_ = poolingOf(facets, areas, mesh().axes(), [&](const Cell& place) {
    return place[0] < 0 || place[0] >= mesh().shape()[0] ? place : wrapped(place);
  });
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

Eigen::VectorXd Domain::wallDensities(Eigen::VectorXd outflows, bool withEmission) const {
  const int nodes = mesh().nodesPerFace();
  Eigen::VectorXd means(walls_.size());
  for (Index k = 0; k < means.size(); ++k) {
    for (int node = 0; withEmission && node < nodes; ++node) {
      outflows[walls_[k] * nodes + node] -= emission(faces_[walls_[k]], node).fluxExcess;
    }
    means[k] = outflows.segment(walls_[k] * nodes, nodes).mean();
  }
  const Eigen::VectorXd pooled = pooling_ * means;
  Eigen::VectorXd densities = Eigen::VectorXd::Zero(outflows.size());
  for (Index k = 0; k < means.size(); ++k) {
    const bool pools = pooling_.outerIndexPtr()[k + 1] - pooling_.outerIndexPtr()[k] > 1;
    for (int node = 0; node < nodes; ++node) {
      const Index number = walls_[k] * nodes + node;
      densities[number] =
          (pools ? pooled[k] : outflows[number]) / emission(faces_[walls_[k]], node).flux[0];
    }
  }
  return densities;
}

}  // namespace elbm::kinetic
