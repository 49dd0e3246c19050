// Along each dim, at the node next to a face and at the one beyond it, transport adds
//
//   -side sqrt(3) c (h_near - h_far) / width   to the near node, and
//   2 |c| (h_in - h_face) / width              times kNear and kFar, for the velocities that enter,
//
// where h_face is the cell's own value on the face, and h_in its neighbour's or the boundary's.
#include "kinetic/transport/Transient.h"

#include "kinetic/Output.h"
#include "numerics/Loops.h"
#include "system/Batches.h"

namespace elbm::kinetic {
namespace {

/// Linear elements under Heun's method are stable for |c| dt / width up to 1/3 (Cockburn and Shu
/// 1989). This leaves a margin.
constexpr double kStepsPerCrossing = 3.1;
/// The populations set up between two chances to cancel, and the fewest worth handing to a thread.
constexpr Index kPopulationsPerBatch = 2000000, kPopulationsPerThread = 1000;

}  // namespace

double Transient::timeStepOf(const Domain& domain) {
  const Mesh& mesh = domain.mesh();
  Vector3 speeds{};
  for (int dim = 0; dim < mesh.dims(); ++dim) {
    speeds[dim] = domain.towards(dim, 1).speeds.maxCoeff();
  }
  double fastest = 0;  // the quickest rate of change anywhere
  for (Index node = 0; node < mesh.nodes(); ++node) {
    const Cell place = mesh.place(node / mesh.nodesPerCell());
    double rate = domain.task().rate(domain.task().startAt(node));
    for (int dim = 0; dim < mesh.dims(); ++dim) {
      rate += kStepsPerCrossing * speeds[dim] / mesh.width(place, dim);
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
  inBatches(task.mesh.nodes(), 1 + kPopulationsPerBatch / h_.rows(), monitor, [&](Index node) {
    findEquilibrium(task.set, momentsOf(task.set, task.startAt(node)), h_.col(node));
  });
}

void Transient::prepareWalls(const Eigen::MatrixXd& h) {
  Eigen::VectorXd outflows(domain_.faceNodes());
  forEachFaceNode(domain_, [&](const FaceNode& at) {
    const Eigen::VectorXd& speeds = domain_.towards(at.face.dim, at.face.side).speeds;
    outflows[at.number] =
        domain_.set().weights.cwiseProduct(speeds).dot(trace(h, at.near, at.face.dim));
  });
  const int nodes = domain_.mesh().nodesPerCell();
  wallDrifts_ = domain_.wallDrifts(domain_.wallShears([&](Index cell) -> Eigen::Matrix3d {
    const Eigen::VectorXd mean = h.middleCols(cell * nodes, nodes).rowwise().mean();
    const LocalFlow flow =
        localFlowOf(domain_.set(), domain_.momentWeights().transpose().lazyProduct(mean));
    return flow.stress / domain_.task().viscosity(flow.state);
  }));
  Eigen::VectorXd surpluses = domain_.surpluses(outflows, wallDrifts_);
  modeEmissions_ = modes_.emissions(h, wallDrifts_, surpluses);
  wallDensities_ = domain_.wallDensities(surpluses);
}

void Transient::setEntering(const Eigen::MatrixXd& h, Index cell, int dim, int side, int node,
                            Eigen::ArrayXd& entering) const {
  const Mesh& mesh = domain_.mesh();
  const VelocitySet& set = domain_.set();
  const Index number = domain_.faceAt(cell, dim, side);
  if (number < 0) {
    entering = trace(h, mesh.nodeAt(mesh.neighbour(cell, dim, side), dim, -side, node), dim);
    return;
  }
  const FaceNode at(domain_, number, node);
  entering = domain_.emission(at.face, node).h;
  const auto across = set.velocities.col(mesh.axis(dim)).array();
  if (at.face.boundary == Boundary::Vessel) {
    entering += (1 + entering) * wallDensities_[at.number] * across.abs();
  } else {
    entering += (1 + entering) * wallDensities_[at.number];
  }
  if (at.face.boundary == Boundary::Developed) {
    const double u = stateOf(set, set.moments(h.col(at.near))).velocity[mesh.axis(dim)];
    entering += (1 + entering) * u * u / 2 * (across.square() - 1);
  }
  if (domain_.stepped()) {
    entering += set.invariants.middleCols<3>(1).lazyProduct(wallDrifts_.col(at.number)).array();
  }
  if (at.face.smooth >= 0) {
    entering += modeEmissions_.col(at.face.smooth * mesh.nodesPerFace() + node).array();
  }
  entering *= at.face.shares.emitted;
  const Index count = domain_.perOctant();
  const int mirror = at.face.boundary == Boundary::Periodic ? 0 : 1 << dim;
  for (int octant = 0; at.reflector >= 0 && octant < domain_.octants(); ++octant) {
    entering.matrix().segment(octant * count, count) +=
        at.face.shares.reflected *
        trace(h, at.partnerNear, dim).segment((octant ^ mirror) * count, count);
  }
}

void Transient::addTransport(const Eigen::MatrixXd& h, Index cell, Eigen::MatrixXd& change) const {
  const Mesh& mesh = domain_.mesh();
  const auto here = h.middleCols(cell * mesh.nodesPerCell(), mesh.nodesPerCell());
  Eigen::ArrayXd entering;
  for (int dim = 0; dim < mesh.dims(); ++dim) {
    const double inverseWidth = 1 / mesh.width(mesh.place(cell), dim);
    const auto c = domain_.set().velocities.col(mesh.axis(dim)).array();
    for (int node = 0; node < mesh.nodesPerFace(); ++node) {
      for (const int side : {-1, 1}) {
        const int near = nodeBehind(node, dim, side);
        const int far = near ^ (1 << dim);
        change.col(near).array() -=
            side * kRoot3 * inverseWidth * c * (here.col(near) - here.col(far)).array();
        setEntering(h, cell, dim, side, node, entering);
        entering = 2 * inverseWidth * domain_.towards(dim, -side).speeds.array() *
                   (entering - trace(here, near, dim).array());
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
  const Index grain = 1 + kPopulationsPerThread / (nodes * task.set.size());
  parallelRanges(task.mesh.cells(), grain, [&](Index first, Index end) {
    CollisionIntegral integral = integral_;
    Eigen::MatrixXd change(task.set.size(), nodes);
    for (Index cell = first; cell < end; ++cell) {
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

NodeMoments Transient::observe() const {
  NodeMoments moments(kMoments, domain_.mesh().nodes());
  const auto measure = [&](Index node) {
    moments.col(node) = domain_.momentWeights().transpose().lazyProduct(h_.col(node));
  };
  parallelFor(moments.cols(), measure, 1);
  return moments;
}

Exchange Transient::exchange() {
  domain_.mesh().fillGhosts(h_, domain_.mesh().nodesPerCell());
  prepareWalls(h_);
  Exchange fluxes = Exchange::Zero(5, domain_.faceNodes());
  Eigen::ArrayXd entering;
  forEachFaceNode(domain_, [&](const FaceNode& at) {
    if (const BoundaryFace& face = at.face; face.wall()) {
      setEntering(h_, face.cell, face.dim, face.side, at.node, entering);
      fluxes.col(at.number) = domain_.set().moments(
          domain_.towards(face.dim, face.side).speeds.cwiseProduct(trace(h_, at.near, face.dim)) -
          domain_.towards(face.dim, -face.side).speeds.cwiseProduct(entering.matrix()));
    }
  });
  return fluxes;
}

bool Transient::finite() const {
  const Mesh& mesh = domain_.mesh();
  return std::isfinite(mesh.ranks().sum(h_.leftCols(mesh.nodes()).sum()));
}

void Transient::persist(Archive& archive) {
  domain_.mesh().slabs().persist(archive, h_.data(), h_.rows() * domain_.mesh().nodes());
}

}  // namespace elbm::kinetic
