// The part of Domain that deals with its faces.
#include <map>
#include <numeric>

#include "kinetic/mesh/Domain.h"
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

std::optional<Closure> Domain::closureAt(const Cell& place, int slot, int side) const {
  Cell next = place;
  next[mesh().axis(slot)] += side;
  if (mesh().isGas(next)) {
    return std::nullopt;
  }
  const Cell beyond = wrapped(next);
  return mesh().inBox(beyond) && !mesh().isGas(beyond) ? Closure::Wall
                                                       : task_.closures[mesh().axis(slot)];
}

Staircase Domain::findStaircase() const {
  const auto list = [&](const Cell& place, std::vector<Facet>& facets) {
    for (int k = 0; k < 2 * mesh().slots(); ++k) {
      if (closureAt(place, k / 2, k % 2 * 2 - 1) == Closure::Wall) {
        facets.push_back({place, mesh().axis(k / 2), k % 2 * 2 - 1});
      }
    }
  };
  // The density may jump between the ends, so only the sides are joined.
  return {mesh(), list, [&](const Cell& place) {
            return place[0] < 0 || place[0] >= mesh().shape()[0] ? place : wrapped(place);
          }};
}

void Domain::listFaces() {
  for (Index cell = 0; cell < mesh().cells(); ++cell) {
    for (int slot = 0; slot < mesh().slots(); ++slot) {
      for (const int side : {-1, 1}) {
        const std::optional<Closure> closure = closureAt(mesh().place(cell), slot, side);
        const auto number = static_cast<Index>(faces_.size());
        faceNumbers_.push_back(closure ? number : -1);
        if (closure) {
          const auto [emits, echoes] = task_.law(*closure);
          const Index echo = echoes != 0 ? echoFaces_++ : -1;
          faces_.push_back({cell, slot, side, *closure, emits, echoes, number, cell, echo, {}});
        }
      }
    }
  }
}

void Domain::joinFaces() {
  for (Index number = 0; number < static_cast<Index>(faces_.size()); ++number) {
    Face& face = faces_[number];
    if (face.wall()) {
      walls_.push_back(number);
    } else if (face.closure == Closure::Periodic) {
      Cell place = mesh().place(face.cell);
      place[mesh().axis(face.slot)] += face.side;
      face.source = mesh().cellAt(wrapped(place));
      if (face.source < mesh().cells()) {
        face.partner = faceAt(face.source, face.slot, -face.side);
      } else {
        seam_.push_back(number);
      }
    }
  }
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
      throw Diverged{0};
    }
    return h;
  };
  const auto stateAt = [&](const Face& face, Index cell, int side, int node) {
    const Vector3 point =
        mesh().facePosition(mesh().place(cell), nodeBehind(node, face.slot, side), face.slot, side);
    if (face.wall()) {
      return task_.wall ? task_.wall(point, mesh().axis(face.slot), face.side) : GasState{};
    }
    return task_.end && mesh().axis(face.slot) == 0 ? task_.end(point) : GasState{};
  };
  std::map<std::array<double, 8>, Index> known;
  for (Face& face : faces_) {
    for (int node = 0; node < mesh().nodesPerFace(); ++node) {
      const GasState state = stateAt(face, face.cell, face.side, node);
      const bool periodic = face.closure == Closure::Periodic;
      const auto [entry, isNew] = known.try_emplace(
          {state.densityExcess, state.temperatureExcess, state.velocity[0], state.velocity[1],
           state.velocity[2], 1.0 * face.slot, 1.0 * face.side, periodic ? 1.0 : 0.0},
          static_cast<Index>(emissions_.size()));
      face.emissions[node] = entry->second;
      if (isNew) {
        Eigen::VectorXd h = equilibrium(state);
        if (periodic) {
          h -= equilibrium(stateAt(face, face.source, -face.side, node));
        }
        const Eigen::ArrayXd inward = speedTowards(face.slot, -face.side);
        const double pushed = -face.side * state.velocity[mesh().axis(face.slot)];
        emissions_.push_back({h, set().moments((inward * (1 + h.array())).matrix()),
                              set().weights.dot((inward * h.array()).matrix()) - pushed});
      }
    }
  }
}

void Domain::passEchoes(Eigen::MatrixXd& echoes) const {
  const int nodes = mesh().nodesPerFace();
  std::vector<Index> columns;
  for (const Index number : seam_) {
    for (int node = 0; node < nodes; ++node) {
      columns.push_back(faces_[number].echo * nodes + node);
    }
  }
  Eigen::MatrixXd leaving = echoes(Eigen::all, columns);
  Eigen::MatrixXd arriving(leaving.rows(), leaving.cols());
  std::vector<Ranks::Message> sends;
  std::vector<Ranks::Message> receives;
  if (!seam_.empty()) {
    const int other = mesh().slabs().active() - 1 - mesh().ranks().rank();
    const auto bytes = static_cast<Index>(leaving.size() * sizeof(double));
    sends.push_back({other, leaving.data(), bytes});
    receives.push_back({other, arriving.data(), bytes});
  }
  mesh().ranks().exchange(sends, receives);
  echoes(Eigen::all, columns) = arriving;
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
  mesh().ranks().sum(taken.data(), taken.size());
  std::partial_sum(taken.begin(), taken.end(), taken.begin());
  return taken.head(mesh().shape()[0]);
}

}  // namespace elbm::kinetic
