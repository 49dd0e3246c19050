// Both engines on the user's own geometry.
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "analysis/FlowRate.h"
#include "analysis/Reference.h"
#include "support/Cases.h"
#include "support/Masks.h"

namespace elbm::test {
namespace {

double permeability(const Solution& solution) {
  return flowRateOf(solution.flow()).permeability.value();
}

/// The greatest relative difference of a section's flow from the mean.
double spread(const Solution& solution) {
  const FlowRate rate = flowRateOf(solution.flow());
  double worst = 0;
  for (const Section& section : rate.sections) {
    worst = std::max(worst, std::abs(section.massFlowRate / rate.massFlowRate - 1));
  }
  return worst;
}

/// Withholds that every section is the same, so that the whole length is solved.
Case solvedWhole(Case request) {
  auto pores = std::make_shared<Pores>(*request.geometry.pores);
  pores->extruded = false;
  request.geometry.pores = pores;
  return request;
}

Case periodic(Model model, double knudsen) {
  Case request = slowChannel(model, Drive::Pressure, knudsen);
  request.ends = Ends::Periodic;
  request.tolerance = 1e-5;
  return request;
}

Voxels disc(Index side, double radius) {
  return voxelsOf({side, side, 1}, [=](const Vector3& p) {
    return std::hypot(p[0] - side / 2.0, p[1] - side / 2.0) < radius;
  });
}

class BothEngines : public testing::TestWithParam<Model> {};
INSTANTIATE_TEST_SUITE_P(Voxels, BothEngines, testing::Values(Model::ELBGK, Model::Kinetic),
                         [](const auto& test) { return std::string(nameOf(test.param)); });

TEST_P(BothEngines, AMaskOfAChannelIsTheChannel) {
  for (const auto& [drive, ends] : {std::pair(Drive::Pressure, Ends::Developed),
                                    {Drive::Pressure, Ends::Periodic},
                                    {Drive::Pressure, Ends::Reservoir},
                                    {Drive::Force, Ends::Periodic},
                                    {Drive::Wall, Ends::Periodic}}) {
    for (const double knudsen : {0.05, 2.0}) {
      Case request = slowChannel(GetParam(), drive, knudsen);
      request.geometry = {Shape::Channel, 12 * kPixel, 30 * kPixel, 0,
                          12};  // fewer would be divided
      request.ends = ends;
      request.accommodation = 0.8;
      const auto massFlow = [](const Case& c) {
        return flowRateOf(converged(c).flow()).massFlowRate;
      };
      const double channel = massFlow(request);
      const Case masked = onVoxels(
          request, voxelsOf({30, 16, 1}, [](const Vector3& p) { return p[1] < 1 || p[1] > 13; }),
          Sides::Wall, 12);
      EXPECT_NEAR(massFlow(masked) / channel, 1, 1e-5);
      // The kinetic engine resolves the Knudsen layers further in a section.
      EXPECT_NEAR(massFlow(solvedWhole(masked)) / channel, 1,
                  GetParam() == Model::ELBGK ? 1e-5 : 2e-3);
    }
  }
}

TEST_P(BothEngines, DevelopedEndsLetAFlowWithInertiaPassUndisturbed) {
  Case request = slowChannel(GetParam(), Drive::Pressure, 0.005);
  request.pressureRatio = 1.003;  // Re is about 8
  const Solution solution = converged(solvedWhole(onVoxels(
      request, voxelsOf({48, 16, 1}, [](const Vector3&) { return false; }), Sides::Wall, 16)));
  for (const double x : {0.02, 0.98}) {
    EXPECT_NEAR(velocityAt(solution, 0, x, 0.5) / velocityAt(solution, 0, 0.5, 0.5), 1, 0.005);
  }
}

TEST_P(BothEngines, SymmetricPeriodicAndThreeDimensionalSidesAgree) {
  Case request = periodic(GetParam(), 0.05);
  request.accommodation = 0.7;
  const auto block = [](const Vector3& p) {
    return std::abs(p[0] - 5) < 2 && std::abs(p[1] - 6) < 2;
  };
  const double whole =
      permeability(converged(onVoxels(request, voxelsOf({10, 12, 1}, block), Sides::Periodic, 12)));
  const auto expectSame = [&](const Voxels& voxels, Sides sides) {
    EXPECT_NEAR(permeability(converged(onVoxels(request, voxels, sides, 12))) / whole, 1, 1e-4);
  };
  expectSame(voxelsOf({10, 6, 1}, block), Sides::Symmetry);
  expectSame(voxelsOf({10, 12, 1},
                      [&](const Vector3& p) {
                        return block({std::fmod(p[0] + 4, 10), std::fmod(p[1] + 5, 12), 0});
                      }),
             Sides::Periodic);
  expectSame(voxelsOf({10, 6, 2}, block), Sides::Symmetry);
}

TEST_P(BothEngines, GasMovesWithAnObstacleThatIsCarriedAlong) {
  Voxels voxels = disc(14, 4.3);
  for (Index cell = 0; cell < voxels.grid.size(); ++cell) {
    voxels.wallVelocity.insert(voxels.wallVelocity.end(), {0.02, -0.01, 0});
  }
  const Solution solution =
      converged(onVoxels(slowChannel(GetParam(), Drive::Wall, 0.05), voxels, Sides::Periodic, 14));
  for (Index cell = 0; cell < voxels.grid.size(); ++cell) {
    ASSERT_NEAR(solution.fields.velocity[3 * cell], 0.02, 2e-5);
    ASSERT_NEAR(solution.fields.velocity[3 * cell + 1], -0.01, 2e-5);
  }
}

TEST_P(BothEngines, ARotatingCylinderDrivesCouettesFlow) {
  constexpr double kInner = 18;
  constexpr double kOuter = 46;
  const auto radius = [](double x, double y) { return std::hypot(x - 48, y - 48); };
  Voxels voxels = voxelsOf({96, 96, 1}, [&](const Vector3& p) {
    return radius(p[0], p[1]) < kInner || radius(p[0], p[1]) > kOuter;
  });
  for (Index index = 0; index < voxels.grid.size(); ++index) {
    const Cell c = voxels.grid.cell(index);
    const double r = radius(c[0] + 0.5, c[1] + 0.5);
    // The lattice takes a cell's velocity for its surface's. The kinetic engine extrapolates to it.
    const double turn = r >= kInner ? 0 : GetParam() == Model::ELBGK ? 1e-3 * kInner / r : 1e-3;
    voxels.wallVelocity.insert(voxels.wallVelocity.end(),
                               {-turn * (c[1] - 47.5), turn * (c[0] - 47.5), 0});
  }
  Case request = slowChannel(GetParam(), Drive::Wall, 0.01);
  request.tolerance = 1e-4;
  const Solution solution = converged(onVoxels(request, voxels, Sides::Wall, 28));
  // u = A r + B / r, with a slip length of about a free path at both walls.
  const double slip = 0.01 * 28;
  const double outer = (1 - 2 * slip / kOuter) / (kOuter * kOuter);
  const double exact =
      1e-3 * (1.0 / 28 - 28 * outer) / ((1 + 2 * slip / kInner) / (kInner * kInner) - outer);
  EXPECT_NEAR(velocityAt(solution, 1, 38.0 / 48, 0.5) / exact, 1,
              GetParam() == Model::ELBGK ? 0.05 : 0.01);
  std::cout << "Speed over Couette's: " << velocityAt(solution, 1, 38.0 / 48, 0.5) / exact << '\n';
}

TEST_P(BothEngines, RandomMasksKeepTheirMassInTime) {
  std::mt19937_64 random(12);
  for (int trial = 0; trial < 18; ++trial) {
    Case request = slowChannel(GetParam(), Drive::Force, 0.2);
    request.pressureRatio = 1.01;
    request.accommodation = trial % 4 == 0 ? 1 : 0.5;
    request.run = Run::Steps;
    request.maximumSteps = GetParam() == Model::ELBGK ? 201 : 4;
    // The first line of cells is open, and the survey fills the pockets.
    const Voxels voxels =
        voxelsOf(trial % 2 == 0 ? Cell{9, 8, 1} : Cell{5, 4, 3},
                 [&](const Vector3& p) { return p[1] + p[2] > 1 && random() % 3 == 0; });
    const Solution solution = solve(onVoxels(request, voxels, static_cast<Sides>(trial % 3), 4));
    double surplus = 0;
    for (const double density : solution.fields.density) {
      surplus += density / solution.setup.meanDensity() - 1;
    }
    EXPECT_NEAR(surplus, 0, 1e-11) << "trial " << trial;
    EXPECT_GT(flowRateOf(solution.flow()).massFlowRate, 0);
  }
}

TEST_P(BothEngines, NoGasPassesBetweenCellsThatTouchAtACorner) {
  // A diagonal of single cells, which the survey would call a closed path.
  Case request = slowChannel(GetParam(), Drive::Pressure, 0.2);
  request.ends = Ends::Reservoir;
  request.pressureRatio = 1.1;
  request =
      onVoxels(request, voxelsOf({10, 6, 1}, [](const Vector3&) { return false; }), Sides::Wall, 6);
  const double open = flowRateOf(converged(request).flow()).massFlowRate;
  request.geometry.pores = std::make_shared<Pores>(
      Pores{voxelsOf({10, 6, 1}, [](const Vector3& p) { return p[0] == p[1] + 2; }),
            6 * kPixel,
            false,
            {}});
  EXPECT_NEAR(flowRateOf(solve(request).flow()).massFlowRate / open, 0, 1e-5);
}

/// The error of Q in a channel about that many cells wide that rises one cell in `run`.
double tiltError(Model model, double knudsen, Index run, double width, double straight) {
  const double cosine = run / std::hypot(run, 1.0);
  const double rows = std::round(width / cosine);
  const Index period = static_cast<Index>(rows) + 6;
  const Voxels voxels = voxelsOf({period * run, period, 1}, [&](const Vector3& p) {
    return std::fmod(p[1] - p[0] / run + period + 1e-3, period) > rows;
  });
  Case request = slowChannel(model, Drive::Force, knudsen);
  request.tolerance = 1e-4;
  const Solution solution = converged(onVoxels(request, voxels, Sides::Periodic, rows * cosine));
  EXPECT_LT(spread(solution), model == Model::Kinetic ? 1e-4 : 2e-3);
  // Along the channel the force is less by the cosine, and a section along y is wider by it.
  const double error = flowRate(solution) / (straight * cosine * cosine) - 1;
  std::cout << "1 in " << run << " at Kn " << knudsen << ": " << error << ", spread "
            << spread(solution) << '\n';
  return error;
}

TEST(Voxels, ATiltedChannelCarriesTheStraightOnesFlow) {
  for (const double knudsen : {0.01, 0.1, 1.0}) {
    for (const Index run : {1, 3}) {
      EXPECT_NEAR(tiltError(Model::Automatic, knudsen, run, 30, linearisedBgkFlowRate(knudsen, 1)),
                  0, 0.03);
    }
  }
  EXPECT_NEAR(tiltError(Model::ELBGK, 0.01, 2, 45, closedFormFlowRate(0.01)), 0, 0.03);
}

TEST(Voxels, ATube) {
  const Voxels voxels =
      voxelsOf({4, 34, 34}, [](const Vector3& p) { return std::hypot(p[1] - 17, p[2] - 17) > 16; });
  for (const auto& [knudsen, q] : {std::pair(0.5, 0.7379), {0.05, 1.7875}}) {  // Sharipov
    const Case request =
        slowChannel(Model::Automatic, Drive::Pressure, knudsen, Collision::Shakhov);
    EXPECT_NEAR(flowRate(onVoxels(request, voxels, Sides::Wall, 32)) / q, 1, 0.015);
  }
}

TEST_P(BothEngines, CylinderArraysOfSanganiAndAcrivos) {
  // Int. J. Multiphase Flow 8, 193 (1982). The lattice's plain steps need more cells.
  const Index side = GetParam() == Model::ELBGK ? 96 : 64;
  for (const auto& [share, drag] : {std::pair(0.1, 24.83), {0.3, 102.90}}) {
    Case request = periodic(GetParam(), 1e-3);
    request.tolerance = 1e-3;
    const Solution solution = converged(
        onVoxels(request, disc(side, side * std::sqrt(share / M_PI)), Sides::Periodic, side));
    const double ratio = permeability(solution) * drag / std::pow(side * kPixel, 2);
    EXPECT_NEAR(ratio, 1, 0.03);
    std::cout << "Permeability over theirs: " << ratio << '\n';
  }
}

TEST(Voxels, SierpinskiCarpetOfHo) {
  // Ho et al., Comput. Phys. Commun. 234, 14 (2019), with their coarse velocity set.
  for (const auto& [knudsen, reference] : {std::pair(0.1128, 2.246e-3), {0.01128, 3.455e-4}}) {
    Case request = periodic(Model::Kinetic, knudsen);
    request.velocities = 4;
    const Solution solution = converged(onVoxels(request, carpet(540), Sides::Symmetry, 540));
    EXPECT_NEAR(permeability(solution) / std::pow(540 * kPixel, 2) / reference, 1, 0.05);
    EXPECT_LT(spread(solution), 1e-4);
  }
}

TEST(Voxels, WallTemperaturesFromAnArrayDriveCreep) {
  Case request = slowChannel(Model::Automatic, Drive::ThermalCreep, 0.3);
  request.geometry = {Shape::Channel, 8 * kPixel, 24 * kPixel, 0, 8};
  request.ends = Ends::Reservoir;
  request.temperatureDifference = 10;
  Voxels voxels = voxelsOf({24, 10, 1}, [](const Vector3& p) { return std::abs(p[1] - 5) > 4; });
  for (Index cell = 0; cell < voxels.grid.size(); ++cell) {
    voxels.wallTemperature.push_back(288.15 + 10.0 * (cell % 24) / 23);
  }
  const Solution pump = converged(onVoxels(request, voxels, Sides::Wall, 8));
  EXPECT_NEAR(
      flowRateOf(pump.flow()).massFlowRate / flowRateOf(converged(request).flow()).massFlowRate, 1,
      0.03);
  EXPECT_DOUBLE_EQ(pump.fields.temperature[0], voxels.wallTemperature[0]);
}

}  // namespace
}  // namespace elbm::test
