// The paper's other models and collisions, between walls.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "analysis/FlowRate.h"
#include "analysis/Reference.h"
#include "dsmc/sampling/Seed.h"
#include "support/Cases.h"
#include "support/Table.h"

namespace elbm::test {
namespace {

constexpr double kViscosity = 22.3e-6;
constexpr double kHeatCapacity = 2.5 * 208.132;  // of argon at constant pressure

double conductivity(Collision collision) {
  return kViscosity * kHeatCapacity * (collision == Collision::Shakhov ? 1.5 : 1);
}

class EveryCollision : public testing::TestWithParam<Collision> {};
INSTANTIATE_TEST_SUITE_P(Thermal, EveryCollision,
                         testing::Values(Collision::BGK, Collision::QuasiChemical,
                                         Collision::Gradient, Collision::Shakhov),
                         [](const auto& test) { return std::string(nameOf(test.param)); });

void expectConduction(Model model, Collision collision, double difference) {
  Case request = slowChannel(model, Drive::HeatTransfer, 0.001, collision);
  request.temperatureDifference = difference;
  const Solution solution = converged(request);
  const Fields& fields = solution.fields;
  // The conductivity grows as the viscosity does, and its integral over T is linear in y.
  const auto potential = [&](double t) {
    const auto relative = [&](double share) {
      return solution.setup.gas.viscosity(293.15 + share * (t - 293.15)) / kViscosity;
    };
    return (t - 293.15) * (relative(0) + 4 * relative(0.5) + relative(1)) / 6;
  };
  const double cold = potential(293.15 - difference / 2);
  const double span = potential(293.15 + difference / 2) - cold;
  double worst = 0;
  for (Index y = 0; y < 45; ++y) {
    const Index cell = solution.grid.index({0, y, 0});
    worst = std::max(
        {worst, std::abs((potential(fields.temperature[cell]) - cold) / span - (y + 0.5) / 45),
         std::abs(fields.heatFlux[3 * cell + 1] / (-conductivity(collision) * span / 1e-6) - 1)});
    const dsmc::SymmetricTensor seed = dsmc::seedAt(solution.flow(), cell).covariance;
    ASSERT_NEAR((seed[XX] + seed[YY] + seed[ZZ]) / (3 * 208.132 * fields.temperature[cell]), 1,
                1e-5);
  }
  EXPECT_LT(worst, 0.01);
  std::cout << "Largest error of profile and flux: " << worst << '\n';
}

TEST_P(EveryCollision, ConductsAsAContinuum) { expectConduction(Model::Thermal, GetParam(), 10); }

TEST(Kinetic, ConductsAsAContinuumAcrossALargeDifference) {
  expectConduction(Model::Kinetic, Collision::Shakhov, 200);
}

TEST_P(EveryCollision, ShearHeatsAsInAContinuum) {
  Case request = slowChannel(Model::Thermal, Drive::Wall, 0.001, GetParam());
  request.wallSpeed = 40;
  const Solution solution = converged(request);
  const double peak = kViscosity * 40 * 40 / (8 * conductivity(GetParam()));
  double worst = 0;
  for (Index y = 0; y < 45; ++y) {
    const double share = (y + 0.5) / 45;
    const double rise = solution.fields.temperature[solution.grid.index({0, y, 0})] - 293.15;
    worst = std::max(worst, std::abs(rise / peak - 4 * share * (1 - share)));
  }
  EXPECT_LT(worst, 0.015);
  std::cout << "Largest error, over the peak: " << worst << '\n';
  EXPECT_NEAR(solution.fields.pressureTensor[XY] / (-kViscosity * 40 / 1e-6), 1, 0.005);
}

TEST_P(EveryCollision, AClosedBoxAtOneTemperatureStaysAtRest) {
  for (const auto run : {Run::Steady, Run::Steps}) {
    Case request = slowChannel(Model::Thermal, Drive::HeatTransfer, 0.05, GetParam());
    request.geometry = {Shape::Cavity, 1e-6, 1.5e-6, 0, 4};
    request.temperatureDifference = 0;
    request.accommodation = 0.7;
    request.run = run;
    request.maximumSteps = 50;
    const Fields fields = solve(request).fields;
    EXPECT_EQ(fields.velocity, std::vector<double>(72, 0));
    EXPECT_EQ(fields.temperature, std::vector<double>(24, 293.15));
  }
}

TEST_P(EveryCollision, TimeStepsEndWhereTheSweepsDo) {
  for (const Drive drive : {Drive::Wall, Drive::ThermalCreep, Drive::Pressure}) {
    Case request = slowChannel(Model::Thermal, drive, 0.4, GetParam());
    request.geometry = {drive == Drive::Pressure ? Shape::Channel : Shape::Cavity, 1e-6, 1e-6, 0,
                        3};
    request.ends = Ends::Reservoir;
    request.accommodation = 0.8;
    request.wallSpeed = 60;
    request.temperatureDifference = 30;
    request.pressureRatio = 1.2;
    const Fields steady = converged(request).fields;
    request.run = Run::Steps;
    request.maximumSteps = 900;
    const Fields stepped = solve(request).fields;
    for (std::size_t cell = 0; cell < steady.density.size(); ++cell) {
      EXPECT_NEAR(stepped.density[cell] / steady.density[cell], 1, 2e-5);
      EXPECT_NEAR(stepped.temperature[cell], steady.temperature[cell], 0.02);
      EXPECT_NEAR(stepped.velocity[3 * cell], steady.velocity[3 * cell], 3e-3);
    }
  }
}

TEST(Thermal, ChannelFlowIsThatOfFourVelocities) {
  for (const std::vector<double>& row : readTable("channel.csv")) {
    for (const Collision collision :
         {Collision::BGK, Collision::QuasiChemical, Collision::Gradient}) {
      for (const Drive drive : {Drive::Force, Drive::Pressure}) {
        EXPECT_NEAR(flowRate(slowChannel(Model::Thermal, drive, row[0], collision)) / row[3], 1,
                    5e-4);
      }
    }
    EXPECT_NEAR(modelError(Model::Thermal, row[0], 1, UnitMap::Isothermal), row[3] / row[1] - 1,
                2e-5);
  }
}

TEST(Thermal, CreepRunsFromColdToHot) {
  for (const Ends ends : {Ends::Developed, Ends::Reservoir}) {
    for (const double difference : {5.0, -5.0}) {
      Case request = slowChannel(Model::Thermal, Drive::ThermalCreep, 0.05);
      request.geometry = {Shape::Channel, 1e-6, 20e-6, 0, 10};
      request.ends = ends;
      request.temperatureDifference = difference;
      const FlowRate rate = flowRateOf(converged(request).flow());
      EXPECT_GT(rate.massFlowRate * difference, 0);
      EXPECT_NEAR(rate.sections.back().temperature - rate.sections[0].temperature, difference, 0.2);
      EXPECT_NEAR(rate.reduced.value() / (0.75 * 0.05), 1, 0.25);  // Maxwell's creep
    }
  }
}

TEST(Thermal, CouetteFlowStartsUpAsStokesFound) {
  Case request = slowChannel(Model::Thermal, Drive::Wall, 0.004);
  request.geometry.resolution = 20;
  request.run = Run::Steps;
  for (const Model model : {Model::Thermal, Model::ELBGK}) {
    request.model = model;
    request.maximumSteps = model == Model::Thermal ? 3000 : 200;
    const Solution solution = solve(request);
    const double depth =
        2 * std::sqrt(kViscosity / solution.setup.meanDensity() * solution.outcome.time);
    EXPECT_NEAR(velocityAt(solution, 0, 0.5, 0.825) / request.wallSpeed,
                std::erfc((0.175 + 0.004) * 1e-6 / depth), 0.005);
  }
}

TEST(Diffusion, CarriesFicksFlux) {
  for (const Ends ends : {Ends::Developed, Ends::Reservoir}) {
    Case request = slowChannel(Model::Diffusion, Drive::Pressure, 0.002);
    request.geometry = {Shape::Channel, 1e-6, 3e-6, 0, 10};
    request.ends = ends;
    const Solution solution = converged(request);
    EXPECT_NEAR(flowRate(solution) / 0.002, 1, 0.01);  // a coefficient of mu/rho makes Q = Kn
    EXPECT_TRUE(solution.fields.heatFlux.empty());
  }
}

TEST(LatticeCollisions, GiveTheChannelFlowOfBgk) {
  for (const Collision collision : {Collision::QuasiChemical, Collision::Gradient}) {
    for (const Drive drive : {Drive::Force, Drive::Pressure}) {
      Case request = slowChannel(drive, 0.05, 8, 2);
      request.geometry.shape = drive == Drive::Force ? Shape::Duct : Shape::Channel;
      request.pressureRatio = 1.003;
      const double bgk = flowRate(request);
      request.collision = collision;
      EXPECT_NEAR(flowRate(request) / bgk, 1, 2e-4);
    }
  }
}

}  // namespace
}  // namespace elbm::test
