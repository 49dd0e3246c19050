// The plan of a DSMC run, and how its files reach the disk. Real codes run them in tests/pipeline.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <iterator>
#include <locale>

#include "dsmc/files/CaseFolder.h"
#include "dsmc/foam/Foam.h"
#include "dsmc/plan/Plan.h"
#include "dsmc/sparta/Sparta.h"
#include "problem/Errors.h"
#include "support/Seeds.h"
#include "system/Threads.h"

namespace elbm::dsmc {
namespace {

namespace fs = std::filesystem;

TEST(Plan, ResolvesEveryCellOfAnyField) {
  std::mt19937 random(4);
  for (int trial = 0; trial < 100; ++trial) {
    const Solution gas = test::randomGas(random, trial % 2 * 0.5);
    Export options;
    options.cellSize = std::uniform_real_distribution(0.1, 1.0)(random);
    options.sampling.particlesPerCell = 1 + trial;
    const Plan plan = planFor({gas.flow()}, options);
    const Index gasCells = std::count(gas.fields.solid.begin(), gas.fields.solid.end(), 0);
    EXPECT_EQ(plan.gasCells * gas.grid.size(), gasCells * plan.grid.size());
    EXPECT_EQ(plan.particles,
              std::max(gasCells * (1 + trial), plan.gasCells * std::min(1 + trial, 10)));
    for (Index cell = 0; cell < gas.grid.size(); ++cell) {
      if (!gas.flow().isGas(cell)) {
        continue;
      }
      const double temperature = gas.fields.temperature[cell];
      const double time = gas.setup.gas.viscosity(temperature) / gas.fields.pressure[cell];
      const double speed = gas.setup.gas.thermalSpeed(temperature);
      ASSERT_LT(plan.timeStep, 0.2 * time);
      for (int axis = 0; axis < gas.grid.dimension; ++axis) {
        ASSERT_NEAR(plan.grid.extent(axis) / gas.grid.extent(axis), 1, 1e-14);
        ASSERT_LT(plan.grid.spacing[axis], 1.002 * options.cellSize * speed * time);
        ASSERT_LT(plan.timeStep * speed, plan.grid.spacing[axis] / 2);
      }
    }
  }
}

TEST(Plan, GivesArgonBirdsDiameter) {
  // Bird, Molecular Gas Dynamics (1994), as dsmcFoam's examples quote it: 4.17e-10 m at 273 K.
  Solution gas = test::gasAtRest({2, 2, 1}, 1);
  gas.setup.temperature = 273;
  EXPECT_NEAR(planFor({gas.flow()}, {}).molecule.diameter / 4.17e-10, 1, 0.005);
}

TEST(Plan, CutsBlocksOnlyWhereTheWallsChange) {
  Solution gas = test::gasAtRest({7, 6, 5}, 1);
  const auto blocks = [&](Drive drive) {
    gas.setup.drive = drive;
    gas.setup.temperatureDifference = isThermal(drive) ? 40 : 0;
    return planFor({gas.flow()}, {}).blocks.numbering().cells;
  };
  EXPECT_EQ(blocks(Drive::Wall), (Cell{1, 1, 1}));
  EXPECT_EQ(blocks(Drive::ThermalCreep), (Cell{7, 1, 1}));
  EXPECT_EQ(blocks(Drive::HeatTransfer), (Cell{1, 6, 1}));
  gas.fields.solid[2] = gas.fields.solid[3] = 1;
  EXPECT_EQ(blocks(Drive::Wall), (Cell{3, 2, 2}));
  gas.fields.temperature[3] = 310;
  EXPECT_EQ(blocks(Drive::Wall), (Cell{4, 2, 2}));
}

TEST(Plan, WarmsPlatesAndReservoirs) {
  Solution gas = test::gasAtRest({2, 2, 1}, 1);
  gas.setup.drive = Drive::HeatTransfer;
  gas.setup.temperatureDifference = 40;
  const BoxFaces plates = planFor({gas.flow()}, {}).faces;
  EXPECT_EQ(plates[2].temperature, 280);
  EXPECT_EQ(plates[3].temperature, 320);
  gas.setup.drive = Drive::ThermalCreep;
  EXPECT_TRUE(planFor({gas.flow()}, {}).faces[0].open());  // no code has a temperature jump
  gas.setup.ends = Ends::Reservoir;
  const BoxFaces creep = planFor({gas.flow()}, {}).faces;
  EXPECT_EQ(creep[0].temperature, 280);
  EXPECT_EQ(creep[1].temperature, 320);
}

class Files : public testing::Test {
protected:
  Files() {
    std::string pattern = testing::TempDir() + "elbmXXXXXX";
    root_ = mkdtemp(pattern.data());
    for (Index cell = 0; cell < gas_.grid.size(); cell += 13) {
      gas_.fields.solid[cell] = 1;
    }
  }
  ~Files() override { fs::remove_all(root_); }

