// Analysis and export on pieces of a flow, against the same on the whole of it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "analysis/Caveats.h"
#include "analysis/FlowRate.h"
#include "analysis/Knudsen.h"
#include "analysis/LocalGap.h"
#include "dsmc/foam/Foam.h"
#include "dsmc/sparta/Sparta.h"
#include "problem/Errors.h"
#include "support/Seeds.h"
#include "support/ThreadRanks.h"
#include "system/Machine.h"
#include "system/Memory.h"
#include "system/Pieces.h"
#include "system/Threads.h"

namespace elbm::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// Boxes that tile the grid, in any order, from cuts along any axes. Some may be empty.
std::vector<Piece> randomSplit(const Grid& grid, int count, std::mt19937& random) {
  std::vector<Piece> pieces = {Piece::whole(grid)};
  while (static_cast<int>(pieces.size()) < count) {
    Piece& low = pieces[random() % pieces.size()];
    const auto axis = random() % grid.dimension;
    Piece high = low;
    low.cells[axis] = static_cast<Index>(random() % (low.cells[axis] + 1));
    high.first[axis] += low.cells[axis];
    high.cells[axis] -= low.cells[axis];
    pieces.push_back(high);
  }
  std::shuffle(pieces.begin(), pieces.end(), random);
  return pieces;
}

/// Runs work(flow, ranks) on each piece, which has that many layers of ghosts.
void onPieces(const Solution& whole, const std::vector<Piece>& pieces, Index ghosts,
              const std::function<void(const Flow&, Ranks&)>& work) {
  onRanks(static_cast<int>(pieces.size()), [&](Ranks& ranks) {
    Solution part = whole;
    part.piece = grown(pieces[ranks.rank()], ghosts, whole.piece);
    const Fetch crop(whole.piece, part.piece, Ranks::alone());
    Fields& fields = part.fields;
    for (auto* field : {&fields.density, &fields.velocity, &fields.pressure, &fields.temperature,
                        &fields.pressureTensor}) {
      *field = crop.array(field->data(), whole.piece,
                          static_cast<Index>(field->size()) / whole.grid.size());
    }
    fields.solid = crop.array(fields.solid.data(), whole.piece);
    Flow flow = part.flow();
    flow.owned = pieces[ranks.rank()];
    work(flow, ranks);
  });
}

TEST(Pieces, AnyRunOfAnyBoxIsFetchedFromItsOwners) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 50; ++trial) {
    // Far from the origin, so that the cells' numbers pass 32 bits.
    const Grid grid = {3, {100000, 100000, 7}};
    const Grid corner = {3, {5, 6, 7}};
    const auto split = [&] {
      std::vector<Piece> pieces = randomSplit(corner, 4, random);
      for (Piece& piece : pieces) {
        piece.first[0] += 99995;
        piece.first[1] += 99994;
      }
      return pieces;
    };
    const std::vector<Piece> owned = split();
    const std::vector<Piece> wanted = split();
    onRanks(4, [&](Ranks& ranks) {
      const Piece& box = wanted[ranks.rank()];
      const Index begin = box.size() * (trial % 3) / 7;
      const Index end = box.size() - box.size() * (trial % 4) / 9;
      const std::vector<Index> numbers =
          Fetch(owned[ranks.rank()], box, {begin, end}, ranks).values([&](const Cell& cell) {
            EXPECT_EQ(overlap(owned[ranks.rank()], {cell, {1, 1, 1}}).size(), 1);
            return grid.index(cell);
          });
      ASSERT_EQ(numbers.size(), end - begin);
      for (Index k = begin; k < end; ++k) {
        ASSERT_EQ(numbers[k - begin], grid.index(box.cell(k)));
      }
    });
  }
}

TEST(Pieces, AnalysisIsThatOfTheWhole) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 40; ++trial) {
    Solution gas = randomGas(random, 0.3);
    gas.setup.shape = Shape::Input;
    gas.setup.pressureDrop = 10;
    const FlowRate rate = flowRateOf(gas.flow());
    std::vector<Rarefaction> expected(gas.grid.size());
    findRarefaction(gas.flow(), Ranks::alone(),
                    [&](Index cell, const Rarefaction& here) { expected[cell] = here; });
    const auto pieces = randomSplit(gas.grid, 2 + trial % 4, random);
    onPieces(gas, pieces, trial % 3, [&](const Flow& flow, Ranks& ranks) {
      const FlowRate found = flowRateOf(flow, ranks);
      EXPECT_EQ(found.porosity, rate.porosity);
      EXPECT_NEAR(found.reduced.value() / rate.reduced.value(), 1, 1e-10);
      EXPECT_NEAR(found.sections[1].pressure / rate.sections[1].pressure, 1, 1e-14);
      findRarefaction(flow, ranks, [&](Index cell, const Rarefaction& here) {
        const Rarefaction& there = expected[gas.grid.index(flow.piece.cell(cell))];
        EXPECT_EQ(here.local, there.local);
        EXPECT_EQ(here.gradient, there.gradient);
      });
    });
  }
}

