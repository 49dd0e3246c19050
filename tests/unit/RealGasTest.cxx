// Rykov's collision, on random states of every named gas.
#include <gtest/gtest.h>

#include <random>

#include "model/Collisions.h"
#include "model/RealGas.h"
#include "problem/GasData.h"

namespace elbm::test {
namespace {

VelocitySet atoms() {
  const Axis axis = splitAxis(6, false);
  return {{axis, axis, foldedAxis(hermiteAxis(8))}, Conserved::Energy};
}

VelocitySet moleculesOf(const Gas& gas, double temperature) {
  return atoms().ofGas(std::make_shared<RealGas>(gas, temperature), 8);
}

class RealGases : public testing::Test {
protected:
  double between(double low, double high) {
    return std::uniform_real_distribution(low, high)(random_);
  }
  Eigen::VectorXd someEquilibrium(const VelocitySet& set) {
    const GasState state = {
        between(-0.5, 1), {between(-0.4, 0.4), between(-0.4, 0.4), 0}, between(-0.3, 0.3)};
    Eigen::VectorXd h(set.size());
    findEquilibrium(set, momentsOf(set, state), h);
    EXPECT_NEAR(stateOf(set, set.moments(h)).temperatureExcess, state.temperatureExcess, 1e-13);
    return h;
  }
  Eigen::VectorXd somePopulations(const VelocitySet& set) {
    Eigen::VectorXd h = someEquilibrium(set);
    for (double& each : h) {
      each += (1 + each) * between(-0.5, 0.5);
    }
    return h;
  }
  static Eigen::VectorXd collide(const VelocitySet& set, Collision kind, const Eigen::VectorXd& h) {
    Eigen::VectorXd change(set.size());
    CollisionIntegral(set, kind)(h, change);
    return change;
  }

private:
  std::mt19937 random_{1};
};

TEST_F(RealGases, CollisionsConserveAndLeaveEquilibriumAlone) {
  for (int trial = 0; trial < 40; ++trial) {
    const VelocitySet set =
        moleculesOf(tabulatedGas(static_cast<GasKind>(trial % 10)), between(70, 900));
    const Eigen::ArrayXd change =
        set.weights.cwiseProduct(collide(set, Collision::Rykov, somePopulations(set)));
    Eigen::ArrayXd energy = set.velocities.rowwise().squaredNorm() / 2;
    if (set.molecular()) {
      energy += set.gas->spread() * set.levels.array();
    }
    EXPECT_GT(change.abs().sum(), 0.05);
    EXPECT_NEAR(change.sum(), 0, 1e-14);
    EXPECT_NEAR((change * set.velocities.col(0).array()).sum(), 0, 1e-14);
    EXPECT_NEAR((change * set.velocities.col(1).array()).sum(), 0, 1e-14);
    EXPECT_NEAR((change * energy).sum(), 0, 1e-14);
    EXPECT_LT(set.weights.dot(collide(set, Collision::Rykov, someEquilibrium(set)).cwiseAbs()),
              1e-13);
  }
}

TEST_F(RealGases, WithoutInternalEnergyTheCollisionIsShakhovs) {
  Gas gas;
  gas.kind = GasKind::Custom;
  const VelocitySet set = moleculesOf(gas, 300);
  for (int trial = 0; trial < 10; ++trial) {
    const Eigen::VectorXd h = somePopulations(set);
    const Eigen::VectorXd difference =
        collide(set, Collision::Rykov, h) - collide(atoms(), Collision::Shakhov, h);
    EXPECT_LT(set.weights.dot(difference.cwiseAbs()), 1e-14);
  }
}

TEST_F(RealGases, InternalEnergyRelaxesAtTheCollisionNumber) {
  const VelocitySet set = moleculesOf(tabulatedGas(GasKind::Nitrogen), 200);
  const Eigen::VectorXd h = 1e-6 * set.levels;
  const auto internal = [&](const Eigen::VectorXd& f) {
    return set.weights.cwiseProduct(set.levels).dot(f);
  };
  // Three fifths of it belong to the motion.
  EXPECT_NEAR(internal(collide(set, Collision::Rykov, h)) / internal(h), -0.6 / kCollisionNumber,
              1e-4);
}

TEST_F(RealGases, EnergyGivesItsTemperatureBackToTheLastDigits) {
  const RealGas hydrogen(tabulatedGas(GasKind::Hydrogen), 100);
  for (const double warming : {-0.99, -0.5, -1e-13, 0.0, 1e-13, 0.3, 6.99, 15.0}) {
    const double energy = hydrogen.internalEnergy(warming);
    EXPECT_NEAR(hydrogen.warmingOfInternal(energy), warming, 1e-13 * std::abs(warming));
    EXPECT_NEAR(hydrogen.warmingOfTotal(1.5 * warming + energy), warming,
                1e-13 * std::abs(warming));
  }
}

}  // namespace
}  // namespace elbm::test
