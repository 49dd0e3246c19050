// The kinetic engine as a run in progress: split over ranks, watched, stored and resumed.
#include <gtest/gtest.h>

#include <cmath>

#include "kinetic/Engine.h"
#include "support/Cases.h"
#include "support/HeapProbe.h"
#include "support/Masks.h"
#include "support/NamedCases.h"
#include "support/SplitRuns.h"
#include "support/ThreadRanks.h"

namespace elbm {
namespace {

using test::Arrays;
using test::Gathered;
using test::runSplit;

Case shaped(Shape shape, Drive drive, Ends ends, int resolution, double heights) {
  Case request = test::slowChannel(drive, 0.1, resolution, heights);
  request.model = Model::Kinetic;
  request.geometry.shape = shape;
  request.ends = ends;
  request.pressureRatio = 1.05;
  request.wallSpeed = 20;
  request.temperatureDifference = 10;
  return request;
}

/// Stepped walls across every cut: a ball, and a wavy floor that may be left out.
Case porous(const Cell& cells, Drive drive, Ends ends, Sides sides, double accommodation = 1) {
  Case request = shaped(Shape::Input, drive, ends, 8, 1);
  request.accommodation = accommodation;
  const auto solid = [=](const Vector3& p) {
    const double z = cells[2] > 1 ? p[2] - 2 : 0;
    return std::hypot(p[0] - 0.5 * cells[0], p[1] - 0.6 * cells[1], z) < 0.27 * cells[1] ||
           (sides != Sides::Periodic && p[1] < 1.6 + std::sin(2 * kPi * p[0] / cells[0]));
  };
  return test::onVoxels(request, test::voxelsOf(cells, solid), sides, 5);
}

/// A rod along x that lies across the joined sides.
Case rod(Drive drive) {
  const auto solid = [](const Vector3& p) {
    return std::hypot(std::remainder(p[1] - 1, 11), p[2] - 4) < 3.3;
  };
  return test::onVoxels(shaped(Shape::Input, drive, Ends::Developed, 8, 1),
                        test::voxelsOf({5, 11, 9}, solid), Sides::Periodic, 5);
}

Case with(Case request, Model model, Collision collision) {
  request.model = model;
  request.collision = collision;
  return request;
}

const test::NamedCases kCases = {
    {"Cavity",
     [] {
       return with(shaped(Shape::Cavity, Drive::Wall, Ends::Developed, 7, 1), Model::Kinetic,
                   Collision::Shakhov);
     }},
    {"GradientCavity",
     [] {
       return with(shaped(Shape::Cavity, Drive::Wall, Ends::Developed, 5, 1), Model::Thermal,
                   Collision::Gradient);
     }},
    {"Reservoirs", [] { return shaped(Shape::Channel, Drive::Pressure, Ends::Reservoir, 5, 9); }},
    {"Diffusion",
     [] {
       return with(shaped(Shape::Channel, Drive::Pressure, Ends::Reservoir, 5, 3), Model::Diffusion,
                   Collision::BGK);
     }},
    {"Creep", [] { return shaped(Shape::Channel, Drive::ThermalCreep, Ends::Developed, 7, 5); }},
    {"Tube", [] { return shaped(Shape::Tube, Drive::Force, Ends::Developed, 9, 1); }},
    {"Duct", [] { return shaped(Shape::Duct, Drive::Pressure, Ends::Developed, 5, 3); }},
    {"Rod", [] { return rod(Drive::Pressure); }},
    {"TwoLayers", [] { return shaped(Shape::Cavity, Drive::Wall, Ends::Developed, 6, 1.0 / 3); }},
    {"Periodic",
     [] {
       return porous({17, 13, 1}, Drive::Pressure, Ends::Periodic, Sides::Periodic);
     }},
    {"Mirrors",
     [] {
       return porous({15, 13, 1}, Drive::Force, Ends::Periodic, Sides::Symmetry, 0.7);
     }},
    {"LongFloor",
     [] {
       return porous({131, 7, 1}, Drive::Pressure, Ends::Developed, Sides::Wall);
     }},
    {"Ball",
     [] {
       return porous({7, 7, 5}, Drive::Pressure, Ends::Periodic, Sides::Symmetry, 0.8);
     }},
};

using KineticEngine = test::OnNamedCase;
INSTANTIATE_TEST_SUITE_P(Cases, KineticEngine, testing::ValuesIn(kCases), KineticEngine::name);

TEST_P(KineticEngine, StepsAreTheSameOnAnyRanksAndAfterResuming) {
  const Gathered whole = runSplit(stepped(5), 1);
  const Gathered resumed = runSplit(stepped(5), 2, runSplit(stepped(2), 3, {}, true).state);
  EXPECT_EQ(resumed.outcome.steps, 5);
  EXPECT_EQ(resumed.outcome.time, whole.outcome.time);
  EXPECT_TRUE(resumed.state == whole.state);
  expectNear(resumed, whole, 1e-13);
}

TEST_P(KineticEngine, SweepsAreTheSameOnAnyRanksAndAfterResuming) {
  const Gathered early = runSplit(steady(), 3, {}, true, 3);
  // Showing a stored state takes one sweep and no correction.
  expectNear(early, runSplit(steady(), 1, early.state, false, 0), 1e-12);
  const Gathered whole = runSplit(steady(), 1);
  const Gathered resumed = runSplit(steady(), 2, early.state);
  EXPECT_TRUE(whole.outcome.converged && resumed.outcome.converged);
  expectNear(resumed, whole, 2e-5);
  EXPECT_EQ(runSplit(steady(), 1, resumed.state).outcome.steps, resumed.outcome.steps);
}

/// Discs at a Reynolds number below 1, in cells that are 0.1 / knudsen free paths wide.
Case discs(Index side, double knudsen) {
  Case request = shaped(Shape::Input, Drive::Pressure, Ends::Periodic, 8, 1);
  request.knudsen = knudsen;
  request.pressureRatio = 1 + knudsen * knudsen;
  const auto solid = [](const Vector3& p) {
    return std::hypot(std::remainder(p[0] - 9, 19), std::remainder(p[1] - 0.3 * p[0], 19)) < 5;
  };
  return test::onVoxels(request, test::voxelsOf({side, side, 1}, solid), Sides::Periodic, 10);
}

TEST(KineticRanks, ThinSlabsDoWhatOneRankDoes) {
  for (const char* name : {"Periodic", "Rod"}) {
    Case request = kCases.at(name)();
    request.maximumSteps = 2;
    for (const auto kind : {Run::Steady, Run::Steps}) {
      request.run = kind;
      const Gathered split = runSplit(request, 7);
      expectNear(split, runSplit(request, 1, kind == Run::Steady ? split.state : Arrays{}), 1e-12);
    }
  }
}

TEST(KineticCorrection, SweepsStayFewInALargerSampleAndOnMoreRanks) {
  const Outcome small = runSplit(discs(19, 0.01), 1).outcome;
  const Outcome large = runSplit(discs(95, 0.01), 3).outcome;
  EXPECT_TRUE(small.converged && large.converged);
  EXPECT_LE(large.steps, small.steps + 8);
  EXPECT_LE(large.steps, 25);
}

TEST(KineticCorrection, CellsOfAThousandFreePathsConverge) {
  for (const double knudsen : {1e-3, 1e-4}) {
    const Gathered alone = runSplit(discs(29, knudsen), 1);
    const Gathered split = runSplit(discs(29, knudsen), 2);
    EXPECT_TRUE(alone.outcome.converged && split.outcome.converged);
    EXPECT_LE(std::max(alone.outcome.steps, split.outcome.steps), 120);
    expectNear(split, alone, 2e-6);
  }
}

TEST(KineticCorrection, AFastFlowInThickCellsConverges) {
  Case request = shaped(Shape::Channel, Drive::Pressure, Ends::Reservoir, 12, 5);
  request.knudsen = 0.003;
  request.pressureRatio = 4;
  request.maximumSteps = 50;
  EXPECT_TRUE(runSplit(request, 2).outcome.converged);
}

TEST(KineticState, TheMemoryTakenIsNearWhatIsExpected) {
  for (const auto kind : {Run::Steady, Run::Steps}) {
    Case request = discs(57, 1);
    request.pressureRatio = 1.01;
    request.velocities = 4;
    request.run = kind;
    request.maximumSteps = 2;
    test::HeapProbe probe;
    solve(request, probe);
    const double expected = kinetic::peakBytes(checkedProblem(request), Ranks::alone());
    EXPECT_LE(probe.most(), 1.5 * expected);
    EXPECT_GE(probe.most(), expected / 2);
  }
}

TEST(KineticState, TheResidualOfStepsSurvivesResuming) {
  Case request = shaped(Shape::Channel, Drive::Wall, Ends::Developed, 3, 1);
  request.run = Run::Steps;
  request.maximumSteps = 450;
  const Arrays state = runSplit(request, 1).state;
  request.maximumSteps = 900;
  const Outcome whole = runSplit(request, 1).outcome;
  EXPECT_LT(whole.residual, 0.5);
  EXPECT_EQ(runSplit(request, 2, state).outcome.residual, whole.residual);
}

TEST(KineticState, SectionsThatRanOutOfSweepsAreTakenUpAgain) {
  Case request = kCases.at("Creep")();
  const Gathered whole = runSplit(request, 1);
  request.maximumSteps = 2;
  const Gathered early = runSplit(request, 1);
  EXPECT_FALSE(early.outcome.converged);
  request.maximumSteps = 100;
  const Gathered resumed = runSplit(request, 1, early.state);
  EXPECT_TRUE(resumed.outcome.converged);
  expectNear(resumed, whole, 2e-5);
}

TEST(KineticState, ALongSweepCanBeCancelledPartWay) {
  struct Impatient : Monitor {
    bool cancelled() override { return true; }
  } impatient;
  Case request = shaped(Shape::Cavity, Drive::Wall, Ends::Developed, 90, 1);
  request.velocities = 16;
  const Problem problem = checkedProblem(request);
  const auto engine = kinetic::start(problem, Ranks::alone());
  Monitor silent;
  engine->advance(0, silent);
  EXPECT_THROW(engine->advance(0, impatient), SolveError);
  EXPECT_EQ(engine->outcome().steps, 1);
}

TEST(KineticState, EachRankExpectsLittleOverItsShareOfTheMemory) {
  Case request = shaped(Shape::Duct, Drive::Pressure, Ends::Reservoir, 64, 2);
  for (const auto kind : {Run::Steady, Run::Steps}) {
    request.run = kind;
    const Problem problem = checkedProblem(request);
    const double whole = kinetic::peakBytes(problem, Ranks::alone());
    test::onRanks(2, [&](Ranks& ranks) {
      EXPECT_NEAR(kinetic::peakBytes(problem, ranks) / whole, 0.53, 0.03);
    });
  }
}

TEST(KineticState, ImpossibleValuesAreRefused) {
  for (const auto kind : {Run::Steady, Run::Steps}) {
    Case request = kCases.at("Creep")();
    request.run = kind;
    request.maximumSteps = 2;
    const Arrays state = runSplit(request, 1).state;
    for (std::size_t k = 0; k < state.size(); ++k) {
      if (Arrays broken = state; !broken[k].empty()) {
        broken[k][0] = NAN;
        EXPECT_THROW(runSplit(request, 1 + k % 2, broken), InputError) << "array " << k;
      }
    }
  }
}

}  // namespace
}  // namespace elbm
