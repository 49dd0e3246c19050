#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <map>
#include <random>

#include "analysis/LocalGap.h"
#include "geometry/Regions.h"
#include "geometry/Survey.h"
#include "problem/Errors.h"

namespace elbm::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Cells of side 1, which are solid where the function says so of their centres.
Voxels shaped(const Cell& cells, const std::function<bool(double, double, double)>& solidAt) {
  Voxels voxels{{cells[2] > 1 ? 3 : 2, cells}, {}, {}, {}};
  const Grid& grid = voxels.grid;
  forEachPlace(grid, [&](const Cell& at, Index /*index*/) {
    voxels.solid.push_back(
        solidAt(grid.centre(0, at[0]), grid.centre(1, at[1]), grid.centre(2, at[2])) ? 1 : 0);
  });
  return voxels;
}

Voxels drawn(const std::vector<std::string>& rows) {
  return shaped({static_cast<Index>(rows[0].size()), static_cast<Index>(rows.size()), 1},
                [&](double x, double y, double /*z*/) {
                  return rows[static_cast<Index>(y)][static_cast<Index>(x)] == '#';
                });
}

Voxels tilted(double gap, double tilt) {
  return shaped({160, 290, 1}, [&](double x, double y, double /*z*/) {
    return std::abs((y - 40) * std::cos(tilt) - x * std::sin(tilt)) > gap / 2;
  });
}

double gasCells(const Pores& pores) {
  return static_cast<double>(std::count(pores.voxels.solid.begin(), pores.voxels.solid.end(), 0));
}

Case driven(Drive drive = Drive::Pressure, Sides sides = Sides::Wall) {
  Case request;
  request.drive = drive;
  request.geometry.sides = sides;
  return request;
}

