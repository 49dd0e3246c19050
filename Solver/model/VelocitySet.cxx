#include "model/VelocitySet.h"

#include <cmath>

#include "model/RealGas.h"
#include "problem/Assert.h"

namespace elbm {

Axis hermiteAxis(int order) {
  std::vector<double> couplings;
  for (int k = 1; k < order; ++k) {
    couplings.push_back(std::sqrt(k));
  }
  const Quadrature rough = gaussRule(std::vector<double>(order, 0), couplings);
  Axis axis{rough};
  for (int k = 0; k < order; ++k) {  // symmetric to the last digit
    axis.rule.nodes[k] = (rough.nodes[k] - rough.nodes[order - 1 - k]) / 2;
    axis.rule.weights[k] = (rough.weights[k] + rough.weights[order - 1 - k]) / 2;
  }
  return axis;
}

Axis foldedAxis(const Axis& symmetric) {
  Axis axis{{}, true};
  for (std::size_t k = 0; k < symmetric.rule.nodes.size(); ++k) {
    if (const double c = symmetric.rule.nodes[k]; c >= 0) {
      axis.rule.nodes.push_back(c);
      axis.rule.weights.push_back((c > 0 ? 2 : 1) * symmetric.rule.weights[k]);
    }
  }
  return axis;
}

Axis splitAxis(int perSide, bool clustered) {
  constexpr double kFastest = 16;  // the Maxwellian is e^-128 there
  constexpr int kSamples = 200;    // of the weight: several for each of the 32 nodes allowed
  static const Quadrature unit = gaussLegendre(kSamples);
  Quadrature fine = unit;
  for (std::size_t k = 0; k < fine.nodes.size(); ++k) {
    const double t = fine.nodes[k];
    const double c = kFastest * (clustered ? t * t : t);
    fine.weights[k] *= (clustered ? t : 1) * std::exp(-c * c / 2);
  }
  const Quadrature half = condensedRule(fine, perSide);
  Axis axis{{}};
  for (int k = -perSide; k < perSide; ++k) {
    const int index = k < 0 ? -k - 1 : k;
    const double t = half.nodes[index];
    axis.rule.nodes.push_back((k < 0 ? -kFastest : kFastest) * (clustered ? t * t : t));
    axis.rule.weights.push_back(half.weights[index] / 2);
  }
  return axis;
}

VelocitySet::VelocitySet(const std::array<Axis, 3>& axes, Conserved what) : conserved(what) {
  Eigen::Index count = 1;
  for (int a = 0; a < 3; ++a) {
    const bool moves = axes[a].rule.nodes.back() != 0;
    dimensions += moves ? 1 : 0;
    carries[a] = moves && !axes[a].folded ? 1 : 0;
    count *= static_cast<Eigen::Index>(axes[a].rule.nodes.size());
  }
  weights.setOnes(count);
  velocities.resize(count, 3);
  for (Eigen::Index i = 0; i < count; ++i) {
    std::size_t digits = i;  // x fastest, as on the lattice
    for (int a = 0; a < 3; ++a) {
      const Quadrature& rule = axes[a].rule;
      velocities(i, a) = rule.nodes[digits % rule.nodes.size()];
      weights[i] *= rule.weights[digits % rule.nodes.size()];
      digits /= rule.nodes.size();
    }
  }
  findInvariants();
}

VelocitySet::VelocitySet(VelocityList list, Eigen::VectorXd shares, Conserved what)
    : conserved(what), weights(std::move(shares)), velocities(std::move(list)) {
  ELBM_ASSERT(weights.size() == velocities.rows() && weights.size() > 0);
  for (int a = 0; a < 3; ++a) {
    dimensions += velocities.col(a).maxCoeff() > 0 ? 1 : 0;
    carries[a] = velocities.col(a).minCoeff() < 0 ? 1 : 0;
  }
  findInvariants();
}

void VelocitySet::findInvariants() {
  invariants.setZero(size(), 5);
  invariants.col(0).setOnes();
  for (int a = 0; a < 3; ++a) {
    if (conserves(1 + a)) {
      invariants.col(1 + a) = velocities.col(a);
    }
  }
  if (conserved == Conserved::Energy) {
    invariants.col(kEnergy) =
        (velocities.rowwise().squaredNorm().array() - dimensions) / std::sqrt(2.0 * dimensions);
  }
  weighted = weights.asDiagonal() * invariants;
}

InvariantMatrix VelocitySet::projected(const Eigen::VectorXd& factor) const {
  return InvariantMatrix::NullaryExpr([&](Eigen::Index a, Eigen::Index b) {
    return weighted.col(a).cwiseProduct(factor).dot(invariants.col(b));
  });
}

VelocitySet VelocitySet::rearranged(const std::vector<Eigen::Index>& order) const {
  Eigen::VectorXd uses = Eigen::VectorXd::Zero(size());
  for (const Eigen::Index i : order) {
    ++uses[i];
  }
  VelocitySet set = *this;
  set.weights = weights.cwiseQuotient(uses)(order);
  set.velocities = velocities(order, Eigen::indexing::all);
  set.invariants = invariants(order, Eigen::indexing::all);
  set.weighted = set.weights.asDiagonal() * set.invariants;
  if (molecular()) {
    set.levels = levels(order);
    set.motion_ = std::make_shared<VelocitySet>(motion_->rearranged(order));
  }
  return set;
}

VelocitySet VelocitySet::ofGas(std::shared_ptr<const RealGas> real, Eigen::Index run) const {
  ELBM_ASSERT(!molecular() && conserved == Conserved::Energy && dimensions == 3);
  ELBM_ASSERT(size() % run == 0);
  const Eigen::Index copies = real->molecular() ? 2 : 1;
  std::vector<Eigen::Index> order;
  for (Eigen::Index k = 0; k < copies * size(); ++k) {
    order.push_back(k / (copies * run) * run + k % run);
  }
  VelocitySet set = rearranged(order);
  if (real->molecular()) {
    set.motion_ = std::make_shared<VelocitySet>(set);
    set.levels.resize(set.size());
    for (Eigen::Index k = 0; k < set.size(); ++k) {
      set.levels[k] = k / run % 2 == 0 ? -1 : 1;
    }
  }
  set.gas = std::move(real);
  if (set.molecular()) {
    auto energy = set.invariants.col(kEnergy);
    energy = (energyUnit() * energy + set.gas->spread() * set.levels) / set.energyUnit();
    set.weighted = set.weights.asDiagonal() * set.invariants;
  }
  return set;
}

double VelocitySet::energyUnit() const {
  return std::sqrt(dimensions / 2.0 + (molecular() ? gas->spread() * gas->spread() : 0));
}

VelocitySet hermiteSet(int order, int dimensions) {
  ELBM_ASSERT(order >= 2 && order <= 4 && dimensions >= 1 && dimensions <= 3);
  std::array<Axis, 3> axes;
  for (int a = 0; a < dimensions; ++a) {
    axes[a] = hermiteAxis(order);
  }
  return {axes, static_cast<Conserved>(order - 2)};
}

}  // namespace elbm
