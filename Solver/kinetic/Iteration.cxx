#include "kinetic/Iteration.h"

#include <atomic>

#include "kinetic/Departure.h"
#include "kinetic/MomentTensors.h"
#include "kinetic/walls/Slivers.h"
#include "model/Collisions.h"
#include "numerics/Loops.h"

namespace elbm::kinetic {
namespace {

/// No velocity set represents a gas this many times colder or hotter than the mean, so an iterate
/// that has one has overshot.
constexpr double kTemperatureRange = 20;
/// The correction is stale once a cell's velocity has changed by this Reynolds number on the gap,
/// when inertia outweighs viscosity, or the logarithm of its collision rate by this much.
constexpr double kStaleReynolds = 10, kStaleLogRate = 0.5;
/// In a jet it is also stale once a velocity has changed by this many sqrt(RT).
constexpr double kStaleJet = 0.2;
/// There the correction of a moment is at most this share of the density, plus this much.
constexpr double kBoldestShare = 0.5, kBoldestChange = 0.25;
/// The fewest nodes worth handing to a thread: for a sum, and for a collision integral.
constexpr Index kSumGrain = 4096, kCollisionGrain = 64;

/// Where a tempered gas thins out to nothing, its heat fluxes are held to this many p sqrt(RT).
constexpr double kMostHeatFlux = 1;

bool hasHeatFlux(const Task& task) { return keepsHeatFlux(task.collision); }
bool hasNonBgk(const Task& task) { return isBuiltOnH(task.collision); }

/// Discontinuous elements conserve the mass flow through a layer of cells only in its mean. Its
/// slope along x is an artefact, and would show as a sawtooth in the shorter cells of the result.
/// This takes it out of the layer's nodes, each in proportion to its own flow. In the same way it
/// gives them the flow that passes through the corners of stepped walls.
void levelMassFlow(const Mesh& mesh, const Eigen::VectorXd& pooledFlows, NodeMoments& moments) {
  if (mesh.axis(0) != 0) {
    return;
  }
  Eigen::Matrix2Xd layers = Eigen::Matrix2Xd::Zero(2, mesh.shape()[0]);  // slope, and flow
  for (const bool summing : {true, false}) {
    for (Index node = 0; node < mesh.nodes(); node += 2) {
      const Cell place = mesh.place(node / mesh.nodesPerCell());
      auto pair = moments.row(kMomentum).segment<2>(node);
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
      modes_(domain),
      targets_(mesh_.nodes()),
      rates_(mesh_.cells()) {
  const Task& task = domain.task();
  const VelocitySet& set = domain.set();
  fields_ = {0, 5, mesh_.nodes()};
  heatFlux_ = {fields_.end(), departuresOf(set, task.collision),
               hasHeatFlux(task) ? mesh_.nodes() : 0};
  walls_ = {heatFlux_.end(), 1, domain.faceNodes()};
  shears_ = {walls_.end(), 3, domain.stepped() ? static_cast<Index>(domain.faces().size()) : 0};
  amplitudes_ = {shears_.end(), modes_.rows(), modes_.columns()};
  reflected_ = {amplitudes_.end(), set.size() / 2, domain.reflectingNodes()};
  nonBgk_ = {reflected_.end(), set.size(), hasNonBgk(task) ? mesh_.nodes() : 0};

  for (int k = 0; k < 2 * mesh_.dims(); ++k) {
    std::vector<Index> heading;
    for (Index i = 0; i < set.size(); ++i) {
      if (domain.towards(k / 2, k % 2 * 2 - 1).speeds[i] > 0) {
        heading.push_back(i);
      }
    }
    halves_.push_back(set.rearranged(heading));
  }
  turning_.resize(task.azimuths > 0 ? 2 * mesh_.nodes() * domain.perOctant() / task.azimuths : 0);
  weights_.setOnes(nonBgk_.end());
  forEachFaceNode(domain, [&](const FaceNode& here) {
    if (here.reflector >= 0) {
      reflected_.of(weights_).col(here.reflector) =
          half(here.face.dim, here.face.side).weights.cwiseSqrt();
    }
  });
  nonBgk_.of(weights_).colwise() = set.weights.cwiseSqrt();
}

Eigen::VectorXd Iteration::start() const {
  Eigen::VectorXd x = Eigen::VectorXd::Zero(nonBgk_.end());
  for (Index node = 0; node < mesh_.nodes(); ++node) {
    fields_.of(x).col(node) = momentsOf(domain_.set(), domain_.task().startAt(node));
  }
  correctFaces(fields_.of(x), x);
  forEachFaceNode(domain_, [&](const FaceNode& here) {  // a vessel starts at its port's state
    x[walls_.first + here.number] *= here.face.wall() ? 1 : 0;
  });
  return x;
}

bool Iteration::physical(const Eigen::VectorXd& x) const {
  if (domain_.task().tempered) {
    return mesh_.ranks().greatest(x.allFinite() ? 0 : 1) == 0;
  }
  std::atomic<bool> sound = true;
  parallelFor(mesh_.nodes(), [&](Index node) {
    const GasState state = stateOf(domain_.set(), fields_.of(x).col(node));
    const double t = state.temperature();
    if (!(state.density() > 0 && t > 1 / kTemperatureRange && t < kTemperatureRange)) {
      sound = false;
    }
  });
  return mesh_.ranks().greatest(sound ? 0 : 1) == 0;
}

GasState Iteration::cellState(const Eigen::VectorXd& x, Index cell) const {
  const int nodes = mesh_.nodesPerCell();
  return stateOf(
      domain_.set(),
      domain_.task().held(fields_.of(x).middleCols(cell * nodes, nodes).rowwise().mean()));
}

void Iteration::linearise(const Eigen::VectorXd& x, bool thorough, Monitor& monitor) {
  linearisedAt_.resize(Eigen::NoChange, mesh_.cells());
  for (Index cell = 0; cell < mesh_.cells(); ++cell) {
    const GasState state = cellState(x, cell);
    linearisedAt_.col(cell) << state.velocity, rateShare_ * domain_.task().rate(state),
        state.temperature();
  }
  mesh_.fillGhosts(linearisedAt_, 1);
  synthetic_.emplace(domain_, linearisedAt_, thorough, monitor);
}

bool Iteration::farFromLinearisation(const Eigen::VectorXd& x) const {
  bool far = false;
  for (Index cell = 0; !far && cell < mesh_.cells(); ++cell) {
    const GasState state = cellState(x, cell);
    const double rate = rateShare_ * domain_.task().rate(state);
    const double reynolds = (state.velocity - linearisedAt_.col(cell).head<3>()).norm() * rate;
    far = (mesh_.axis(0) == 0 && reynolds > kStaleReynolds) ||
          (domain_.task().tempered && reynolds > kStaleJet * rate) ||
          std::abs(std::log(rate / linearisedAt_(kRate, cell))) > kStaleLogRate;
  }
  return mesh_.ranks().greatest(far ? 1 : 0) > 0;
}

SweepInput Iteration::prepareSweep(const Eigen::VectorXd& x, bool observing) {
  ELBM_ASSERT(x.size() == weights_.size());
  const Task& task = domain_.task();
  const int perCell = mesh_.nodesPerCell();
  parallelFor(mesh_.cells(), [&](Index cell) {
    rates_[cell] = rateShare_ * task.rate(cellState(x, cell));
    for (Index node = cell * perCell; node < (cell + 1) * perCell; ++node) {
      const GasState state = stateOf(task.set, task.held(fields_.of(x).col(node)));
      Departure departure = Departure::Zero();
      std::copy_n(x.data() + heatFlux_.first + heatFlux_.rows * node, heatFlux_.rows,
                  departure.data());
      if (task.tempered) {
        const double most = kMostHeatFlux * state.density() * std::pow(state.temperature(), 1.5);
        departure = departure.cwiseMin(most).cwiseMax(-most);
      }
      targets_[node] = CollisionTarget::of(task.set, state, departure);
    }
  });

  const int count = observing || hasHeatFlux(task) || domain_.stepped() ? domain_.momentCount() : 5;
  const int groups = pipeline_.groups();
  sums_.resize(groups);
  SweepSums& swept = sums_[0];
  swept.outgoing.resize(reflected_.rows, reflected_.columns);
  swept.populations.resize(nonBgk_.rows, nonBgk_.columns);
  drifts_ = domain_.wallDrifts(shears_.of(x));
  const SweepInput in{targets_.data(),
                      rates_.data(),
                      x.data() + walls_.first,
                      domain_.stepped() ? drifts_.data() : nullptr,
                      x.data() + reflected_.first,
                      hasNonBgk(task) ? x.data() + nonBgk_.first : nullptr,
                      &modes_,
                      x.data() + amplitudes_.first};
  outs_.resize(groups);
  const auto clear = [&](Index group) {
    SweepSums& sum = sums_[group];
    sum.moments.setZero(count, mesh_.nodes());
    sum.outflows.setZero(domain_.faceNodes());
    sum.modeMoments.setZero(modes_.rows(), modes_.columns());
    outs_[group] = {count,
                    !observing,
                    sum.moments.data(),
                    sum.outflows.data(),
                    swept.outgoing.data(),
                    hasNonBgk(task) ? swept.populations.data() : nullptr,
                    sum.modeMoments.data()};
    sum.inflows.setZero(task.closure ? domain_.faceNodes() : 0);
    outs_[group].inflows = task.closure ? sum.inflows.data() : nullptr;
    outs_[group].turning = turning_.data();
    sum.exchange.setZero(5, observing ? domain_.faceNodes() : 0);
    outs_[group].exchange = observing ? sum.exchange.data() : nullptr;
  };
  parallelFor(groups, clear, 1);
  return in;
}

void Iteration::sweep(const Eigen::VectorXd& x, bool observing, Monitor& monitor) {
  const SweepInput in = prepareSweep(x, observing);
  pipeline_.sweep(in, outs_, monitor);
  collectSweep();
}

void Iteration::sweepWith(Iteration& imaginary, const Eigen::VectorXd& x, const Eigen::VectorXd& y,
                          bool observing, Monitor& monitor) {
  const SweepInput other = imaginary.prepareSweep(y, observing);
  SweepInput in = prepareSweep(x, observing);
  in.imaginary = &other;
  in.imaginaryDomain = &imaginary.domain_;
  for (std::size_t group = 0; group < outs_.size(); ++group) {
    outs_[group].imaginary = &imaginary.outs_[group];
  }
  pipeline_.sweep(in, outs_, monitor);
  collectSweep();
  imaginary.collectSweep();
}

void Iteration::collectSweep() {
  const int groups = pipeline_.groups();
  SweepSums& swept = sums_[0];
  if (mesh_.slabs().joined()) {
    domain_.exchangePeriodic(swept.outgoing);
  }
  parallelRanges(mesh_.nodes(), kSumGrain, [&](Index first, Index end) {
    for (int group = 1; group < groups; ++group) {
      swept.moments.middleCols(first, end - first) +=
          sums_[group].moments.middleCols(first, end - first);
    }
  });
  for (int group = 1; group < groups; ++group) {
    swept.inflows += sums_[group].inflows;
    swept.outflows += sums_[group].outflows;
    swept.exchange += sums_[group].exchange;
    swept.modeMoments += sums_[group].modeMoments;
  }
  if (domain_.task().closure) {
    portInflows_ = domain_.portInflows(swept.inflows - swept.outflows);
  }
}

NodeMoments Iteration::sweptMoments() const {
  NodeMoments moments = NodeMoments::Zero(kMoments, mesh_.nodes());
  moments.topRows(sums_[0].moments.rows()) = sums_[0].moments;
  return moments;
}

NodeMoments Iteration::observe(const Eigen::VectorXd& x) {
  Monitor silent;
  sweep(x, true, silent);
  const SweepSums& swept = sums_[0];
  NodeMoments moments = sweptMoments();
  if (domain_.task().layered) {
    const Eigen::Matrix3Xd drifts = domain_.wallDrifts(shears_.of(x));
    Eigen::VectorXd surpluses = domain_.surpluses(swept.outflows, drifts);
    modes_.subtractEmitted(amplitudes_.of(x), surpluses);
    levelMassFlow(mesh_, domain_.pooledFlows(surpluses), moments);
  }
  const double factor = addSliverFlow(domain_, moments);
  for (double& flow : portInflows_) {
    flow *= factor;
  }
  return moments;
}

void Iteration::persist(Archive& archive, Eigen::VectorXd& x) const {
  for (const Part& part : {fields_, heatFlux_, walls_, shears_, reflected_, nonBgk_}) {
    mesh_.slabs().persist(archive, x.data() + part.first, part.rows * part.columns);
  }
  if (amplitudes_.rows > 0) {
    mesh_.slabs().persist(archive, x.data() + amplitudes_.first, amplitudes_.of(x).size());
  }
}

// The departure of f is that of the target, which keeps a share of the old one, plus that of the
// difference.
void Iteration::stepHeatFlux(const Eigen::VectorXd& x, const SweepSums& swept,
                             Eigen::VectorXd& step) const {
  const VelocitySet& set = domain_.set();
  parallelFor(heatFlux_.columns, [&](Index node) {
    const CollisionTarget& target = targets_[node];
    const Departure fresh = departureOf(set, MomentTensors(swept.moments.col(node)), target);
    const Departure relaxed = relaxedShares(set, 1 / target.inverseT - 1);
    for (Index k = 0; k < heatFlux_.rows; ++k) {
      heatFlux_.of(step)(k, node) = fresh[k] - relaxed[k] * heatFlux_.of(x)(k, node);
    }
  });
}

void Iteration::stepNonBgk(const Eigen::VectorXd& x, const SweepSums& swept,
                           Eigen::VectorXd& step) const {
  const CollisionIntegral chosen(domain_.set(), domain_.task().collision);
  parallelRanges(nonBgk_.columns, kCollisionGrain, [&](Index first, Index end) {
    CollisionIntegral integral = chosen;
    Eigen::VectorXd equilibrium(domain_.set().size());
    for (Index node = first; node < end; ++node) {
      const auto h = swept.populations.col(node);
      auto change = nonBgk_.of(step).col(node);
      integral(h, change);
      findEquilibrium(domain_.set(), domain_.set().moments(h), equilibrium);
      change += h - equilibrium - nonBgk_.of(x).col(node);
    }
  });
}

// Sets the steps of the boundaries' unknowns, and adds the inflow that they bring to the sources.
void Iteration::stepFaces(const Eigen::VectorXd& x, const SweepSums& swept, Eigen::VectorXd& step,
                          NodeInvariants& sources) const {
  // The target has no viscous stress, so the difference from it has all of it.
  const int nodes = mesh_.nodesPerCell();
  const Eigen::Matrix3Xd shears = domain_.wallShears([&](Index cell) -> Eigen::Matrix3d {
    const MomentTensors mean(swept.moments.middleCols(cell * nodes, nodes).rowwise().mean());
    return rateShare_ * mean.momentumFlux / domain_.task().viscosity(cellState(x, cell));
  });
  shears_.of(step) = shears - shears_.of(x);
  const Eigen::Matrix3Xd driftChanges = domain_.wallDrifts(shears_.of(step));
  const Eigen::Matrix3Xd drifts = domain_.wallDrifts(shears);
  Eigen::VectorXd surpluses = domain_.surpluses(swept.outflows, drifts);
  amplitudes_.of(step) = modes_.fit(swept.modeMoments, drifts, surpluses) - amplitudes_.of(x);
  walls_.of(step) = domain_.wallDensities(surpluses).transpose() - walls_.of(x);
  forEachFaceNode(domain_, [&](const FaceNode& here) {
    const BoundaryFace& face = here.face;
    Invariants flux = face.shares.emitted * step[walls_.first + here.number] *
                      domain_.emission(face, here.node).flux;
    if (domain_.stepped()) {
      flux += face.shares.emitted * domain_.towards(face.dim, -face.side).flux.middleCols<3>(1) *
              driftChanges.col(here.number);
    }
    if (face.smooth >= 0) {
      flux += modes_.inflow(face, step.data() + amplitudes_.first);
    }
    if (here.reflector >= 0) {
      auto change = reflected_.of(step).col(here.reflector);
      change = swept.outgoing.col(here.partnerReflector) - reflected_.of(x).col(here.reflector);
      const VelocitySet& inward = half(face.dim, -face.side);
      const auto speeds = inward.velocities.col(mesh_.axis(face.dim)).cwiseAbs();
      flux += face.shares.reflected * inward.moments(speeds.cwiseProduct(change));
    }
    const Task& task = domain_.task();
    const Cell& place = mesh_.place(face.cell);
    const int near = nodeBehind(here.node, face.dim, face.side);
    flux *= 2 / mesh_.width(place, face.dim) * task.faceRadius(place, near, face.dim, face.side);
    sources.col(here.near) += kNear / task.radius(place, near) * flux;
    sources.col(here.near ^ (1 << face.dim)) +=
        kFar / task.radius(place, near ^ (1 << face.dim)) * flux;
  });
}

// Adds to the boundaries' unknowns what the populations w psi . errors would give them.
void Iteration::correctFaces(NodeInvariants errors, Eigen::VectorXd& step) const {
  if (mesh_.slabs().joined()) {
    mesh_.fillGhosts(errors, mesh_.nodesPerCell());
  }
  Eigen::VectorXd outflows(domain_.faceNodes());
  forEachFaceNode(domain_, [&](const FaceNode& here) {
    const BoundaryFace& face = here.face;
    outflows[here.number] =
        domain_.towards(face.dim, face.side).flux.col(0).dot(trace(errors, here.near, face.dim));
    if (here.reflector >= 0) {
      const Invariants error = trace(errors, here.partnerNear, face.dim);
      reflected_.of(step).col(here.reflector) +=
          half(face.dim, face.partnerSide()).invariants.lazyProduct(error);
    }
  });
  amplitudes_.of(step) += modes_.fitChange(modes_.measure(errors), outflows);
  walls_.of(step) += domain_.wallDensities(outflows).transpose();
}

// Without open ends any mass is steady, so this scales all populations to the one that was given.
void Iteration::holdMass(const Eigen::VectorXd& x, Eigen::VectorXd& step) const {
  if (domain_.task().open()) {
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
  reflected_.of(step).array() += growth;
  forEachFaceNode(domain_, [&](const FaceNode& here) {
    step[walls_.first + here.number] += here.face.wall() ? growth : 0;
  });
}

// The correction is linear, and a gas that is still starting to expand is not.
bool Iteration::restrain(const Eigen::VectorXd& x, NodeInvariants& errors) const {
  const int nodes = mesh_.nodesPerCell();
  bool restrained = false;
  for (Index cell = 0; cell < mesh_.cells(); ++cell) {
    auto change = errors.middleCols(cell * nodes, nodes);
    const double most = kBoldestShare * cellState(x, cell).density() + kBoldestChange;
    if (const double size = change.cwiseAbs().maxCoeff(); size > most) {
      change *= most / size;
      restrained = true;
    }
  }
  return mesh_.ranks().greatest(restrained ? 1 : 0) > 0;
}

Eigen::VectorXd Iteration::sweptStep(const Eigen::VectorXd& x, NodeInvariants& sources) const {
  const SweepSums& swept = sums_[0];
  Eigen::VectorXd step = Eigen::VectorXd::Zero(x.size());
  Invariants conserved;
  for (int k = 0; k < 5; ++k) {
    conserved[k] = domain_.set().conserves(k) ? 1 : 0;
  }
  sources.resize(5, mesh_.nodes());
  parallelFor(mesh_.nodes(), [&](Index node) {
    Invariants change = conserved.cwiseProduct(swept.moments.col(node).head<5>());
    fields_.of(step).col(node) = change;
    if (const Task& task = domain_.task(); task.tempered) {  // the target sees only what is held
      const Invariants held = task.held(fields_.of(x).col(node));
      fields_.of(step).col(node) += held - fields_.of(x).col(node);
      change = task.held(held + change) - held;
    }
    sources.col(node) = rates_[node >> mesh_.dims()] * change;
  });
  stepFaces(x, swept, step, sources);
  stepHeatFlux(x, swept, step);
  stepNonBgk(x, swept, step);
  return step;
}

void Iteration::addError(NodeInvariants errors, Eigen::VectorXd& step) const {
  step.head(errors.size()) += Eigen::VectorXd::Map(errors.data(), errors.size());
  correctFaces(std::move(errors), step);
}

Eigen::VectorXd Iteration::step(const Eigen::VectorXd& x, Monitor& monitor) {
  ELBM_ASSERT(linearised());
  sweep(x, false, monitor);
  NodeInvariants sources;
  Eigen::VectorXd step = sweptStep(x, sources);
  NodeInvariants errors = errorFrom(sources);
  restrained_ = domain_.task().tempered && restrain(x, errors);
  addError(std::move(errors), step);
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
