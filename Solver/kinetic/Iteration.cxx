#include "kinetic/Iteration.h"

#include <atomic>

#include "kinetic/Moments.h"
#include "kinetic/mesh/Loops.h"
#include "model/Collisions.h"

namespace elbm::kinetic {
namespace {

bool hasHeatFlux(const Task& task) { return task.collision == Collision::Shakhov; }
bool hasExtras(const Task& task) { return isBuiltOnH(task.collision); }

/// A node of a face, with its places in the vectors of unknowns.
struct FaceNode {
  const Face& face;
  int node;
  Index number;
  Index echo;  // negative where the face has none
  Index partnerEcho;
  Index near;  // the two nodes of the cell that are in line with it
  Index far;
  Index partnerNear;

  FaceNode(const Domain& domain, Index faceNumber, int onFace)
      : face(domain.faces()[faceNumber]),
        node(onFace),
        number(faceNumber * domain.mesh().nodesPerFace() + node),
        echo(face.echo * domain.mesh().nodesPerFace() + node),
        partnerEcho(domain.faces()[face.partner].echo * domain.mesh().nodesPerFace() + node),
        near(face.cell * domain.mesh().nodesPerCell() + nodeBehind(node, face.slot, face.side)),
        far(near ^ (1 << face.slot)),
        partnerNear(face.source * domain.mesh().nodesPerCell() +
                    nodeBehind(node, face.slot, face.partnerSide())) {}

