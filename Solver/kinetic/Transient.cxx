#include "kinetic/Transient.h"

#include <tbb/parallel_for.h>

#include <utility>

#include "kinetic/Output.h"
#include "numerics/Convergence.h"
#include "problem/Errors.h"

namespace elbm::kinetic {

Transient::Transient(const Domain& domain)
    : domain_(domain),
      integral_(domain.set(), domain.task().collision),
      h_(domain.set().size(), domain.mesh().nodes()) {
  const Mesh& mesh = domain.mesh();
  const Task& task = domain.task();
  for (int slot = 0; slot < mesh.slots(); ++slot) {
    towards_[slot] = {domain.speedTowards(slot, -1), domain.speedTowards(slot, 1)};
  }
  double fastest = 0;  // the quickest rate of change anywhere
  for (Index node = 0; node < mesh.nodes(); ++node) {
    const Cell place = mesh.place(node / mesh.nodesPerCell());
    const GasState state =
        task.start ? task.start(mesh.position(place, node % mesh.nodesPerCell())) : GasState{};
    findEquilibrium(task.set, momentsOf(task.set, state), h_.col(node));
    double rate = task.rate(state);
    for (int slot = 0; slot < mesh.slots(); ++slot) {
      rate += 3.1 * towards_[slot][1].maxCoeff() / mesh.width(place, slot);
    }
    fastest = std::max(fastest, rate);
  }
  timeStep_ = 1 / fastest;
  predicted_ = h_;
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
  const Face& partner = domain_.faces()[face.partner];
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
        face.echoes *
        trace(h, partner.cell, slot, partner.side, node).segment((octant ^ mirror) * count, count);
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

void Transient::stage(const Eigen::MatrixXd& h, double keep, Eigen::MatrixXd& out) {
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
        mean += task.set.moments(here.col(node)) / nodes;
        integral(here.col(node), change.col(node));
      }
      change *= task.rate(stateOf(task.set, mean));
      for (int node = 0; domain_.drive().rows() > 0 && node < nodes; ++node) {
        const GasState state = stateOf(task.set, task.set.moments(here.col(node)));
        change.col(node) +=
            domain_.drive().col(0) + domain_.drive().rightCols<3>() * state.velocity;
      }
      addTransport(h, cell, change);
      auto result = out.middleCols(cell * nodes, nodes);
      result = keep * result + (1 - keep) * (here + timeStep_ * change);
    }
  });
}

void Transient::advance(Index steps) {
  for (Index step = 0; step < steps; ++step) {
    stage(h_, 0, predicted_);
    stage(predicted_, 0.5, h_);
  }
}

Result solveInTime(const Domain& domain, double tolerance, Index steps, double relaxationTime,
                   Monitor& monitor) {
  Transient transient(domain);
  const double relaxationSteps = relaxationTime / transient.timeStep();
  const Index window = ConvergenceTest::window(relaxationSteps, steps);
  ConvergenceTest test(relaxationSteps / static_cast<double>(window));
  Result result{transient.observe(), {}, {}};
  Outcome& outcome = result.outcome;
  while (outcome.steps < steps) {
    transient.advance(1);
    monitor.checkIn(static_cast<double>(++outcome.steps) / static_cast<double>(steps));
    if (outcome.steps % window == 0 || outcome.steps == steps) {
      const NodeProbes before = std::exchange(result.probes, transient.observe());
      if (!result.probes.allFinite()) {
        throw Diverged{outcome.steps};
      }
      if (outcome.steps % window == 0) {
        test.record((result.probes - before).norm() / (result.probes.norm() + 1e-300));
      }
    }
  }
  outcome.residual = test.residual();
  outcome.converged = outcome.residual <= tolerance;
  outcome.time = static_cast<double>(steps) * transient.timeStep();
  return result;
}

}  // namespace elbm::kinetic
