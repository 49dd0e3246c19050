// The lattice engine split over ranks, stored and resumed.
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "Engines.h"
#include "Forecast.h"
#include "support/Cases.h"
#include "support/HeapProbe.h"
#include "support/Masks.h"
#include "support/NamedCases.h"
#include "support/SplitRuns.h"

namespace elbm::test {
namespace {

Case shaped(Shape shape, Drive drive, Ends ends, int resolution, double heights) {
  Case request = slowChannel(drive, 0.02, resolution, heights);
  request.geometry.shape = shape;
  request.geometry.width = 1e-6 * (shape == Shape::Duct ? 19.0 / resolution : 1);
  request.ends = ends;
  request.pressureRatio = 1.02;
  request.wallSpeed = 30;
  request.accommodation = 0.8;
  return request;
}

Case onNodes(Case request) {
  request.wallScheme = WallScheme::OnNode;
  return request;
}

/// Balls at seeded places, some of them across the box's faces.
Case porous(const Cell& cells, Drive drive, Ends ends, Sides sides, int seed = 1) {
  std::mt19937_64 random(seed);
  std::vector<Vector3> centres(cells[0] * cells[1] * cells[2] / (cells[2] > 1 ? 900 : 170));
  for (Vector3& centre : centres) {
    for (int a = 0; a < 3; ++a) {
      centre[a] = cells[a] == 1 ? 0.5 : static_cast<double>(random() % (10 * cells[a])) / 10;
    }
  }
  const auto isSolid = [&](const Vector3& p) {
    return std::any_of(centres.begin(), centres.end(), [&](const Vector3& c) {
      const auto gap = [&](int a) { return std::remainder(p[a] - c[a], cells[a]); };
      return std::hypot(gap(0), gap(1), gap(2)) < 3.6;
    });
  };
  Case request = shaped(Shape::Input, drive, ends, 8, 1);
  request.knudsen = cells[2] > 1 ? 0.03 : request.knudsen;
  request.pressureRatio = 1 + 1e-4 * static_cast<double>(cells[0]);
  return onVoxels(request, voxelsOf(cells, isSolid), sides, 8);
}

/// All its gas lies in the first rank's layers.
Case lopsided() {
  const auto isSolid = [](const Vector3& p) { return p[1] > 7 + std::sin(p[0]); };
  return onVoxels(shaped(Shape::Input, Drive::Pressure, Ends::Reservoir, 8, 1),
                  voxelsOf({13, 61, 1}, isSolid), Sides::Wall, 8);
}

const NamedCases kCases = {
    {"Developed", [] { return shaped(Shape::Channel, Drive::Pressure, Ends::Developed, 13, 3); }},
    {"Periodic", [] { return shaped(Shape::Channel, Drive::Pressure, Ends::Periodic, 13, 3); }},
    {"Reservoir",
     [] { return onNodes(shaped(Shape::Channel, Drive::Pressure, Ends::Reservoir, 13, 3)); }},
    {"Couette", [] { return shaped(Shape::Channel, Drive::Wall, Ends::Periodic, 101, 8 / 101.0); }},
    {"Cavity", [] { return shaped(Shape::Cavity, Drive::Wall, Ends::Developed, 131, 11 / 131.0); }},
    {"CavityOnNodes",
     [] { return onNodes(shaped(Shape::Cavity, Drive::Wall, Ends::Developed, 11, 1)); }},
    {"Duct", [] { return shaped(Shape::Duct, Drive::Pressure, Ends::Periodic, 5, 1); }},
    {"DuctSection", [] { return shaped(Shape::Duct, Drive::Force, Ends::Periodic, 7, 1); }},
    {"PorousDeveloped",
     [] {
       return porous({47, 71, 1}, Drive::Pressure, Ends::Developed, Sides::Symmetry);
     }},
    {"PorousPeriodic",
     [] {
       return porous({73, 67, 1}, Drive::Pressure, Ends::Periodic, Sides::Periodic);
     }},
    {"PorousLong",
     [] {
       return porous({83, 23, 1}, Drive::Pressure, Ends::Developed, Sides::Wall, 2);
     }},
    {"PorousIn3D",
     [] {
       return porous({9, 8, 53}, Drive::Force, Ends::Periodic, Sides::Periodic);
     }},
    {"PorousEndsIn3D",
     [] {
       return porous({37, 9, 9}, Drive::Pressure, Ends::Developed, Sides::Symmetry);
     }},
    {"Lopsided", lopsided}};

using LatticeOnRanks = OnNamedCase;
INSTANTIATE_TEST_SUITE_P(Cases, LatticeOnRanks, testing::ValuesIn(kCases), OnNamedCase::name);

TEST_P(LatticeOnRanks, StepsAreTheSameBitForBit) {
  for (const Precision precision : {Precision::Double, Precision::Single}) {
    const auto steps = [&](Index count) {
      Case request = stepped(count);
      request.precision = precision;
      return request;
    };
    const Gathered alone = runSplit(steps(41), 1);
    for (const int count : {2, 3}) {
      EXPECT_TRUE(runSplit(steps(41), count).state == alone.state) << count;
    }
    // Stored on two ranks, and resumed on three.
    const Gathered resumed = runSplit(steps(41), 3, runSplit(steps(16), 2).state);
    EXPECT_TRUE(resumed.state == alone.state);
    expectNear(resumed, alone, 1e-14);
  }
}

TEST_P(LatticeOnRanks, SinglePrecisionFollowsDouble) {
  Case request = stepped(41);
  const Gathered exact = runSplit(request, 1);
  request.precision = Precision::Single;
  const Gathered rounded = runSplit(request, 1);
  EXPECT_FALSE(rounded.state == exact.state);
  expectNear(rounded, exact, 1e-4);
}

TEST_P(LatticeOnRanks, SteadyStatesAgree) {
  Case request = steady();
  request.tolerance = request.geometry.dimension() == 2 ? 1e-7 : 1e-4;
  const Gathered alone = runSplit(request, 1);
  const Gathered onThree = runSplit(request, 3);
  const Gathered resumedOnTwo = runSplit(request, 2, runSplit(request, 3, {}, false, 1).state);
  for (const Gathered* split : {&onThree, &resumedOnTwo}) {
    EXPECT_TRUE(split->outcome.converged);
    expectNear(*split, alone, 2 * request.tolerance);
  }
}

TEST(LatticeState, TheForecastIsNearTheMemoryTaken) {
  for (const Cell& cells : {Cell{120, 90, 1}, Cell{24, 20, 20}}) {
    for (const auto kind : {Run::Steps, Run::Steady}) {
      Case request = porous(cells, Drive::Force, Ends::Periodic, Sides::Periodic);
      request.run = kind;
      request.maximumSteps = kind == Run::Steps ? 2 : 1000;
      request.tolerance = 0.05;
      HeapProbe probe;
      solve(request, probe);
      const double forecast = forecastOf(posedProblem(request), Ranks::alone()).bytes;
      EXPECT_LT(probe.most(), 1.5 * forecast) << cells[2];
      EXPECT_GT(probe.most(), forecast / 3) << cells[2];
    }
  }
}

TEST(LatticeState, ALongSetUpCanBeCancelled) {
  struct Counting : Monitor {
    int asked = 0;
    bool cancelled() override { return ++asked == 3; }
  } counting;
  const Problem problem =
      posedProblem(porous({200, 150, 1}, Drive::Force, Ends::Periodic, Sides::Wall));
  const auto engine = startEngine(problem, Ranks::alone());
  EXPECT_THROW(engine->advance(1, counting), SolveError);
  EXPECT_EQ(engine->outcome().steps, 0);
}

TEST(LatticeRanks, MayOutnumberTheLayers) {
  Case request = shaped(Shape::Cavity, Drive::Wall, Ends::Developed, 4, 1);
  expectNear(runSplit(request, 7), runSplit(request, 1), 2e-6);
  request.run = Run::Steps;
  request.maximumSteps = 9;
  EXPECT_TRUE(runSplit(request, 7).state == runSplit(request, 1).state);
}

}  // namespace
}  // namespace elbm::test