  /// The value on the face that is next to the node near or partnerNear.
  Invariants trace(const NodeInvariants& field, Index nearest) const {
    return kNear * field.col(nearest) + kFar * field.col(nearest ^ (1 << face.slot));
  }
};

template <class Visit>
void forEachFaceNode(const Domain& domain, const Visit& visit) {
  for (Index face = 0; face < static_cast<Index>(domain.faces().size()); ++face) {
    for (int node = 0; node < domain.mesh().nodesPerFace(); ++node) {
      visit(FaceNode(domain, face, node));
    }
  }
}

/// A layer of cells carries the right mass flow in its mean. The slope of that flow along the layer
/// is the scheme's own, and would show as a sawtooth in the shorter cells of the result. This takes
/// it out of the layer's nodes, each in proportion to its own flow. In the same way it gives them
/// the flow that passes through the corners of stepped walls.
void levelMassFlow(const Mesh& mesh, const Eigen::VectorXd& pooledFlows, NodeProbes& probes) {
  if (mesh.axis(0) != 0) {
    return;
  }
  Eigen::Matrix2Xd layers = Eigen::Matrix2Xd::Zero(2, mesh.shape()[0]);  // slope, and flow
  for (const bool summing : {true, false}) {
    for (Index node = 0; node < mesh.nodes(); node += 2) {
      const Cell place = mesh.place(node / mesh.nodesPerCell());
      auto pair = probes.row(kMomentum).segment<2>(node);
      auto layer = layers.col(place[0]);
      if (summing) {
        layer += mesh.volume(place) * Eigen::Vector2d(pair[1] - pair[0], pair.lpNorm<1>());
      } else if (layer[1] > 0) {
        const double pooled = pooledFlows[place[0]] * mesh.width(place, 0) * mesh.nodesPerFace();
        pair += Eigen::RowVector2d(pooled + layer[0] / 2, pooled - layer[0] / 2) *
                (pair.lpNorm<1>() / layer[1]);
      }
    }
  }
}

}  // namespace

Iteration::Iteration(const Domain& domain)
    : domain_(domain),
      mesh_(domain.mesh()),
      pipeline_(domain),
      targets_(mesh_.nodes()),
      rates_(mesh_.cells()) {
  const Task& task = domain.task();
  const VelocitySet& set = domain.set();
  fields_ = {0, 5, mesh_.nodes()};
  heatFlux_ = {fields_.end(), hasHeatFlux(task) ? 3 : 0, mesh_.nodes()};
  walls_ = {heatFlux_.end(), 1, domain.faceNodes()};
  shears_ = {walls_.end(), 3, domain.stepped() ? static_cast<Index>(domain.faces().size()) : 0};
  mirrored_ = {shears_.end(), set.size() / 2, domain.echoNodes()};
  extras_ = {mirrored_.end(), hasExtras(task) ? set.size() : 0, mesh_.nodes()};

  for (int slot = 0; slot < mesh_.slots(); ++slot) {
    for (const int side : {-1, 1}) {
      const Eigen::VectorXd speeds = domain.speedTowards(slot, side);
      std::vector<Index> heading;
      for (Index i = 0; i < set.size(); ++i) {
        if (speeds[i] > 0) {
          heading.push_back(i);
        }
      }
      halves_.push_back(
          {set.invariants(heading, Eigen::all), set.weights(heading),
           set.weights.cwiseProduct(speeds)(heading), set.moments(speeds),
           set.weighted.transpose() * speeds.asDiagonal() * set.invariants.middleCols<3>(1)});
    }
  }
  weights_.setOnes(extras_.end());
  forEachFaceNode(domain, [&](const FaceNode& here) {
    if (here.echo >= 0) {
      mirrored_.of(weights_).col(here.echo) = half(here.face).weights.cwiseSqrt();
    }
  });
  if (hasExtras(task)) {
    extras_.of(weights_).colwise() = set.weights.cwiseSqrt();
  }
}

Eigen::VectorXd Iteration::start() const {
  Eigen::VectorXd x = Eigen::VectorXd::Zero(extras_.end());
  const Task& task = domain_.task();
  for (Index node = 0; task.start && node < mesh_.nodes(); ++node) {
    const Cell place = mesh_.place(node / mesh_.nodesPerCell());
    const GasState state = task.start(mesh_.position(place, node % mesh_.nodesPerCell()));
    fields_.of(x).col(node) = momentsOf(task.set, state);
  }
  correctFaces(fields_.of(x), x);
  return x;
}

bool Iteration::physical(const Eigen::VectorXd& x) const {
  std::atomic<bool> sound = true;
  const int nodes = mesh_.nodesPerCell();
  forEachNumber(mesh_.cells(), [&](Index cell) {
    for (Index node = cell * nodes; node < (cell + 1) * nodes; ++node) {
      const GasState state = stateOf(domain_.set(), fields_.of(x).col(node));
      if (!(state.density() > 0 && state.temperature() > 0.05 && state.temperature() < 20)) {
        sound = false;
      }
    }
  });
  return mesh_.ranks().greatest(sound ? 0 : 1) == 0;
}

GasState Iteration::cellState(const Eigen::VectorXd& x, Index cell) const {
  const int nodes = mesh_.nodesPerCell();
  return stateOf(domain_.set(), fields_.of(x).middleCols(cell * nodes, nodes).rowwise().mean());
}

void Iteration::linearise(const Eigen::VectorXd& x, bool thorough, Monitor& monitor) {
  linearisedAt_.resize(4, mesh_.cells());
  for (Index cell = 0; cell < mesh_.cells(); ++cell) {
    const GasState state = cellState(x, cell);
    linearisedAt_.col(cell) << state.velocity, domain_.task().rate(state);
  }
  mesh_.fillGhosts(linearisedAt_, 1);
  synthetic_.emplace(domain_, linearisedAt_, thorough, monitor);
}

bool Iteration::farFromLinearisation(const Eigen::VectorXd& x) const {
  bool far = false;
  for (Index cell = 0; !far && cell < mesh_.cells(); ++cell) {
    const GasState state = cellState(x, cell);
    const double rate = domain_.task().rate(state);
    const double reynolds = (state.velocity - linearisedAt_.col(cell).head<3>()).norm() * rate;
    far = (mesh_.axis(0) == 0 && reynolds > 10) ||
          std::abs(std::log(rate / linearisedAt_(kRate, cell))) > 0.5;
  }
  return mesh_.ranks().greatest(far ? 1 : 0) > 0;
}

const Iteration::Swept& Iteration::sweep(const Eigen::VectorXd& x, bool observing,
                                         Monitor& monitor) {
  const Task& task = domain_.task();
  const int perCell = mesh_.nodesPerCell();
  forEachNumber(mesh_.cells(), [&](Index cell) {
    rates_[cell] = task.rate(cellState(x, cell));
    for (Index node = cell * perCell; node < (cell + 1) * perCell; ++node) {
      const GasState state = stateOf(task.set, fields_.of(x).col(node));
      Target& target = targets_[node];
      target = {maxwellMultipliers(task.set, state), state.velocity, 1 / state.temperature(),
                Eigen::Vector3d::Zero()};
      if (hasHeatFlux(task)) {
        target.shakhov = heatFlux_.of(x).col(node) * (1 - kShakhovPrandtl) / 5 * target.coldness *
                         target.coldness / state.density();
      }
    }
  });

  const int probes = observing || hasHeatFlux(task) || domain_.stepped() ? kProbes : 5;
  const int groups = pipeline_.groups();
  sums_.resize(groups);
  Swept& swept = sums_[0];
  swept.departing.resize(mirrored_.rows, mirrored_.columns);
  swept.whole.resize(extras_.rows, extras_.columns);
  const Eigen::Matrix3Xd drifts = domain_.wallDrifts(shears_.of(x));
  const SweepInput in{targets_.data(),
                      rates_.data(),
                      x.data() + walls_.first,
                      domain_.stepped() ? drifts.data() : nullptr,
                      x.data() + mirrored_.first,
                      hasExtras(task) ? x.data() + extras_.first : nullptr};
  std::vector<SweepOutput> outs(groups);
  tbb::parallel_for(0, groups, [&](int group) {
    Swept& sum = sums_[group];
    sum.moments.setZero(probes, mesh_.nodes());
    sum.outflows.setZero(domain_.faceNodes());
    outs[group] = {probes,
                   !observing,
                   sum.moments.data(),
                   sum.outflows.data(),
                   swept.departing.data(),
                   hasExtras(task) ? swept.whole.data() : nullptr};
  });
  pipeline_.sweep(in, outs, monitor);
  if (mesh_.slabs().joined()) {
    domain_.passEchoes(swept.departing);
  }
  tbb::parallel_for(tbb::blocked_range<Index>(0, mesh_.nodes(), 4096), [&](const auto& nodes) {
    for (int group = 1; group < groups; ++group) {
      swept.moments.middleCols(nodes.begin(), nodes.size()) +=
          sums_[group].moments.middleCols(nodes.begin(), nodes.size());
    }
  });
  for (int group = 1; group < groups; ++group) {
    swept.outflows += sums_[group].outflows;
  }
  return swept;
}

NodeProbes Iteration::observe(const Eigen::VectorXd& x) {
  Monitor silent;
  const Swept& swept = sweep(x, true, silent);
  NodeProbes probes = swept.moments;
  levelMassFlow(
      mesh_,
      domain_.pooledFlows(domain_.surpluses(swept.outflows, domain_.wallDrifts(shears_.of(x)))),
      probes);
  return probes;
}

void Iteration::persist(Archive& archive, Eigen::VectorXd& x) const {
  for (const Part& part : {fields_, heatFlux_, walls_, shears_, mirrored_, extras_}) {
    mesh_.slabs().persist(archive, x.data() + part.first, part.rows * part.columns);
  }
}

// The heat flux of f is that of the target, which keeps 1 - Pr of the old one, plus that of the
// difference: the sum of C (C^2 - 5T)/2, expanded here in the moments about zero.
void Iteration::stepHeatFlux(const Eigen::VectorXd& x, const Swept& swept,
                             Eigen::VectorXd& step) const {
  for (Index node = 0; node < mesh_.nodes(); ++node) {
    const Target& target = targets_[node];
    const Moments difference(swept.moments.col(node));
    heatFlux_.of(step).col(node) =
        difference.heatFluxAbout(target.velocity) -
        2.5 / target.coldness * (difference.momentum - difference.mass * target.velocity) -
        kShakhovPrandtl * heatFlux_.of(x).col(node);
  }
}

void Iteration::stepExtras(const Eigen::VectorXd& x, const Swept& swept,
                           Eigen::VectorXd& step) const {
  const CollisionIntegral chosen(domain_.set(), domain_.task().collision);
  tbb::parallel_for(tbb::blocked_range<Index>(0, mesh_.nodes(), 64), [&](const auto& nodes) {
    CollisionIntegral integral = chosen;
    Eigen::VectorXd equilibrium(domain_.set().size());
    for (Index node = nodes.begin(); node < nodes.end(); ++node) {
      const auto h = swept.whole.col(node);
      auto change = extras_.of(step).col(node);
      integral(h, change);
      findEquilibrium(domain_.set(), domain_.set().moments(h), equilibrium);
      change += h - equilibrium - extras_.of(x).col(node);
    }
  });
}

void Iteration::stepFaces(const Eigen::VectorXd& x, const Swept& swept, Eigen::VectorXd& step,
                          NodeInvariants& sources) const {
  // The target has no viscous stress, so the difference from it has all of it.
  const int nodes = mesh_.nodesPerCell();
  const Eigen::Matrix3Xd shears = domain_.wallShears([&](Index cell) -> Eigen::Matrix3d {
    const Invariants fields = fields_.of(x).middleCols(cell * nodes, nodes).rowwise().mean();
    return Moments(swept.moments.middleCols(cell * nodes, nodes).rowwise().mean()).momentumFlux /
           domain_.task().viscosity(stateOf(domain_.set(), fields));
  });
  shears_.of(step) = shears - shears_.of(x);
  const Eigen::Matrix3Xd driftChanges = domain_.wallDrifts(shears_.of(step));
  walls_.of(step) =
      domain_.wallDensities(domain_.surpluses(swept.outflows, domain_.wallDrifts(shears)))
          .transpose() -
      walls_.of(x);
  forEachFaceNode(domain_, [&](const FaceNode& here) {
    const Face& face = here.face;
    Invariants flux =
        face.emits * step[walls_.first + here.number] * domain_.emission(face, here.node).flux;
    const Half& inward = half(face.slot, -face.side);
    if (domain_.stepped()) {
      flux += face.emits * inward.perVelocity * driftChanges.col(here.number);
    }
    if (here.echo >= 0) {
      auto change = mirrored_.of(step).col(here.echo);
      change = swept.departing.col(here.partnerEcho) - mirrored_.of(x).col(here.echo);
      flux += face.echoes * inward.invariants.transpose() * inward.flows.cwiseProduct(change);
    }
    flux *= 2 / mesh_.width(mesh_.place(face.cell), face.slot);
    sources.col(here.near) += kNear * flux;
    sources.col(here.far) += kFar * flux;
  });
}

void Iteration::correctFaces(NodeInvariants errors, Eigen::VectorXd& step) const {
  if (mesh_.slabs().joined()) {
    mesh_.fillGhosts(errors, mesh_.nodesPerCell());
  }
  Eigen::VectorXd outflows(domain_.faceNodes());
  forEachFaceNode(domain_, [&](const FaceNode& here) {
    outflows[here.number] = half(here.face).carried.dot(here.trace(errors, here.near));
    if (here.echo >= 0) {
      mirrored_.of(step).col(here.echo) +=
          half(here.face.slot, here.face.partnerSide()).invariants *
          here.trace(errors, here.partnerNear);
    }
  });
  walls_.of(step) += domain_.wallDensities(outflows).transpose();
}

// Without open ends any mass is steady, so this scales all populations to the one that was given.
void Iteration::holdMass(const Eigen::VectorXd& x, Eigen::VectorXd& step) const {
  const Closure ends = domain_.task().closures[0];
  if (ends == Closure::Reservoir || ends == Closure::Developed) {
    return;
  }
  std::array<double, 2> sums{};
  auto& [excess, volume] = sums;
  const int nodes = mesh_.nodesPerCell();
  for (Index cell = 0; cell < mesh_.cells(); ++cell) {
    const double share = mesh_.volume(mesh_.place(cell));
    excess += share * (fields_.of(x) + fields_.of(step)).row(0).segment(cell * nodes, nodes).mean();
    volume += share;
  }
  mesh_.ranks().sum(sums.data(), 2);
  const double growth = -excess / (volume + excess);
  step += growth * (x + step);
  fields_.of(step).row(0).array() += growth;
  mirrored_.of(step).array() += growth;
  forEachFaceNode(domain_, [&](const FaceNode& here) {
    step[walls_.first + here.number] += here.face.wall() ? growth : 0;
  });
}

Eigen::VectorXd Iteration::step(const Eigen::VectorXd& x, Monitor& monitor) {
  const Swept& swept = sweep(x, false, monitor);
  Eigen::VectorXd step = Eigen::VectorXd::Zero(x.size());
  Invariants conserved;
  for (int k = 0; k < 5; ++k) {
    conserved[k] = domain_.set().conserves(k) ? 1 : 0;
  }
  NodeInvariants sources(5, mesh_.nodes());
  const int nodes = mesh_.nodesPerCell();
  forEachNumber(mesh_.cells(), [&](Index cell) {
    for (Index node = cell * nodes; node < (cell + 1) * nodes; ++node) {
      const Invariants change = conserved.cwiseProduct(swept.moments.col(node).head<5>());
      fields_.of(step).col(node).head<5>() = change;
      sources.col(node) = rates_[cell] * change;
    }
  });
  stepFaces(x, swept, step, sources);
  if (heatFlux_.rows > 0) {
    stepHeatFlux(x, swept, step);
  }
  if (extras_.rows > 0) {
    stepExtras(x, swept, step);
  }
  NodeInvariants errors = synthetic_->errorFrom(sources);
  step.head(errors.size()) += Eigen::VectorXd::Map(errors.data(), errors.size());
  correctFaces(std::move(errors), step);
  holdMass(x, step);
  return step;
}

Eigen::VectorXd Iteration::weights(double momentum) const {
  Eigen::VectorXd scaled = weights_;
  fields_.of(scaled).middleRows(1, 3) *= momentum;
  return scaled;
}

std::array<double, 2> Iteration::norms(const Eigen::VectorXd& x) const {
  std::array<double, 2> squares = {
      NodeInvariants::Map(x.data(), 5, mesh_.nodes()).middleRows<3>(1).squaredNorm(),
      weights_.cwiseProduct(x).squaredNorm()};
  mesh_.ranks().sum(squares.data(), 2);
  return {std::sqrt(squares[0]), std::sqrt(squares[1])};
}

}  // namespace elbm::kinetic
