// ELBGK between plates, against the closed forms of the nine-velocity model.
#include <gtest/gtest.h>

#include <cmath>

#include "analysis/FlowRate.h"
#include "dsmc/sampling/Seed.h"
#include "support/Cases.h"

namespace elbm::test {
namespace {

double flowRateError(const Case& request) {
  return flowRate(request) / closedFormFlowRate(request.knudsen) - 1;
}

TEST(Channel, ForceDrivenFlowRate) {
  for (const double knudsen : {0.001, 0.003, 0.01, 0.1, 0.289, 1.0}) {
    EXPECT_NEAR(flowRateError(slowChannel(Drive::Force, knudsen)), 0, 6e-4) << knudsen;
  }
}

TEST(Channel, PressureDrivenFlowRate) {
  for (const double knudsen : {0.001, 0.01, 0.1}) {
    EXPECT_NEAR(flowRateError(slowChannel(Drive::Pressure, knudsen, 45, 30)), 0, 6e-4) << knudsen;
  }
}

TEST(Channel, FlowRateDoesNotDependOnTheMachNumberOrTheDirection) {
  for (const Drive drive : {Drive::Force, Drive::Pressure}) {
    Case request = slowChannel(drive, 0.01, 15, 8);
    const double reference = flowRate(request);
    for (const double ratio : {1 + 1e-4, 1 + 1e-10, 1 + 1e-14, 1 - 1e-6}) {
      request.pressureRatio = ratio;
      EXPECT_NEAR(flowRate(request) / reference, 1, 3e-6) << ratio - 1;
    }
  }
}

TEST(Channel, ErrorsFallAtSecondOrder) {
  for (const Drive drive : {Drive::Force, Drive::Pressure}) {
    for (const Ends ends : {Ends::Developed, Ends::Periodic}) {
      std::array<double, 3> errors{};
      for (int level = 0; level < 3; ++level) {
        Case request = slowChannel(drive, 0.05, 10 << level, 3);
        request.ends = ends;
        request.tolerance = 1e-8;
        errors[level] = flowRateError(request);
      }
      EXPECT_NEAR(std::log2(errors[0] / errors[1]), 2, 0.02);
      EXPECT_NEAR(std::log2(errors[1] / errors[2]), 2, 0.02);
    }
  }
}

TEST(Channel, PlainStepsFromRestReachTheSteadyState) {
  for (const Ends ends : {Ends::Developed, Ends::Reservoir, Ends::Periodic}) {
    for (const WallScheme scheme : {WallScheme::Halfway, WallScheme::OnNode}) {
      Case request = slowChannel(Drive::Pressure, 0.01, 12, 5);
      request.pressureRatio = 1.02;
      request.ends = ends;
      request.wallScheme = scheme;
      const double steady = flowRate(request);
      request.run = Run::Steps;
      request.maximumSteps = 20001;
      const Solution stepped = solve(request);
      EXPECT_EQ(stepped.outcome.steps, 20001);
      EXPECT_NEAR(flowRate(stepped) / steady, 1, 2e-6);
    }
  }
}

TEST(Channel, AForceAcceleratesGasBetweenMirrorsFreely) {
  Case request = slowChannel(Drive::Force, 0.05, 8);
  request.accommodation = 0;
  request.run = Run::Steps;
  request.maximumSteps = 37;
  const Solution solution = solve(request);
  const auto& setup = solution.setup;
  const double time = 37 * (1e-6 / 8) / std::sqrt(3 * setup.gas.gasConstant() * 293.15);
  const double speed = setup.pressureDrop / 1e-6 / setup.meanDensity() * time;
  EXPECT_NEAR(velocityAt(solution, 0, 0.3, 0.1) / speed, 1, 1e-12);
}

TEST(Channel, AccommodationAndThePapersUnitMapScaleTheSlip) {
  for (const Drive drive : {Drive::Force, Drive::Pressure}) {
    Case request = slowChannel(drive, 0.1, 45, 2);
    request.accommodation = 0.6;
    EXPECT_NEAR(flowRate(request), 1 / 0.6 + std::sqrt(1.5) * 1.4 / 0.6 + 0.2, 1e-3);
    request.accommodation = 1;
    request.unitMap = UnitMap::Adiabatic;
    EXPECT_NEAR(flowRate(request), 1 / 0.6 + std::sqrt(2.5) + 1 / 3.0, 1e-3);
  }
}

TEST(Channel, ThePapersWallMatchesASeparateProgram) {
  for (const auto& [knudsen, q] :
       {std::pair(0.001, 158.94), {0.01, 17.999}, {0.1, 3.2158}, {1, 3.4312}}) {
    Case request = slowChannel(Drive::Force, knudsen, 44);  // 45 points
    request.wallScheme = WallScheme::OnNode;
    EXPECT_NEAR(flowRate(request) / q, 1, 5e-5);
  }
}

TEST(Channel, PressureRatioOfTwo) {
  Case request = slowChannel(Drive::Pressure, 0.05, 21, 30);
  request.pressureRatio = 2;
  const Solution solution = converged(request);
  const FlowRate rate = flowRateOf(solution.flow());
  // The integral of Q over the relative pressure p, with Kn = 0.05 / p.
  const auto integral = [](double p) {
    return p * p / 0.6 + std::sqrt(1.5) * p + 0.1 * std::log(p);
  };
  const double whole = integral(4.0 / 3) - integral(2.0 / 3);
  EXPECT_NEAR(rate.reduced.value() / (whole * 1.5), 1, 0.01);
  for (const Section& section : rate.sections) {
    const double p = section.pressure / solution.setup.meanPressure;
    EXPECT_NEAR((integral(4.0 / 3) - integral(p)) / whole, section.x / 30e-6, 3e-3);
    EXPECT_NEAR(section.massFlowRate / rate.massFlowRate, 1, 1e-4);
  }
  EXPECT_GT(rate.sections[315].pressure / solution.setup.meanPressure, 1.035);
}

TEST(Couette, StressAndSlip) {
  for (const double knudsen : {0.001, 0.01, 0.1, 1.0}) {
    for (const double accommodation : {1.0, 0.7}) {
      Case request = slowChannel(Drive::Wall, knudsen);
      request.accommodation = accommodation;
      request.wallSpeed = accommodation == 1 ? 0.03 : 1e-9;
      const Solution solution = converged(request);
      const double slip = std::sqrt(1.5) * knudsen * (2 - accommodation) / accommodation;
      const double stress = -22.3e-6 * request.wallSpeed / 1e-6 / (1 + 2 * slip);
      for (Index cell = 0; cell < solution.grid.size(); cell += 44) {
        EXPECT_NEAR(solution.fields.pressureTensor[6 * cell + XY] / stress, 1, 1e-5);
      }
      EXPECT_NEAR(velocityAt(solution, 0, 0.5, 0) / request.wallSpeed, slip / (1 + 2 * slip), 1e-5);
    }
  }
}

TEST(Couette, SeedCarriesTheStressTheTemperatureAndTheDensity) {
  for (const double knudsen : {0.005, 0.05}) {
    for (const UnitMap map : {UnitMap::Isothermal, UnitMap::Adiabatic}) {
      Case request = slowChannel(Drive::Wall, knudsen);
      request.wallSpeed = 50;
      request.unitMap = map;
      const Solution solution = converged(request);
      const Index cell = solution.grid.index({3, 22, 0});
      const dsmc::Seed seed = dsmc::seedAt(solution.flow(), cell);
      const double shear =
          (velocityAt(solution, 0, 0.5, 0.55) - velocityAt(solution, 0, 0.5, 0.45)) / 0.1e-6;
      const double mass = 39.948e-3 / 6.02214076e23;
      const double trace = seed.covariance[XX] + seed.covariance[YY] + seed.covariance[ZZ];
      EXPECT_NEAR(seed.numberDensity * mass * seed.covariance[XY] / (-22.3e-6 * shear), 1, 1e-3);
      EXPECT_NEAR(trace * mass / (3 * 1.380649e-23), 293.15, 1e-9);
      EXPECT_NEAR(seed.numberDensity * 1.380649e-23 * 293.15 / solution.fields.pressure[cell], 1,
                  1e-12);
      EXPECT_FALSE(seed.limited);
    }
  }
}

}  // namespace
}  // namespace elbm::test
