// What makes a collision admissible, on every velocity set of the paper.
#include <gtest/gtest.h>

#include <Eigen/Eigenvalues>
#include <random>

#include "model/Collisions.h"
#include "support/Oracle.h"

namespace elbm::test {
namespace {

using Eigen::VectorXd;

/// Calls the check with the sets of orders 2 to 4 in 1 to 3 dimensions, and with those of the
/// 2D thermal and kinetic models.
template <class Check>
void forEachSet(const Check& check) {
  for (int order = 2; order <= 4; ++order) {
    for (int dimensions = 1; dimensions <= 3; ++dimensions) {
      SCOPED_TRACE(testing::Message() << "order " << order << " in " << dimensions << "D");
      check(hermiteSet(order, dimensions));
    }
  }
  const Axis four = hermiteAxis(4);
  check(VelocitySet({four, four, foldedAxis(four)}, Conserved::Energy));
  check(VelocitySet({splitAxis(4, false), Axis(), foldedAxis(four)}, Conserved::Energy));
}

VectorXd randomPopulations(std::mt19937_64& random, const VelocitySet& set, double size) {
  return VectorXd::NullaryExpr(set.size(), [&] {
    return std::expm1(std::uniform_real_distribution<double>(-size, size)(random));
  });
}

double hFunction(const VelocitySet& set, const VectorXd& h) {
  return (set.weights.array() * (1 + h.array()) * h.array().log1p()).sum();
}

int conservedCount(const VelocitySet& set) {
  return static_cast<int>((set.invariants.colwise().norm().array() > 0).count());
}

TEST(VelocitySets, AreThoseOfThePapersTable) {
  const double root = std::sqrt(6.0);
  EXPECT_NEAR(hermiteAxis(2).rule.nodes[1], 1, 1e-15);
  EXPECT_NEAR(hermiteAxis(3).rule.nodes[2], std::sqrt(3.0), 1e-15);
  EXPECT_NEAR(hermiteAxis(3).rule.weights[1], 2.0 / 3, 1e-15);
  const Quadrature four = hermiteAxis(4).rule;
  EXPECT_NEAR(four.nodes[2], std::sqrt(3 - root), 1e-15);
  EXPECT_NEAR(four.nodes[3], std::sqrt(3 + root), 2e-15);
  EXPECT_NEAR(four.weights[2], 1 / (4 * (3 - root)), 1e-15);
  EXPECT_NEAR(four.weights[3], 1 / (4 * (3 + root)), 1e-15);
  EXPECT_EQ(conservedCount(hermiteSet(2, 3)), 1);
  EXPECT_EQ(conservedCount(hermiteSet(3, 2)), 3);
  EXPECT_EQ(conservedCount(hermiteSet(4, 3)), 5);
}

TEST(VelocitySets, SplitAxesIntegrateEachHalfOfTheMaxwellian) {
  for (const auto& [perSide, clustered] :
       {std::pair(4, false), {7, false}, {32, false}, {8, true}, {32, true}}) {
    const Quadrature rule = splitAxis(perSide, clustered).rule;
    for (int n = 0; n <= 7; ++n) {
      double sum = 0;
      for (int k = perSide; k < 2 * perSide; ++k) {
        sum += rule.weights[k] * std::pow(rule.nodes[k], n);
      }
      const double exact = std::pow(2, n / 2.0 - 1) * std::tgamma((n + 1) / 2.0) / std::sqrt(M_PI);
      EXPECT_NEAR(sum / exact, 1, 1e-12) << perSide << " a side, power " << n;
    }
  }
}

TEST(Equilibrium, MinimisesHUnderTheConservedFields) {
  std::mt19937_64 random(7);
  forEachSet([&](const VelocitySet& set) {
    for (int trial = 0; trial < 50; ++trial) {
      const VectorXd h = randomPopulations(random, set, trial % 2 == 0 ? 2.5 : 0.1);
      VectorXd equilibrium(set.size());
      findEquilibrium(set, set.moments(h), equilibrium);
      ASSERT_LT((set.moments(equilibrium) - set.moments(h)).norm(), 1e-13);
      for (const double share : {1.0, 0.1, 1e-3}) {  // every point between has the same fields
        ASSERT_GT(hFunction(set, equilibrium + share * (h - equilibrium)),
                  hFunction(set, equilibrium) - 1e-14);
      }
    }
  });
}

TEST(Equilibrium, IsThePapersClosedFormOnOrderThree) {
  const VelocitySet set = hermiteSet(3, 3);
  VectorXd h(27);
  findEquilibrium(set, momentsOf(set, {0.4, std::sqrt(3.0) * Eigen::Vector3d(0.5, -0.2, 0.01)}), h);
  const lattice::Populations closed = populationsOf(equilibrium(3, 1.4L, {0.5L, -0.2L, 0.01L}));
  EXPECT_LT((h - VectorXd::Map(closed.data(), 27)).norm(), 1e-12);
}

TEST(Equilibrium, IsNanBeyondTheVelocitiesReach) {
  const VelocitySet set = hermiteSet(4, 2);
  VectorXd h(set.size());
  EXPECT_TRUE(findEquilibrium(set, momentsOf(set, {0, {0, 0, 0}, 5}), h).hasNaN());
}

class Admissible : public testing::TestWithParam<Collision> {};
INSTANTIATE_TEST_SUITE_P(Collisions, Admissible,
                         testing::Values(Collision::BGK, Collision::QuasiChemical,
                                         Collision::Gradient),
                         [](const auto& test) { return std::string(nameOf(test.param)); });

TEST_P(Admissible, ConservesAndLowersHAndRestsAtEquilibriumAlone) {
  std::mt19937_64 random(8);
  forEachSet([&](const VelocitySet& set) {
    CollisionIntegral integral(set, GetParam());
    VectorXd change(set.size());
    VectorXd equilibrium(set.size());
    for (int trial = 0; trial < 60; ++trial) {
      const double size = std::pow(10, 0.3 - trial % 10);
      const VectorXd h = randomPopulations(random, set, size);
      const double production = integral(h, change);
      const double scale = size + change.cwiseProduct(set.weights).lpNorm<1>();
      ASSERT_LT(set.moments(change).norm(), 2e-14 * scale);
      const double direct = (set.weights.array() * change.array() * h.array().log1p()).sum();
      ASSERT_NEAR(production, direct, 1e-12 * scale * scale);
      ASSERT_LE(production, 0);

      // Away from equilibrium the production is bounded away from zero.
      findEquilibrium(set, set.moments(h), equilibrium);
      const double distance = set.weights.dot((h - equilibrium).cwiseAbs2());
      ASSERT_LE(production, -0.005 * distance + 1e-28 * size * size);
      integral(equilibrium, change);
      ASSERT_LT(change.cwiseProduct(set.weights).norm(), 1e-13 * size);
    }
  });
}

/// The eigenvalues of the collision's Jacobian at an equilibrium.
VectorXd spectrum(const VelocitySet& set, Collision kind, const VectorXd& equilibrium) {
  CollisionIntegral integral(set, kind);
  Eigen::MatrixXd jacobian(set.size(), set.size());
  VectorXd behind(set.size());
  for (Eigen::Index i = 0; i < set.size(); ++i) {
    const VectorXd nudge = 1e-5 * (1 + equilibrium[i]) * VectorXd::Unit(set.size(), i);
    integral(equilibrium + nudge, jacobian.col(i));
    integral(equilibrium - nudge, behind);
    jacobian.col(i) = (jacobian.col(i) - behind) / (2 * nudge[i]);
  }
  // It is symmetric in the metric of H's second derivatives.
  const VectorXd scale = (set.weights.array() / (1 + equilibrium.array())).sqrt();
  jacobian = scale.asDiagonal() * jacobian * scale.cwiseInverse().asDiagonal();
  EXPECT_LT((jacobian - jacobian.transpose()).norm(), 1e-7);
  return Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>(jacobian, Eigen::EigenvaluesOnly)
      .eigenvalues();
}

TEST_P(Admissible, HasOneRelaxationTime) {
  std::mt19937_64 random(9);
  forEachSet([&](const VelocitySet& set) {
    VectorXd equilibrium(set.size());
    findEquilibrium(set, set.moments(randomPopulations(random, set, 1)), equilibrium);
    VectorXd expected = VectorXd::Constant(set.size(), -1);
    expected.tail(conservedCount(set)).setZero();
    EXPECT_LT((spectrum(set, GetParam(), equilibrium) - expected).norm(), 1e-7);
  });
}

TEST_P(Admissible, EntropicStepKeepsHAndPositivity) {
  std::mt19937_64 random(10);
  for (const int dimension : {2, 3}) {
    const VelocitySet set = hermiteSet(3, dimension);
    CollisionIntegral integral(set, GetParam());
    VectorXd change(set.size());
    lattice::Box box;
    box.dimension = dimension;
    box.tau = 0;
    box.collision = GetParam();
    for (int trial = 0; trial < 400; ++trial) {
      const double size = std::pow(10, 0.4 - trial % 40 / 5.0);
      const VectorXd h = randomPopulations(random, set, size);
      const double production = integral(h, change);
      VectorXd after = h;
      lattice::RowSlots slots{};
      for (int i = 0; i < set.size(); ++i) {
        slots[i] = &after[i];
      }
      double alpha = 0;
      lattice::collide(box, slots, 1, &alpha);
      after.reverseInPlace();
      ASSERT_LT((after - h - alpha * change).norm(), 1e-11 * size);
      ASSERT_GT(after.minCoeff(), -1);
      if (size < 1e-2) {
        ASSERT_NEAR(alpha, 2, 5 * size);
      }
      const double gain = (hFunction(set, after) - hFunction(set, h)) / -production;
      if (size > 1e-4) {  // below that, H itself is too noisy to judge by
        ASSERT_LT(gain, 1e-8);
        ASSERT_TRUE(gain > -1e-8 || after.minCoeff() < -1 + 1e-10) << gain;
      }
    }
  }
}

TEST(Shakhov, ConservesAndRelaxesTheHeatFluxMoreSlowly) {
  const VelocitySet set = hermiteSet(4, 3);
  CollisionIntegral integral(set, Collision::Shakhov);
  std::mt19937_64 random(11);
  VectorXd change(set.size());
  integral(randomPopulations(random, set, 1), change);
  EXPECT_LT(set.moments(change).norm(), 1e-14);

  const VectorXd flux =
      1e-9 * set.velocities.col(1).array() * (set.velocities.rowwise().squaredNorm().array() - 5);
  integral(flux, change);
  EXPECT_TRUE(change.isApprox(-2.0 / 3 * flux, 1e-7));
}

}  // namespace
}  // namespace elbm::test