TEST(Pieces, LocalGapsNeedOnlyTheMaskNearby) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 12; ++trial) {
    const Grid grid = trial % 4 == 3 ? Grid{3, {260, 19, 17}, {3e-7, 3e-7, 3e-7}}
                                     : Grid{2, {401, 233, 1}, {3e-7, 3e-7, 1}};
    std::vector<unsigned char> solid(grid.size());
    for (int grain = 0; grain < 200; ++grain) {
      const Piece centre = {grid.cell(static_cast<Index>(random() % grid.size())), {1, 1, 1}};
      forEachCell(grown(centre, grain % 3, Piece::whole(grid)),
                  [&](const Cell& cell) { solid[grid.index(cell)] = 1; });
    }
    const Mask mask = {grid, solid.data(), trial % 2 == 0, static_cast<Sides>(trial % 3)};
    const std::vector<double> expected = localGaps(mask);
    const std::vector<Piece> pieces = randomSplit(grid, 5, random);
    onRanks(5, [&](Ranks& ranks) {
      const Piece& piece = pieces[ranks.rank()];
      EXPECT_TRUE(localGaps(mask, piece, ranks) ==
                  Fetch(piece, piece, Ranks::alone()).array(expected.data(), Piece::whole(grid)))
          << "trial " << trial;
    });
  }
}

TEST(Pieces, EveryRankHearsOfTheFastestCell) {
  Solution gas = gasAtRest({2, 2, 1}, 0.001);
  gas.setup.gap = 1e-6;
  gas.outcome.unsteady = true;
  Problem problem;
  problem.setup = gas.setup;
  onRanks(2, [&](Ranks& ranks) {
    Solution mine = gas;
    mine.fields.velocity[0] = ranks.rank() == 1 ? 200 : 0;
    EXPECT_THAT(caveatsOf(problem, mine, ranks),
                testing::ElementsAre(HasSubstr("no steady state"), HasSubstr("reaches 0.62")));
  });
}

TEST(Pieces, RanksOnOneMachineShareItsMemoryAndCores) {
  const double bytes = 0.4 * availableMemory();
  const auto require = [&](int count) {
    onRanks(count, [&](Ranks& ranks) {
      EXPECT_EQ(ranksOnSameCores(ranks), count);
      requireMemory(bytes, "Cells", "Use fewer.", ranks);
    });
  };
  require(1);
  EXPECT_THAT([&] { require(5); }, ThrowsMessage<InputError>(HasSubstr("ranks on one machine")));
  withThreads(1, [] { EXPECT_EQ(withThreads(0, tbb::this_task_arena::max_concurrency), 1); });
}

class SplitExport : public testing::Test {
protected:
  SplitExport() {
    std::string pattern = testing::TempDir() + "elbmXXXXXX";
    root_ = mkdtemp(pattern.data());
  }
  ~SplitExport() override { fs::remove_all(root_); }

  void save(const Flow& flow, Ranks& ranks, int perCell, Monitor& monitor) const {
    const dsmc::SeedField field = {flow, nullptr, nullptr, ranks};
    const auto to = [&](const char* name) {
      return dsmc::Export{(root_ / "case" / name).string(), {perCell}};
    };
    dsmc::writeSparta(field, to("a.sparta"), dsmc::Form::Particles, monitor);
    dsmc::writeSparta(field, to("b.sparta"), dsmc::Form::Cells, monitor);
    dsmc::writeFoam(field, to("c.foam"), monitor);
  }

  /// Takes the case away, and returns its record of every file's size and checksum.
  std::string takeManifest() const {
    std::ifstream stream(root_ / "case/.elbm-files");
    std::string text(std::istreambuf_iterator<char>(stream), {});
    fs::remove_all(root_ / "case");
    return text;
  }

  void expectSameFiles(const Solution& gas, int count, int perCell) {
    Monitor quiet;
    save(gas.flow(), Ranks::alone(), perCell, quiet);
    const std::string expected = takeManifest();
    ASSERT_THAT(expected, HasSubstr("positions"));
    onPieces(gas, randomSplit(gas.grid, count, random_), count % 2,
             [&](const Flow& flow, Ranks& ranks) { save(flow, ranks, perCell, quiet); });
    EXPECT_EQ(takeManifest(), expected);
  }

  fs::path root_;
  std::mt19937 random_{4};
};

TEST_F(SplitExport, GivesTheSameBytesOnAnySplit) {
  for (int trial = 0; trial < 12; ++trial) {
    Solution gas = randomGas(random_, 0.3);
    gas.setup.drive = trial % 2 == 0 ? Drive::Pressure : Drive::ThermalCreep;
    gas.setup.temperatureDifference = trial % 2 * 5;
    gas.setup.ends = static_cast<Ends>(trial % 3);
    expectSameFiles(gas, 2 + trial % 4, 1 + 3 * trial);
  }
}

TEST_F(SplitExport, GivesTheSameBytesOverSeveralTurns) {
  Solution gas = gasAtRest({101, 41, 19}, 0.5);
  for (Index cell = 0; cell < gas.grid.size(); ++cell) {
    gas.fields.temperature[cell] *= std::uniform_real_distribution(0.9, 1.1)(random_);
    gas.fields.solid[cell] = cell % 4 == 0 || cell / 3000 % 8 != 1 ? 1 : 0;
  }
  expectSameFiles(gas, 2, 3);
}

TEST_F(SplitExport, ARankThatCancelsLeavesNoFile) {
  struct Impatient : Monitor {
    bool cancelled() override { return true; }
  } impatient;
  Monitor quiet;
  const Solution gas = gasAtRest({5, 4, 1}, 0.5);
  EXPECT_THROW(onPieces(gas, randomSplit(gas.grid, 3, random_), 0,
                        [&](const Flow& flow, Ranks& ranks) {
                          save(flow, ranks, 10, ranks.rank() == 2 ? impatient : quiet);
                        }),
               SolveError);
  EXPECT_TRUE(fs::is_empty(root_));
}

}  // namespace
}  // namespace elbm::test