  Export to(const std::string& name, int randomSeed = 1) const {
    return {(root_ / name).string(), {50, randomSeed}};
  }

  void saveBoth(int randomSeed, Monitor& monitor) const {
    writeSparta({gas_.flow()}, to("new/a.sparta", randomSeed), Form::Particles, monitor);
    writeFoam({gas_.flow()}, to("new/a.foam", randomSeed), monitor);
  }

  /// A hash of everything under the root, by path.
  std::map<fs::path, std::size_t> contents() const {
    std::map<fs::path, std::size_t> found;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root_)) {
      std::string bytes;
      if (entry.is_regular_file()) {
        std::ifstream stream(entry.path());
        bytes.assign(std::istreambuf_iterator<char>(stream), {});
      }
      found[entry.path()] = std::hash<std::string>()(bytes);
    }
    return found;
  }

  fs::path root_;
  Solution gas_ = test::gasAtRest({40, 20, 1}, 0.2);
  Monitor quiet_;
};

TEST_F(Files, DependOnTheSeedButNotOnThreadsOrLocale) {
  struct Comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  withThreads(1, [&] { saveBoth(1, quiet_); });
  const auto first = contents();
  const std::locale usual = std::locale::global(std::locale(std::locale(), new Comma));
  tbb::task_arena(4).execute([&] { saveBoth(1, quiet_); });
  std::locale::global(usual);
  EXPECT_EQ(contents(), first);
  saveBoth(2, quiet_);
  EXPECT_NE(contents().at(root_ / "new/a.sparta"), first.at(root_ / "new/a.sparta"));
}

TEST_F(Files, ACancelledSaveChangesNothing) {
  struct Impatient : Monitor {
    bool cancelled() override { return true; }
  } impatient;
  EXPECT_THROW(saveBoth(1, impatient), SolveError);
  EXPECT_TRUE(fs::is_empty(root_));
  saveBoth(1, quiet_);
  const auto before = contents();
  EXPECT_THROW(saveBoth(2, impatient), SolveError);
  EXPECT_EQ(contents(), before);
}

TEST_F(Files, AFailureHalfwayThroughTheSwapIsUndone) {
  const auto save = [&](const char* text, bool sabotage) {
    CaseFolder folder(to("a"));
    folder.add("a", text);
    if (sabotage) {
      folder.add("b", text);
      folder.add("z/last", text);
      fs::remove_all(root_ / "z");
    }
    folder.commit();
  };
  save("old", false);
  const auto before = contents();
  EXPECT_THROW(save("new", true), InputError);
  EXPECT_EQ(contents(), before);
}

TEST_F(Files, WhatAKilledSaveLeftIsClearedButARunningSaveIsNot) {
  saveBoth(1, quiet_);
  std::ofstream(root_ / "new/.elbm-notes") << "the user's";
  const auto before = contents();
  std::ofstream(root_ / "new/.elbm-0123456789abcdef") << "left";
  std::ofstream(root_ / "new/0/lagrangian/dsmc/.elbm-fedcba9876543210") << "left";
  saveBoth(1, quiet_);
  EXPECT_EQ(contents(), before);

  CaseFolder running(to("new/b"));
  running.add("b", "text");
  saveBoth(1, quiet_);
  running.commit();
  EXPECT_EQ(fs::file_size(root_ / "new/b"), 4);
}

TEST_F(Files, ACaseTooLargeForTheDiskIsRefusedAtOnce) {
  EXPECT_THAT([&] { CaseFolder(to("new/a")).requireRoom(1e20); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("GB free")));
  EXPECT_TRUE(fs::is_empty(root_));
}

}  // namespace
}  // namespace elbm::dsmc
