#include "kinetic/transport/Transient.h"

#include <tbb/parallel_for.h>

#include "kinetic/Output.h"
#include "system/Batches.h"

namespace elbm::kinetic {
namespace {

GasState startAt(const Task& task, Index node) {
  const int nodes = task.mesh.nodesPerCell();
  const Vector3 point = task.mesh.position(task.mesh.place(node / nodes), node % nodes);
  return task.start ? task.start(point) : GasState{};
}

}  // namespace

double Transient::timeStepOf(const Domain& domain) {
  const Mesh& mesh = domain.mesh();
  Vector3 speeds{};
  for (int slot = 0; slot < mesh.slots(); ++slot) {
    speeds[slot] = domain.speedTowards(slot, 1).maxCoeff();
  }
  double fastest = 0;  // the quickest rate of change anywhere
  for (Index node = 0; node < mesh.nodes(); ++node) {
    const Cell place = mesh.place(node / mesh.nodesPerCell());
    double rate = domain.task().rate(startAt(domain.task(), node));
    for (int slot = 0; slot < mesh.slots(); ++slot) {
      rate += 3.1 * speeds[slot] / mesh.width(place, slot);
    }
    fastest = std::max(fastest, rate);
  }
  return 1 / mesh.ranks().greatest(fastest);
}

Transient::Transient(const Domain& domain, Monitor&& monitor)
    : domain_(domain),
      integral_(domain.set(), domain.task().collision),
      h_(domain.set().size(), domain.mesh().cellsWithGhosts() * domain.mesh().nodesPerCell()),
      predicted_(h_.rows(), h_.cols()),
      timeStep_(timeStepOf(domain)) {
  const Task& task = domain.task();
  for (int slot = 0; slot < task.mesh.slots(); ++slot) {
    towards_[slot] = {domain.speedTowards(slot, -1), domain.speedTowards(slot, 1)};
  }
  inBatches(task.mesh.nodes(), 1 + 2000000 / h_.rows(), monitor, [&](Index node) {
    findEquilibrium(task.set, momentsOf(task.set, startAt(task, node)), h_.col(node));
  });
}

auto Transient::trace(const Eigen::MatrixXd& h, Index cell, int slot, int side, int node) const {
  const Index near = cell * domain_.mesh().nodesPerCell() + nodeBehind(node, slot, side);
  return kNear * h.col(near).array() + kFar * h.col(near ^ (1 << slot)).array();
}

void Transient::prepareWalls(const Eigen::MatrixXd& h) {
  Eigen::VectorXd outflows(domain_.faceNodes());
  Index number = 0;
  for (const Face& face : domain_.faces()) {
    for (int node = 0; node < domain_.mesh().nodesPerFace(); ++node) {
      outflows[number++] =
          (domain_.set().weights.array() * towards_[face.slot][face.side > 0 ? 1 : 0] *
           trace(h, face.cell, face.slot, face.side, node))
              .sum();
    }
  }
  const int nodes = domain_.mesh().nodesPerCell();
  wallDrifts_ = domain_.wallDrifts(domain_.wallShears([&](Index cell) -> Eigen::Matrix3d {
    const Eigen::VectorXd mean = h.middleCols(cell * nodes, nodes).rowwise().mean();
    const LocalFlow flow = localFlowOf(domain_.set(), domain_.probes().transpose() * mean);
    return flow.stress / domain_.task().viscosity(flow.state);
  }));
  wallDensities_ = domain_.wallDensities(domain_.surpluses(outflows, wallDrifts_));
}

void Transient::setEntering(const Eigen::MatrixXd& h, Index cell, int slot, int side, int node,
                            Eigen::ArrayXd& entering) const {
  const Index number = domain_.faceAt(cell, slot, side);
  if (number < 0) {
    entering = trace(h, domain_.mesh().neighbour(cell, slot, side), slot, -side, node);
    return;
  }
  const Face& face = domain_.faces()[number];

  entering = domain_.emission(face, node).h;
  const Index faceNode = number * domain_.mesh().nodesPerFace() + node;
  entering += (1 + entering) * wallDensities_[faceNode];
  if (face.closure == Closure::Developed) {
    const Index behind = cell * domain_.mesh().nodesPerCell() + nodeBehind(node, slot, side);
    const double u = stateOf(domain_.set(), domain_.set().moments(h.col(behind))).velocity[0];
    entering += (1 + entering) * u * u / 2 * (domain_.set().velocities.col(0).array().square() - 1);
  }
  if (domain_.stepped()) {
    entering +=
        domain_.set().invariants.middleCols<3>(1).lazyProduct(wallDrifts_.col(faceNode)).array();
  }
  entering *= face.emits;
  const Index count = domain_.perOctant();
  const int mirror = face.closure == Closure::Periodic ? 0 : 1 << slot;
  for (int octant = 0; face.echo >= 0 && octant < domain_.octants(); ++octant) {
    entering.segment(octant * count, count) +=
        face.echoes * trace(h, face.source, slot, face.partnerSide(), node)
                          .segment((octant ^ mirror) * count, count);
  }
}

void Transient::addTransport(const Eigen::MatrixXd& h, Index cell, Eigen::MatrixXd& change) const {
  const Mesh& mesh = domain_.mesh();
  const auto here = h.middleCols(cell * mesh.nodesPerCell(), mesh.nodesPerCell());
  Eigen::ArrayXd entering;
  for (int slot = 0; slot < mesh.slots(); ++slot) {
    const double inverseWidth = 1 / mesh.width(mesh.place(cell), slot);
    const auto c = domain_.set().velocities.col(mesh.axis(slot)).array();
    for (int node = 0; node < mesh.nodesPerFace(); ++node) {
      for (const int side : {-1, 1}) {
        const int near = nodeBehind(node, slot, side);
        const int far = near ^ (1 << slot);
        change.col(near).array() -=
            side * kRoot3 * inverseWidth * c * (here.col(near) - here.col(far)).array();
        setEntering(h, cell, slot, side, node, entering);
        entering = 2 * inverseWidth * towards_[slot][side > 0 ? 0 : 1] *
                   (entering - trace(h, cell, slot, side, node));
        change.col(near).array() += kNear * entering;
        change.col(far).array() += kFar * entering;
      }
    }
  }
}

void Transient::stage(Eigen::MatrixXd& h, double keep, Eigen::MatrixXd& out) {
  domain_.mesh().fillGhosts(h, domain_.mesh().nodesPerCell());
  prepareWalls(h);
  const Task& task = domain_.task();
  const int nodes = task.mesh.nodesPerCell();
  const Index grain = 1 + 1000 / (nodes * task.set.size());
  tbb::parallel_for(tbb::blocked_range<Index>(0, task.mesh.cells(), grain), [&](const auto& cells) {
    CollisionIntegral integral = integral_;
    Eigen::MatrixXd change(task.set.size(), nodes);
    for (Index cell = cells.begin(); cell < cells.end(); ++cell) {
      const auto here = h.middleCols(cell * nodes, nodes);
      Invariants mean = Invariants::Zero();
      for (int node = 0; node < nodes; ++node) {
        const Invariants moments = task.set.moments(here.col(node));
        mean += moments / nodes;
        if (task.collision == Collision::BGK) {  // without the entropy production's logarithms
          findEquilibrium(task.set, moments, change.col(node));
          change.col(node) -= here.col(node);
        } else {
          integral(here.col(node), change.col(node));
        }
      }
      change *= task.rate(stateOf(task.set, mean));
      for (int node = 0; domain_.drive().rows() > 0 && node < nodes; ++node) {
        const GasState state = stateOf(task.set, task.set.moments(here.col(node)));
        change.col(node) +=
            domain_.drive().col(0) + domain_.drive().rightCols<3>() * state.velocity;
      }
      addTransport(h, cell, change);
      auto result = out.middleCols(cell * nodes, nodes);
      if (keep == 0) {
        result = here + timeStep_ * change;
      } else {
        result = keep * result + (1 - keep) * (here + timeStep_ * change);
      }
    }
  });
}

void Transient::advance(Index steps) {
  for (Index step = 0; step < steps; ++step) {
    stage(h_, 0, predicted_);
    stage(predicted_, 0.5, h_);
  }
}

NodeProbes Transient::observe() const {
  NodeProbes probes(kProbes, domain_.mesh().nodes());
  tbb::parallel_for(Index{0}, probes.cols(), [&](Index node) {
    probes.col(node) = domain_.probes().transpose().lazyProduct(h_.col(node));
  });
  return probes;
}

bool Transient::finite() const {
  const Mesh& mesh = domain_.mesh();
  return std::isfinite(mesh.ranks().sum(h_.leftCols(mesh.nodes()).sum()));
}

void Transient::persist(Archive& archive) {
  domain_.mesh().slabs().persist(archive, h_.data(), h_.rows() * domain_.mesh().nodes());
}

}  // namespace elbm::kinetic
