#include "kinetic/Iteration.h"

#include <tbb/parallel_for.h>

#include "kinetic/Moments.h"
#include "model/Collisions.h"

namespace elbm::kinetic {
namespace {

/// Octants are swept side by side in this many groups, each with sums of its own. The number is
/// fixed, so that the order of addition does not depend on the threads.
constexpr int kGroups = 4;

bool hasMirrors(const Task& task) { return task.accommodation < 1; }
bool hasHeatFlux(const Task& task) { return task.collision == Collision::Shakhov; }
bool hasExtras(const Task& task) { return isBuiltOnH(task.collision); }

template <class Visit>
void forEachWallNode(const Domain& domain, const Visit& visit) {
  const Mesh& mesh = domain.mesh();
  Index number = 0;
  for (const Face& face : domain.faces()) {
    for (int node = 0; node < mesh.nodesPerFace(); ++node, ++number) {
      const Index near = face.cell * mesh.nodesPerCell() + nodeBehind(node, face.slot, face.side);
      if (face.wall) {
        visit(face, domain.emission(face, node), number, near, near ^ (1 << face.slot));
      }
    }
  }
}

}  // namespace

Iteration::Iteration(const Domain& domain)
    : domain_(domain), mesh_(domain.mesh()), targets_(mesh_.nodes()), rates_(mesh_.cells()) {
  const Task& task = domain.task();
  const VelocitySet& set = domain.set();
  fields_ = {0, 5, mesh_.nodes()};
  heatFlux_ = {fields_.end(), hasHeatFlux(task) ? 3 : 0, mesh_.nodes()};
  walls_ = {heatFlux_.end(), 1, domain.faceNodes()};
  mirrored_ = {walls_.end(), hasMirrors(task) ? set.size() / 2 : 0, domain.faceNodes()};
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
      halves_.push_back({set.invariants(heading, Eigen::all), set.weights(heading),
                         set.weights.cwiseProduct(speeds)(heading), set.moments(speeds)});
    }
  }
  weights_.setOnes(extras_.end());
  if (hasMirrors(task)) {
    forEachWallNode(domain, [&](const Face& face, const Emission&, Index number, Index, Index) {
      mirrored_.of(weights_).col(number) = half(face.slot, face.side).weights.cwiseSqrt();
    });
  }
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
  forEachWallNode(domain_, [&](const Face& face, const Emission&, Index number, Index near, Index) {
    x[walls_.first + number] = fields_.of(x)(0, near);
    if (hasMirrors(task)) {
      mirrored_.of(x).col(number) = half(face.slot, face.side).invariants * fields_.of(x).col(near);
    }
  });
  return x;
}

bool Iteration::physical(const Eigen::VectorXd& x) const {
  for (Index node = 0; node < mesh_.nodes(); ++node) {
    const GasState state = stateOf(domain_.set(), fields_.of(x).col(node));
    if (!(state.density() > 0 && state.temperature() > 0.05 && state.temperature() < 20)) {
      return false;
    }
  }
  return true;
}

std::vector<GasState> Iteration::cellStates(const Eigen::VectorXd& x) const {
  std::vector<GasState> states(mesh_.cells());
  const int nodes = mesh_.nodesPerCell();
  for (Index cell = 0; cell < mesh_.cells(); ++cell) {
    states[cell] =
        stateOf(domain_.set(), fields_.of(x).middleCols(cell * nodes, nodes).rowwise().mean());
  }
  return states;
}

void Iteration::linearise(const Eigen::VectorXd& x) {
  linearisedAt_ = cellStates(x);
  synthetic_.emplace(domain_, linearisedAt_);
}

bool Iteration::farFromLinearisation(const Eigen::VectorXd& x) const {
  const Task& task = domain_.task();
  const std::vector<GasState> states = cellStates(x);
  for (std::size_t cell = 0; cell < states.size(); ++cell) {
    const double rate = task.rate(states[cell]);
    const double reynolds = (states[cell].velocity - linearisedAt_[cell].velocity)
                                .head(task.mesh.axis(0) == 0 ? 3 : 0)
                                .norm() *
                            rate;
    if (reynolds > 10 || std::abs(std::log(rate / task.rate(linearisedAt_[cell]))) > 0.5) {
      return true;
    }
  }
  return false;
}

