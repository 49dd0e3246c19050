// The lattice's accelerated steady state against its own plain steps, and flows that have none.
#include <gmock/gmock.h>

#include <cmath>

#include "support/Cases.h"
#include "support/Distance.h"
#include "support/Lattices.h"
#include "support/Masks.h"

namespace elbm::test {
namespace {

/// Plain steps from rest must end where the steady solve did, and need that many times its steps.
void expectWhatPlainStepsReach(Case request, Index plainSteps, Index gain) {
  const Solution steady = converged(request);
  request.run = Run::Steps;
  request.maximumSteps = plainSteps;
  EXPECT_LT(velocityDistance(steady, solve(request)), 2e-6);
  request.maximumSteps = gain * steady.outcome.steps;
  EXPECT_GT(velocityDistance(steady, solve(request)), 2e-6);
}

Case amongBalls(const Cell& cells, double knudsen, Ends ends) {
  Case request = slowChannel(Drive::Pressure, knudsen);
  request.ends = ends;
  request.pressureRatio = 1 + 0.3 * knudsen;
  const auto isSolid = [&](const Vector3& p) {
    const double z = cells[2] > 1 ? p[2] - 5 : 0;
    // Far enough apart that a steady run does not divide the cells between them.
    return std::hypot(p[0] - 6, p[1] - 4, z) < 3.7 || std::hypot(p[0] - 17, p[1] - 10, z) < 3.2;
  };
  return onVoxels(request, voxelsOf(cells, isSolid), Sides::Wall, 8);
}

TEST(Steady, AChannelWithInertiaIsThatOfPlainSteps) {
  for (const Ends ends : {Ends::Developed, Ends::Reservoir, Ends::Periodic}) {
    Case request = slowChannel(Drive::Pressure, 0.002, 13, 3);
    request.ends = ends;
    request.pressureRatio = 1.002;
    expectWhatPlainStepsReach(request, 30000, 100);
  }
}

TEST(Steady, APorousSampleIsThatOfPlainSteps) {
  for (const Ends ends : {Ends::Developed, Ends::Periodic}) {
    expectWhatPlainStepsReach(amongBalls({23, 15, 1}, 0.003, ends), 30000, 100);
  }
}

TEST(Steady, APorousSampleIn3DIsThatOfPlainSteps) {
  expectWhatPlainStepsReach(amongBalls({23, 13, 13}, 0.015, Ends::Periodic), 2500, 1);
}

// A 3D box is too thick for the direct solver, which gives the answer in 2D.
TEST(Steady, WindowMeansFindWhatTheDirectSolverDoes) {
  for (const Ends ends : {Ends::Developed, Ends::Reservoir, Ends::Periodic}) {
    Case request = slowChannel(Drive::Pressure, 0.001);
    request.ends = ends;
    const auto posts = [](const Vector3& p) {
      return std::abs(p[0] - 9) < 3 && std::abs(p[1] - 5) < 3;
    };
    const Solution flat =
        converged(onVoxels(request, voxelsOf({20, 14, 1}, posts), Sides::Periodic, 8));
    const Solution deep =
        converged(onVoxels(request, voxelsOf({20, 14, 8}, posts), Sides::Periodic, 8));
    EXPECT_LT(flat.outcome.steps, 10);
    EXPECT_GT(deep.outcome.steps, 100);
    EXPECT_LT(deep.outcome.steps, 1500);  // plain steps take over 20,000
    EXPECT_NEAR(flowRate(deep) / flowRate(flat), 1, 2e-6);
  }
}

TEST(Steady, EveryVectorTargetForeseesTheDriftAlike) {
  Case request = amongBalls({21, 13, 9}, 0.002, Ends::Developed);
  request.tolerance = 1e-2;
  const Solution widest = converged(request);
  forEachVectorTarget([&] {
    const Solution other = converged(request);
    EXPECT_EQ(other.outcome.steps, widest.outcome.steps);
    EXPECT_LT(velocityDistance(other, widest), 1e-5);
  });
}

TEST(Steady, TheWorkDoesNotGrowAsKnFalls) {
  for (const double knudsen : {1e-6, 1e-4, 0.01, 1.0, 100.0}) {
    Case request = slowChannel(Drive::Pressure, knudsen, 45, 2);
    request.pressureRatio = 1 + 1e-12;
    const Solution channel = converged(request);
    EXPECT_LE(channel.outcome.steps, 8) << knudsen;
    EXPECT_NEAR(flowRate(channel) / closedFormFlowRate(knudsen), 1, 1e-3) << knudsen;
    Case porous = amongBalls({23, 15, 1}, knudsen, Ends::Developed);
    porous.pressureRatio = request.pressureRatio;
    EXPECT_LE(converged(porous).outcome.steps, 8) << knudsen;
  }
}

TEST(Steady, FindsTheCavityOfGhiaAtReynolds1000) {
  constexpr double kKnudsen = 1e-4;  // Re = 2 U / (Kn v0)
  Case request = slowChannel(Drive::Wall, kKnudsen, 64);
  request.geometry.shape = Shape::Cavity;
  request.wallSpeed = 500 * kKnudsen * tabulatedGas(GasKind::Argon).thermalSpeed(293.15);
  const Solution solution = converged(request);
  EXPECT_LT(solution.outcome.steps, 100);
  // Ghia, Ghia and Shin, J. Comput. Phys. 48, 387 (1982).
  for (const auto& [y, u] : {std::pair(0.1719, -0.38289), {0.5, -0.06080}, {0.8516, 0.33304}}) {
    EXPECT_NEAR(velocityAt(solution, 0, 0.5, y) / request.wallSpeed, u, 0.03) << y;
  }
}

/// A row of cylinders between walls, symmetric about the axis. Its Reynolds number, on the diameter
/// and the greatest speed, is about 20 at Kn 0.006 and 110 at Kn 0.0015.
Case wake(double knudsen) {
  Case request = slowChannel(Drive::Pressure, knudsen);
  request.ends = Ends::Periodic;
  request.pressureRatio = 1.002;
  const auto isSolid = [](const Vector3& p) { return std::hypot(p[0] - 20, p[1] - 15) < 3.2; };
  return onVoxels(request, voxelsOf({80, 30, 1}, isSolid), Sides::Wall, 6);
}

TEST(Steady, AWakeThatShedsHasNoSteadyState) {
  const Solution solution = solve(wake(0.0015));
  EXPECT_FALSE(solution.outcome.converged);
  EXPECT_TRUE(solution.outcome.unsteady);
  EXPECT_LT(solution.outcome.steps, 200000);
  EXPECT_THAT(solution.warnings, testing::Contains(testing::HasSubstr("no steady state")));
}

TEST(Steady, ASlowerWakeProvesStable) {
  const Solution solution = converged(wake(0.006));
  EXPECT_GT(solution.outcome.steps, 1000);  // those of the test for stability
  EXPECT_NEAR(velocityAt(solution, 1, 0.5, 0.5) / velocityAt(solution, 0, 0.5, 0.5), 0, 1e-6);
}

}  // namespace
}  // namespace elbm::test