std::string refusal(const Voxels& voxels, const Case& request = driven()) {
  try {
    surveyPores(voxels, request);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

/// The region of a cell, found by walking from it and counting the laps along x.
Regions::Region walkFrom(const Mask& mask, Index start) {
  std::map<Index, Index> xs = {{start, mask.grid.cell(start)[0]}};
  std::array<bool, 2> ends{};
  bool round = false;
  for (std::vector<Index> left = {start}; !left.empty();) {
    const Index x = xs[left.back()];
    const Cell here = mask.grid.cell(left.back());
    left.pop_back();
    for (int move = 0; move < 2 * mask.grid.dimension; ++move) {
      const Cell step = moved({}, move / 2, move % 2 * 2 - 1);
      const Cell next = moved(here, move / 2, step[move / 2]);
      if (mask.open && (next[0] < 0 || next[0] == mask.grid.cells[0])) {
        ends[move] = true;
      } else if (!mask.isWall(next)) {
        const auto [entry, added] = xs.emplace(mask.indexOf(next), x + step[0]);
        round = round || entry->second != x + step[0];
        left.insert(left.end(), added ? 1 : 0, entry->first);
      }
    }
  }
  return {static_cast<Index>(xs.size()), ends[0] || ends[1], round || (ends[0] && ends[1])};
}

Voxels randomVoxels(std::mt19937_64& random, bool deep, double solidShare) {
  std::uniform_int_distribution<Index> size(1, deep ? 6 : 12);
  return shaped({size(random), size(random) + 1, deep ? size(random) + 1 : 1},
                [&](auto...) { return std::bernoulli_distribution(solidShare)(random); });
}

TEST(Survey, RegionsAgreeWithAWalkThroughRandomMasks) {
  std::mt19937_64 random(1);
  std::array<int, 2> seen{};
  for (int trial = 0; trial < 1200; ++trial) {
    const bool deep = trial % 4 < 2;
    const Voxels voxels = randomVoxels(random, deep, deep ? 0.65 : 0.42);
    const Mask mask{voxels.grid, voxels.solid.data(), trial % 2 == 0,
                    static_cast<Sides>(trial % 3)};
    const Regions found = regionsOf(mask);
    for (const Regions::Interval& interval : found.intervals) {
      const Regions::Region& region = found.regions[interval.region];
      const Regions::Region walked = walkFrom(mask, interval.begin);
      ASSERT_EQ(std::tie(region.cells, region.vented, region.through),
                std::tie(walked.cells, walked.vented, walked.through))
          << "trial " << trial;
      ++seen[region.through ? 1 : 0];
    }
  }
  EXPECT_GT(std::min(seen[0], seen[1]), 1000);
}

TEST(Survey, APathIsNeededOnlyUnderAPressureDrop) {
  const Voxels blocked = drawn({"..#...", "..#...", "..#..."});
  for (const Drive drive : {Drive::Pressure, Drive::Force}) {
    EXPECT_THAT(refusal(blocked, driven(drive)), HasSubstr("no gas path from inlet to outlet"));
  }
  Case still = driven();
  still.pressureRatio = 1;
  for (const Case& request : {still, driven(Drive::Wall), driven(Drive::ThermalCreep)}) {
    EXPECT_EQ(surveyPores(blocked, request).voxels.solid, blocked.solid);
  }
  const Voxels offset = drawn({".....###", ".....###", "###..###", "###.....", "###....."});
  EXPECT_EQ(refusal(offset), "");
  EXPECT_THAT(refusal(offset, driven(Drive::Force)), HasSubstr("joined ends do not meet"));
  EXPECT_THAT(refusal(drawn({"#...", "#..."})), HasSubstr("face at the least x is solid"));
  EXPECT_THAT(refusal(drawn({"##", "##"})), HasSubstr("all solid"));
  EXPECT_THAT(refusal(drawn({"..", ".."}), driven(Drive::Force, Sides::Symmetry)),
              HasSubstr("no wall at all"));
}

TEST(Survey, SealedPocketsBecomeSolidAndDeadEndsStay) {
  const Pores pores =
      surveyPores(drawn({"........", "........", "########", "..#..###", "..#..###"}), driven());
  EXPECT_EQ(pores.voxels.solid,
            drawn({"........", "........", "########", "..######", "..######"}).solid);
  EXPECT_THAT(pores.warnings, ElementsAre(HasSubstr("1 sealed pocket(s) of gas, with 4 cell(s)")));
  EXPECT_TRUE(surveyPores(drawn({"....", "....", "####", "#..#"}), driven()).extruded);
  EXPECT_FALSE(pores.extruded);
  EXPECT_EQ(surveyPores(drawn({"#...#..#", "#...#..#"}), driven(Drive::Wall)).voxels.solid,
            drawn({"#...####", "#...####"}).solid);
}

TEST(Survey, NamesWhatIsTooThin) {
  EXPECT_THAT(refusal(drawn({"..##", "..##", "##..", "##.."})),
              HasSubstr("throat thinner than a cell, as at cell (1, 1)"));
  const Voxels diagonal = drawn({"......", "......", "..#...", "...#..", "......", "......"});
  EXPECT_THAT(surveyPores(diagonal, driven()).warnings,
              ElementsAre(HasSubstr("a wall or a throat thinner than a cell in 1 place")));
  EXPECT_THAT(surveyPores(drawn({"..#..", ".....", "..#.."}), driven()).warnings,
              ElementsAre(HasSubstr("as thin as one cell in 1 place(s), first at cell (2, 1)")));
  const Voxels corners = shaped({4, 4, 4}, [](double x, double y, double z) {
    return std::max({x, y, z}) > 2 && std::min({x, y, z}) < 2;
  });
  EXPECT_THAT(refusal(corners), HasSubstr("throat thinner than a cell"));
}

TEST(Survey, WallArraysAreCheckedWhereTheyAreRead) {
  for (Index cell = 0; cell < 15; ++cell) {
    Voxels voxels = drawn({"###", "###", "...", "...", "..."});
    voxels.wallTemperature.assign(15, 300);
    voxels.wallTemperature[cell] = NAN;
    if (cell >= 6 && cell < 12) {
      const Pores pores = surveyPores(voxels, driven());
      EXPECT_EQ(pores.voxels.wallTemperature[cell], 293.15);
      EXPECT_FALSE(pores.extruded);
    } else {
      EXPECT_THAT(refusal(voxels), HasSubstr("WallTemperatureArray holds NaN"));
    }
  }
}

TEST(Survey, GapIsExactBetweenWallsAlongTheGrid) {
  for (Index n = 2; n < 24; ++n) {
    const auto side = static_cast<double>(n);
    for (const Index rim : {0, 1, 5}) {
      const auto beyond = [&](double at, double width) {
        return at < static_cast<double>(rim) || at > static_cast<double>(rim) + width;
      };
      for (const Voxels& voxels :
           {shaped({4, n + 2 * rim, 1}, [&](double, double y, double) { return beyond(y, side); }),
            shaped({3, n + 2 * rim, n + 2 * rim},
                   [&](double, double y, double z) { return beyond(y, side) || beyond(z, side); }),
            shaped({3, 2 * n + 2 * rim, n + 2 * rim}, [&](double, double y, double z) {
              return beyond(y, 2 * side) || beyond(z, side);
            })}) {
        const Pores pores = surveyPores(voxels, driven());
        EXPECT_EQ(pores.gap, side) << "rim " << rim;
        EXPECT_TRUE(pores.extruded);
        EXPECT_THAT(pores.warnings, IsEmpty());
      }
    }
  }
  const Voxels half = drawn({"####", "....", "....", "...."});
  EXPECT_EQ(surveyPores(half, driven(Drive::Force, Sides::Symmetry)).gap, 6);
  const Voxels split = drawn({"....", "....", "####", "....", "....", "...."});
  EXPECT_EQ(surveyPores(split, driven(Drive::Force, Sides::Periodic)).gap, 5);
}

TEST(Survey, GapIsThatOfATiltedChannelAndOfATube) {
  std::mt19937_64 random(2);
  std::uniform_real_distribution<double> share;
  for (int trial = 0; trial < 60; ++trial) {
    const double gap = 12 + 28 * share(random);
    const double tilt = 0.05 + 0.85 * share(random);
    const Pores channel = surveyPores(tilted(gap, tilt), driven());
    // At a simple slope the cells themselves hold a slightly different gap.
    const double held = gasCells(channel) / 160 * std::cos(tilt);
    EXPECT_NEAR(channel.gap / held, 1, 0.003) << "tilt " << tilt;
    EXPECT_NEAR(channel.gap, gap, 0.2);
    EXPECT_THAT(channel.warnings, IsEmpty());

    const Index cells = 12 + trial;
    const double radius = static_cast<double>(cells) / 2;
    const Pores tube = surveyPores(shaped({2, cells, cells},
                                          [&](double, double y, double z) {
                                            return std::hypot(y - radius, z - radius) > radius;
                                          }),
                                   driven());
    EXPECT_NEAR(M_PI / 4 * tube.gap * tube.gap, gasCells(tube) / 2, 1e-9);
    EXPECT_NEAR(tube.gap, 2 * radius, 0.35);
    EXPECT_THAT(tube.warnings, IsEmpty());
  }
}

TEST(LocalGap, IsEachSectionsOwnInAConstriction) {
  for (Index narrow = 1; narrow < 9; ++narrow) {
    Voxels voxels = shaped({80, 13, 1}, [&](double x, double y, double) {
      return x > 40 && y > static_cast<double>(narrow);
    });
    voxels.grid.spacing = {3, 2, 1};
    const std::vector<double> gaps = localGaps({voxels.grid, voxels.solid.data()});
    for (Index y = 0; y < 13; ++y) {
      EXPECT_DOUBLE_EQ(gaps[voxels.grid.index({10, y, 0})], 26);
      EXPECT_DOUBLE_EQ(gaps[voxels.grid.index({70, y, 0})], y < narrow ? 2 * narrow : 0);
    }
  }
}

TEST(LocalGap, StaysOnItsSideOfAThinWall) {
  const Voxels voxels = shaped({40, 24, 1}, [](double, double y, double) { return y == 3.5; });
  const std::vector<double> gaps = localGaps({voxels.grid, voxels.solid.data()});
  forEachPlace(voxels.grid, [&](const Cell& place, Index cell) {
    EXPECT_EQ(gaps[cell], place[1] < 3 ? 3 : place[1] == 3 ? 0 : 20);
  });
}

TEST(LocalGap, OfAMirroredSampleIsTheMirroredGap) {
  std::mt19937_64 random(5);
  std::uniform_real_distribution<double> share;
  for (int trial = 0; trial < 18; ++trial) {
    const Cell cells = trial % 2 == 0 ? Cell{61, 38, 1} : Cell{21, 18, 15};
    std::vector<Vector3> centres(7);
    for (Vector3& centre : centres) {
      centre = {cells[0] * share(random), cells[1] * share(random), cells[2] * share(random)};
    }
    const Voxels voxels = shaped(cells, [&](double x, double y, double z) {
      return std::any_of(centres.begin(), centres.end(), [&](const Vector3& at) {
        return std::hypot(x - at[0], y - at[1], z - at[2]) < 4;
      });
    });
    Mask mask{voxels.grid, voxels.solid.data(), trial < 9, static_cast<Sides>(trial % 3)};
    const std::vector<double> gaps = localGaps(mask);
    // The cells in reverse order are mirrored along every axis.
    const std::vector<unsigned char> mirrored(voxels.solid.rbegin(), voxels.solid.rend());
    mask.solid = mirrored.data();
    EXPECT_EQ(localGaps(mask), std::vector(gaps.rbegin(), gaps.rend())) << "trial " << trial;
  }
}

TEST(LocalGap, IsTheGapAllOverATiltedChannel) {
  std::mt19937_64 random(4);
  std::uniform_real_distribution<double> share;
  for (int trial = 0; trial < 30; ++trial) {
    const double gap = 6 + 20 * share(random);
    const Voxels voxels = tilted(gap, 0.9 * share(random));
    const std::vector<double> gaps = localGaps({voxels.grid, voxels.solid.data()});
    forEachPlace(voxels.grid, [&](const Cell& place, Index cell) {
      if (voxels.solid[cell] == 0 && std::abs(place[0] - 80) < 50) {
        ASSERT_NEAR(gaps[cell], gap, 2) << "trial " << trial;
      }
    });
  }
}

TEST(LocalGap, IsTheDiameterAllOverATubeThatWrapsRoundTheBox) {
  std::mt19937_64 random(3);
  std::uniform_real_distribution<double> share;
  for (int trial = 0; trial < 30; ++trial) {
    const double diameter = 8 + 20 * share(random);
    const std::array<double, 2> axis = {32 * share(random), 32 * share(random)};
    const Voxels voxels = shaped({2, 32, 32}, [&](double, double y, double z) {
      return std::hypot(std::remainder(y - axis[0], 32), std::remainder(z - axis[1], 32)) >
             diameter / 2;
    });
    const auto gaps = localGaps({voxels.grid, voxels.solid.data(), true, Sides::Periodic});
    for (Index cell = 0; cell < voxels.grid.size(); ++cell) {
      ASSERT_NEAR(gaps[cell], voxels.solid[cell] != 0 ? 0 : diameter, 2) << "trial " << trial;
    }
  }
}

}  // namespace
}  // namespace elbm::test