Iteration::Swept Iteration::sweep(const Eigen::VectorXd& x, bool observing) {
  const Task& task = domain_.task();
  const std::vector<GasState> states = cellStates(x);
  tbb::parallel_for(tbb::blocked_range<Index>(0, mesh_.cells(), 256), [&](const auto& cells) {
    for (Index cell = cells.begin(); cell < cells.end(); ++cell) {
      rates_[cell] = task.rate(states[cell]);
    }
    const int nodes = mesh_.nodesPerCell();
    for (Index node = cells.begin() * nodes; node < cells.end() * nodes; ++node) {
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

  const int probes = observing || hasHeatFlux(task) ? kProbes : 5;
  const int groups = std::min(kGroups, domain_.octants());
  std::vector<Swept> sums(groups);
  Swept& swept = sums[0];
  swept.departing.setZero(mirrored_.rows, mirrored_.columns);
  swept.whole.resize(extras_.rows, extras_.columns);
  const SweepInput in{targets_.data(), rates_.data(), x.data() + walls_.first,
                      hasMirrors(task) ? x.data() + mirrored_.first : nullptr,
                      hasExtras(task) ? x.data() + extras_.first : nullptr};
  tbb::parallel_for(0, groups, [&](int group) {
    Swept& sum = sums[group];
    sum.moments.setZero(probes, mesh_.nodes());
    sum.outflows.setZero(domain_.faceNodes());
    for (int octant = group; octant < domain_.octants(); octant += groups) {
      sweepOctant(domain_, octant, in,
                  {probes, !observing, sum.moments.data(), sum.outflows.data(),
                   hasMirrors(task) ? swept.departing.data() : nullptr,
                   hasExtras(task) ? swept.whole.data() : nullptr});
    }
  });
  for (int group = 1; group < groups; ++group) {
    swept.moments += sums[group].moments;
    swept.outflows += sums[group].outflows;
  }
  return std::move(swept);
}

NodeProbes Iteration::observe(const Eigen::VectorXd& x) { return sweep(x, true).moments; }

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

void Iteration::stepWalls(const Eigen::VectorXd& x, const Swept& swept, Eigen::VectorXd& step,
                          NodeInvariants& sources) const {
  const double diffuse = domain_.task().accommodation;
  forEachWallNode(domain_, [&](const Face& face, const Emission& emission, Index number, Index near,
                               Index far) {
    const double change = (swept.outflows[number] - emission.fluxExcess) / emission.flux[0] -
                          x[walls_.first + number];
    step[walls_.first + number] = change;
    Invariants flux = diffuse * change * emission.flux;
    if (diffuse < 1) {
      const Half& inward = half(face.slot, -face.side);
      auto mirrored = mirrored_.of(step).col(number);
      mirrored = swept.departing.col(number) - mirrored_.of(x).col(number);
      flux += (1 - diffuse) * inward.invariants.transpose() * inward.flows.cwiseProduct(mirrored);
    }
    flux *= 2 / mesh_.width(mesh_.place(face.cell), face.slot);
    sources.col(near) += kNear * flux;
    sources.col(far) += kFar * flux;
  });
}

void Iteration::correctWalls(const NodeInvariants& errors, Eigen::VectorXd& step) const {
  forEachWallNode(domain_, [&](const Face& face, const Emission& emission, Index number, Index near,
                               Index far) {
    const Invariants error = kNear * errors.col(near) + kFar * errors.col(far);
    const Half& outward = half(face.slot, face.side);
    step[walls_.first + number] += outward.carried.dot(error) / emission.flux[0];
    if (mirrored_.rows > 0) {
      mirrored_.of(step).col(number) += outward.invariants * error;
    }
  });
}

// Without a reservoir any mass is steady, so this scales all populations to the one that was given.
void Iteration::holdMass(const Eigen::VectorXd& x, Eigen::VectorXd& step) const {
  const auto& closures = domain_.task().closures;
  if (std::find(closures.begin(), closures.end(), Closure::Reservoir) != closures.end()) {
    return;
  }
  double excess = 0;
  double volume = 0;
  for (Index node = 0; node < mesh_.nodes(); ++node) {
    const double share = mesh_.volume(mesh_.place(node / mesh_.nodesPerCell()));
    excess += share * (fields_.of(x)(0, node) + fields_.of(step)(0, node));
    volume += share;
  }
  const double growth = -excess / (volume + excess);
  step += growth * (x + step);
  fields_.of(step).row(0).array() += growth;
  forEachWallNode(domain_, [&](const Face&, const Emission&, Index number, Index, Index) {
    step[walls_.first + number] += growth;
    mirrored_.of(step).col(number).array() += growth;
  });
}

Eigen::VectorXd Iteration::step(const Eigen::VectorXd& x) {
  const Swept swept = sweep(x, false);
  Eigen::VectorXd step = Eigen::VectorXd::Zero(x.size());
  for (int k = 0; k < 5; ++k) {
    if (domain_.set().conserves(k)) {
      fields_.of(step).row(k) = swept.moments.row(k);
    }
  }
  NodeInvariants sources = fields_.of(step);
  for (Index node = 0; node < mesh_.nodes(); ++node) {
    sources.col(node) *= rates_[node / mesh_.nodesPerCell()];
  }
  stepWalls(x, swept, step, sources);
  if (heatFlux_.rows > 0) {
    stepHeatFlux(x, swept, step);
  }
  if (extras_.rows > 0) {
    stepExtras(x, swept, step);
  }
  const NodeInvariants errors = synthetic_->errorFrom(sources);
  fields_.of(step) += errors;
  correctWalls(errors, step);
  holdMass(x, step);
  return step;
}

Eigen::VectorXd Iteration::weights(double momentum) const {
  Eigen::VectorXd scaled = weights_;
  fields_.of(scaled).middleRows(1, 3) *= momentum;
  return scaled;
}

std::array<double, 2> Iteration::norms(const Eigen::VectorXd& x) const {
  return {fields_.of(x).middleRows(1, 3).norm(), weights_.cwiseProduct(x).norm()};
}

}  // namespace elbm::kinetic
