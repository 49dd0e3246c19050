#include <gtest/gtest.h>

#include "Sweep.h"
#include "support/Cases.h"

namespace elbm::test {
namespace {

class PaperFigure : public testing::TestWithParam<UnitMap> {};
INSTANTIATE_TEST_SUITE_P(UnitMaps, PaperFigure,
                         testing::Values(UnitMap::Isothermal, UnitMap::Adiabatic));

TEST_P(PaperFigure, ShowsTheKnudsenMinimumAndSlowGrowth) {
  Case request = slowChannel(Drive::Pressure, 1, 44, 1101.0 / 44);  // 1101 x 45 points
  request.ends = Ends::Reservoir;
  request.wallScheme = WallScheme::OnNode;
  request.unitMap = GetParam();
  request.tolerance = 1e-3;
  Monitor silent;
  const Sweep sweep =
      sweepKnudsen(request, {{0.1, 8.1}, 5}, silent);  // each Kn is 3 times the last
  const auto q = [&](int i) { return sweep.points.at(i).flowRate; };
  EXPECT_LT(q(1), 0.9 * q(0));
  EXPECT_LT(q(1), 0.9 * q(2));
  EXPECT_GT(q(4), q(3));
  // Like a logarithm, and unlike the endless channel's 2 Kn, it gains about the same in each step.
  EXPECT_NEAR((q(4) - q(3)) / (q(3) - q(2)), 1, 0.3);
  EXPECT_LT(q(4), 0.5 * closedFormFlowRate(8.1));
}

}  // namespace
}  // namespace elbm::test
