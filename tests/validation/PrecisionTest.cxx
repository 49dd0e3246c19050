// The lattice's time steps in single precision, against the closed form and against double.
#include <gmock/gmock.h>

#include "support/Cases.h"
#include "support/Masks.h"

namespace elbm::test {
namespace {

Solution stepped(Case request, Index steps, Precision precision) {
  request.run = Run::Steps;
  request.maximumSteps = steps;
  request.precision = precision;
  return solve(request);
}

double roundingOfQ(const Case& request, Index steps) {
  const Solution single = stepped(request, steps, Precision::Single);
  EXPECT_EQ(single.precision, Precision::Single);
  return flowRate(single) / flowRate(stepped(request, steps, Precision::Double)) - 1;
}

/// A channel whose centre line reaches about that Mach number.
Case channelAt(double mach, Drive drive, double knudsen, int resolution, double heights) {
  Case request = slowChannel(drive, knudsen, resolution, heights);
  request.pressureRatio = 1 + 7.3 * mach * knudsen * heights;
  return request;
}

TEST(SinglePrecision, GivesTheClosedFormDownToMach1e8) {
  for (const double mach : {1e-3, 1e-8}) {
    for (const Drive drive : {Drive::Force, Drive::Pressure}) {
      const Case request = channelAt(mach, drive, 0.1, 90, 0.2);
      EXPECT_NEAR(flowRate(stepped(request, 4000, Precision::Single)) / closedFormFlowRate(0.1), 1,
                  1e-4)
          << mach;
    }
  }
}

// Whatever a step loses in rounding adds up over the steps in which the flow settles.
TEST(SinglePrecision, NeitherDriftsInADenseGasNorStallsInAWideGap) {
  EXPECT_NEAR(roundingOfQ(channelAt(1e-8, Drive::Force, 0.001, 45, 2 / 45.0), 60000), 0, 2e-5);
  EXPECT_NEAR(roundingOfQ(channelAt(1e-8, Drive::Force, 0.01, 200, 0.01), 50000), 0, 3e-5);
}

TEST(SinglePrecision, FollowsDoubleInADuctAndAmongObstacles) {
  Case duct = channelAt(1e-8, Drive::Pressure, 0.02, 8, 2);
  duct.geometry.shape = Shape::Duct;
  EXPECT_NEAR(roundingOfQ(duct, 1000), 0, 1e-5);
  for (const Collision collision : {Collision::BGK, Collision::QuasiChemical}) {
    Case request = channelAt(1e-8, Drive::Pressure, 0.01, 20, 2);
    request.collision = collision;
    request.ends = Ends::Periodic;
    const auto isSolid = [](const Vector3& p) { return std::hypot(p[0] - 19, p[1] - 9.3) < 6; };
    EXPECT_NEAR(
        roundingOfQ(onVoxels(request, voxelsOf({40, 20, 1}, isSolid), Sides::Periodic, 20), 3000),
        0, 1e-5);
  }
}

TEST(SinglePrecision, LeavesASteadyRunAlone) {
  Case request = slowChannel(Drive::Pressure, 0.01, 9, 2);
  const Solution usual = converged(request);
  request.precision = Precision::Single;
  const Solution asked = converged(request);
  EXPECT_EQ(asked.precision, Precision::Double);
  EXPECT_TRUE(asked.fields.velocity == usual.fields.velocity);
}

TEST(SinglePrecision, WarnsBeyondItsRange) {
  const auto warned = testing::Contains(testing::HasSubstr("Precision = Single"));
  const Case dense = channelAt(1e-8, Drive::Force, 1e-5, 8, 0.25);
  EXPECT_THAT(stepped(dense, 1000, Precision::Single).warnings, testing::Not(warned));
  EXPECT_THAT(stepped(dense, 120000, Precision::Single).warnings, warned);
  Case lid = slowChannel(Drive::Wall, 0.01, 8, 1);
  EXPECT_THAT(stepped(lid, 9, Precision::Single).warnings, testing::Not(warned));
  lid.wallSpeed = 1e-40;
  EXPECT_THAT(stepped(lid, 9, Precision::Single).warnings, warned);
  EXPECT_THAT(stepped(lid, 9, Precision::Double).warnings, testing::Not(warned));
}

}  // namespace
}  // namespace elbm::test
