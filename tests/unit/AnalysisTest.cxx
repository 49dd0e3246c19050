#include <gtest/gtest.h>

#include <Eigen/Eigenvalues>
#include <cmath>
#include <random>

#include "analysis/FlowRate.h"
#include "analysis/Knudsen.h"
#include "analysis/Reference.h"
#include "dsmc/sampling/Seed.h"
#include "support/Cases.h"
#include "support/Tensors.h"

namespace elbm::test {
namespace {

TEST(Reference, LinearisedBgkMatchesLoyalka) {
  // In Sharipov and Seleznev, J. Phys. Chem. Ref. Data 27, 657 (1998).
  for (const auto& [delta, q] : {std::pair(0.1, 2.0327),
                                 {0.5, 1.6018},
                                 {1, 1.5386},
                                 {2, 1.5948},
                                 {5, 1.9907},
                                 {10, 2.7686}}) {
    EXPECT_NEAR(linearisedBgkFlowRate(1 / delta, 1), q, 1.1e-4);
  }
}

TEST(Reference, LinearisedBgkMatchesASeparateProgramAtTheExtremes) {
  EXPECT_NEAR(linearisedBgkFlowRate(0.001, 1), 167.684, 1e-3);
  EXPECT_NEAR(linearisedBgkFlowRate(100, 1), 3.04965, 1e-5);
  EXPECT_NEAR(linearisedBgkFlowRate(0.01, 0.8), 18.1628, 1e-4);
  EXPECT_NEAR(linearisedBgkFlowRate(100, 0.8), 4.16951, 1e-5);
  EXPECT_NEAR(asymptoticFlowRate(0.01), linearisedBgkFlowRate(0.01, 1), 2e-3);
}

TEST(Gas, ArgonHasItsHandbookProperties) {
  const Gas argon = tabulatedGas(GasKind::Argon);
  EXPECT_NEAR(argon.gasConstant(), 208.13, 0.01);
  EXPECT_NEAR(argon.soundSpeed(293.15), 319, 0.5);
  EXPECT_NEAR(tabulatedGas(GasKind::Air).soundSpeed(293.15), 343.2, 0.2);
  for (int kind = 0; kind < static_cast<int>(GasKind::Custom); ++kind) {
    EXPECT_EQ(static_cast<int>(tabulatedGas(static_cast<GasKind>(kind)).kind), kind);
  }
}

TEST(FlowRate, SlipFlowOfHeliumInSiUnits) {
  Case request = slowChannel(Drive::Pressure, 1, 20);
  request.gas = GasKind::Helium;
  request.temperature = 400;
  request.conditions = Conditions::Pressures;
  request.inletPressure = 200100;
  request.outletPressure = 199900;
  request.geometry.height = 10e-6;
  request.geometry.length = 80e-6;
  const FlowRate rate = flowRateOf(converged(request).flow());

  const double mu = tabulatedGas(GasKind::Helium).viscosity(400);
  EXPECT_NEAR(mu / 24.31e-6, 1, 2e-3);  // a power law between the rows of data/gases.csv
  const double rt = 8.314462618 / 4.002602e-3 * 400;
  const double kn = mu * std::sqrt(2 * rt) / (2e5 * 10e-6);
  const double permeability = 1e-10 / 12 * 6 * kn * closedFormFlowRate(kn);
  EXPECT_NEAR(rate.permeability.value() / permeability, 1, 3e-3);
  EXPECT_NEAR(rate.massFlowRate / (2e5 / rt * permeability / mu * 200 / 80e-6 * 10e-6), 1, 3e-3);
  ASSERT_EQ(rate.sections.size(), 160);
  for (const Section& section : rate.sections) {
    EXPECT_NEAR(section.massFlowRate / rate.massFlowRate, 1, 1e-5);
    EXPECT_NEAR(section.pressure, 200100 - 200 * section.x / 80e-6, 0.05);
    EXPECT_NEAR(section.knudsen * section.pressure / (kn * 2e5), 1, 1e-9);
  }
}

TEST(Knudsen, CouetteFlowHasItsShearOverTheSpeedOfSound) {
  const Solution solution = converged(slowChannel(Drive::Wall, 0.02, 10));
  const double shear = 0.01 / (1 + std::sqrt(6.0) * 0.02);  // per height
  std::vector<Rarefaction> found(solution.grid.size());
  findRarefaction(solution.flow(), Ranks::alone(),
                  [&](Index cell, const Rarefaction& here) { found[cell] = here; });
  for (const Index cell : {0, 55, 99}) {
    const Rarefaction& here = found[cell];
    EXPECT_NEAR(here.meanFreePath, 0.02e-6, 1e-15);
    EXPECT_NEAR(here.local, 0.02, 1e-9);
    EXPECT_NEAR(here.gradient / (0.02 * shear / 318.9), 1, 1e-3);
  }
  EXPECT_EQ(regimeOf(9e-4), Regime::Continuum);
  EXPECT_EQ(regimeOf(0.02), Regime::Slip);
  EXPECT_EQ(regimeOf(0.1), Regime::Transition);
  EXPECT_EQ(regimeOf(11), Regime::FreeMolecular);
}

TEST(Seed, IsAlwaysPositiveDefiniteAndKeepsTheTemperature) {
  Solution solution = converged(slowChannel(Drive::Wall, 0.02, 2));
  const double pressure = solution.fields.pressure[0];
  const double rt = pressure / solution.fields.density[0];
  std::mt19937_64 random(6);
  int limited = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    Eigen::Matrix3d viscous = Eigen::Matrix3d::NullaryExpr(
        [&] { return std::normal_distribution<double>(0, (trial + 1) / 2000.0)(random); });
    viscous = (viscous + viscous.transpose()).eval() / 2;
    viscous.diagonal().array() -= viscous.trace() / 3;
    const Eigen::Matrix3d given = Eigen::Matrix3d::Identity() + viscous;
    std::copy_n(dsmc::tensorOf(given * pressure).begin(), 6,
                solution.fields.pressureTensor.begin());

    const dsmc::Seed seed = dsmc::seedAt(solution.flow(), 0);
    const Eigen::Matrix3d covariance = dsmc::matrixOf(seed.covariance.data()) / rt;
    const auto least = [](const Eigen::Matrix3d& matrix) {
      return Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>(matrix).eigenvalues()[0];
    };
    ASSERT_EQ(seed.limited, least(given) < dsmc::kLeastVariance);
    ASSERT_NEAR(least(covariance), std::max(least(given), dsmc::kLeastVariance), 1e-12);
    ASSERT_NEAR(covariance.trace(), 3, 1e-12);
    ASSERT_TRUE(seed.limited || covariance.isApprox(given, 1e-12));
    ASSERT_TRUE((covariance * dsmc::matrixOf(seed.precision.data()) * rt).isIdentity(1e-10));
    limited += seed.limited ? 1 : 0;
  }
  EXPECT_GT(limited, 200);
  EXPECT_LT(limited, 1800);
}

}  // namespace
}  // namespace elbm::test
