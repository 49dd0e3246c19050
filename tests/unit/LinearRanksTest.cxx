// The linear engine on several ranks, against itself on one.
#include <gtest/gtest.h>

#include <random>

#include "Engines.h"
#include "Solve.h"
#include "linear/Creeping.h"
#include "support/Masks.h"
#include "support/SplitRuns.h"
#include "support/ThreadRanks.h"

namespace elbm {
namespace {

/// Balls at seeded places, which the box's faces and every cut go through. Kn is on one cell.
Case packedBalls(const Cell& cells, unsigned seed, double knudsen, Ends ends, Sides sides) {
  std::mt19937 random(seed);
  std::vector<Vector3> centres(cells[0] * cells[1] * cells[2] / (cells[2] > 1 ? 300 : 100));
  for (Vector3& centre : centres) {
    for (int axis = 0; axis < 3; ++axis) {
      centre[axis] = static_cast<double>(random() % (10 * cells[axis])) / 10;
    }
  }
  const auto solid = [&](const Vector3& p) {
    return std::any_of(centres.begin(), centres.end(), [&](const Vector3& centre) {
      const auto along = [&](int axis) {
        return std::remainder(p[axis] - centre[axis], static_cast<double>(cells[axis]));
      };
      return std::hypot(along(0), along(1), along(2)) < 2.9;
    });
  };
  Case request;
  request.model = Model::Kinetic;
  request.collision = Collision::BGK;
  request.response = Response::Linear;
  request.knudsen = knudsen;
  request.pressureRatio = 1.01;
  request.ends = ends;
  return test::onVoxels(request, test::voxelsOf(cells, solid), sides, 1);
}

TEST(LinearRanks, AnyNumberSolvesTheSameEquationsAndResumesFromAnyOther) {
  unsigned seed = 0;
  for (const double knudsen : {0.1, 1.0, 12.0}) {  // Stokes flow, the blend, and free flights
    for (const Ends ends : {Ends::Developed, Ends::Periodic}) {
      const auto sides = static_cast<Sides>(++seed % 3);
      const Case request =
          packedBalls(seed % 4 == 0 ? Cell{19, 22, 1} : Cell{14, 9, 8}, seed, knudsen, ends, sides);
      SCOPED_TRACE(seed);
      const test::Gathered whole = test::runSplit(request, 1);
      ASSERT_TRUE(whole.outcome.converged);
      // With five, the slabs of the shorter box are too thin, and each rank solves all of it.
      for (const int count : {2, 4, 5}) {
        test::expectNear(test::runSplit(request, count, whole.state, false, 0), whole, 1e-9);
      }
      const test::Gathered split = test::runSplit(request, 2 + static_cast<int>(seed % 2));
      EXPECT_TRUE(split.outcome.converged);
      EXPECT_LE(split.outcome.steps, whole.outcome.steps + 8);
      test::expectNear(split, whole, 2e-5);
      test::expectNear(test::runSplit(request, 1, split.state, false, 0), split, 1e-9);
    }
  }
}

TEST(LinearRanks, ManyLevelsAreSharedWithNoMoreIterations) {
  Case request = packedBalls({64, 40, 40}, 7, 0.01, Ends::Periodic, Sides::Wall);
  request.tolerance = 1e-4;
  const Index steps = test::runSplit(request, 1).outcome.steps;
  EXPECT_LE(test::runSplit(request, 3).outcome.steps, steps + 2);
}

TEST(LinearRanks, TheLoadsTheLimitsAndTheInertiaAreThoseOfOneRank) {
  Case request = packedBalls({14, 9, 8}, 3, 0.02, Ends::Developed, Sides::Periodic);
  request.threads = 1;
  const Problem problem = problemAtDrive(request);
  ASSERT_TRUE(problem.linearEngine);
  std::array<std::array<double, 4>, 2> found{};
  for (const int count : {1, 3}) {
    test::onRanks(count, [&](Ranks& ranks) {
      Monitor silent;
      const Solution solution = solve(request, silent, ranks);
      double moment = 0;
      for (const WallLoad& load : solution.loads) {
        moment += load.force[0] * static_cast<double>(load.cell[0] * load.cell[1]);
      }
      const linear::SlipLimit limit = linear::slipLimitOf(problem, silent, ranks);
      const std::array<double, 4> figures = {moment, limit.permeability, limit.klinkenberg,
                                             linear::inertialShare(problem, solution, ranks)};
      if (ranks.rank() == 0) {
        found.at(count / 3) = figures;
      }
    });
  }
  const std::array<double, 4> tolerances = {1e-5, 1e-4, 0.01, 0.03};
  for (std::size_t k = 0; k < tolerances.size(); ++k) {
    EXPECT_NEAR(found[1].at(k) / found[0].at(k), 1, tolerances.at(k)) << k;
  }
}

}  // namespace
}  // namespace elbm
