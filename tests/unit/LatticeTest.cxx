#include <gmock/gmock.h>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <numeric>

#include "support/Lattices.h"

namespace elbm::test {
namespace {

using lattice::Box;
using lattice::BoxFaces;
using lattice::Lattice;

Box randomBox(std::mt19937_64& random, Index longest) {
  std::uniform_real_distribution<double> unit(0, 1);
  const auto upTo = [&](Index most) { return 1 + static_cast<Index>(random() % most); };
  Box box;
  box.dimension = random() % 2 == 0 ? 2 : 3;
  box.nodes = {upTo(longest), 2 + upTo(4), box.dimension == 3 ? upTo(3) : 1};
  box.faces[1] = random() % 4 == 0 ? BoxFaces::Periodic : BoxFaces::Walls;
  box.wallScheme = random() % 2 == 0 ? WallScheme::Halfway : WallScheme::OnNode;
  box.accommodation = random() % 2 == 0 ? 1 : unit(random);
  box.lidSpeed = 0.05 * unit(random);
  box.tau = std::pow(10, 3 * unit(random) - 2);
  box.force = random() % 2 == 0 ? 0 : 1e-3 * unit(random);
  return box;
}

Real massOf(const Lattice& lattice) {
  Real mass = 0;
  for (const Distribution& f : nodesOf(lattice)) {
    mass = std::accumulate(f.begin(), f.end(), mass);
  }
  return mass;
}

void expectTheOraclesSteps(Collision collision, Precision precision, int trials, double tolerance) {
  std::mt19937_64 random(3);
  for (int trial = 0; trial < trials; ++trial) {
    SCOPED_TRACE(trial);
    Box box = randomBox(random, trial % 8 == 0 ? 80 : 11);
    box.collision = collision;
    box.precision = precision;
    const double noise = std::pow(10, -(trial % 5)) / 4;
    const int steps = 3 + trial % 2;
    Lattice start(box);
    fillWithNoise(start, noise);
    Oracle oracle(start);
    for (int step = 0; step < steps; ++step) {
      oracle.step();
    }
    forEachVectorTarget([&] {
      Lattice lattice(box);
      fillWithNoise(lattice, noise);
      lattice.advance(1);
      lattice.advance(steps - 1);
      EXPECT_LT(oracle.distanceFrom(lattice), tolerance * (noise + box.lidSpeed));
    });
  }
}

TEST(Lattice, EveryVectorTargetAgreesWithTheOracle) {
  expectTheOraclesSteps(Collision::BGK, Precision::Double, 40, 1e-9);
}

TEST(Lattice, SinglePrecisionAgreesWithTheOracle) {
  expectTheOraclesSteps(Collision::BGK, Precision::Single, 20, 1e-5);
}

TEST(Lattice, TheCollisionsOnHAgreeWithTheOracle) {
  for (const Collision collision : {Collision::Gradient, Collision::QuasiChemical}) {
    expectTheOraclesSteps(collision, Precision::Double, 10, 1e-9);
    expectTheOraclesSteps(collision, Precision::Single, 5, 1e-5);
  }
}

// Walls that are drawn in solid nodes are compiled otherwise than the box's own, and leave gaps in
// the vectors. The wide solid also has pages without memory.
TEST(Lattice, DrawnWallsActAsThoseOfTheBox) {
  std::mt19937_64 random(9);
  for (int trial = 0; trial < 16; ++trial) {
    SCOPED_TRACE(trial);
    const auto upTo = [&](Index most) { return 1 + static_cast<Index>(random() % most); };
    Box box;
    box.dimension = 2 + trial % 2;
    box.nodes = {2 + upTo(trial < 8 ? 6 : 40), 2 + upTo(5), box.dimension == 3 ? 2 + upTo(3) : 1};
    box.faces = {BoxFaces::Walls, BoxFaces::Walls,
                 box.dimension == 3 ? BoxFaces::Walls : BoxFaces::Periodic};
    box.accommodation = trial % 3 == 0 ? 0.6 : 1;
    box.force = 1e-4;
    box.precision = trial % 4 < 2 ? Precision::Double : Precision::Single;
    const Piece gas{{upTo(20), upTo(3), box.dimension == 3 ? upTo(2) : 0}, box.nodes};
    Box drawn = box;
    for (int axis = 0; axis < box.dimension; ++axis) {
      drawn.nodes[axis] += gas.first[axis] + (axis == 1 && trial >= 12 ? 200 : upTo(3));
    }
    const auto inBox = [&](const Cell& node) {
      return Cell{node[0] - gas.first[0], node[1] - gas.first[1], node[2] - gas.first[2]};
    };
    const auto isSolid = [&](const Cell& node) {
      const auto beyond = [&](int a) {
        return inBox(node)[a] < 0 || inBox(node)[a] >= box.nodes[a];
      };
      return beyond(0) || beyond(1) || beyond(2);
    };
    drawn.obstacles = std::make_shared<lattice::Obstacles>(
        lattice::Obstacles{isSolid, [](const Cell& /*node*/) { return Vector3{}; }});
    forEachVectorTarget([&] {
      Lattice own(box);
      fillWithNoise(own, 0.01);
      Lattice among(drawn);
      among.fill([&](const Cell& node) { return own.at(inBox(node)); });
      own.advance(5);
      among.advance(5);
      for (Index k = 0; k < gas.size(); ++k) {
        ASSERT_THAT(among.at(gas.cell(k)),
                    testing::Pointwise(testing::DoubleNear(box.single() ? 1e-7 : 1e-11),
                                       own.at(inBox(gas.cell(k)))));
      }
    });
  }
}

// Random solids have rings and open chains of facets in a plane, and neither in space.
TEST(Lattice, PoolingIsThePowerOfItsMatrix) {
  std::mt19937_64 random(10);
  for (int trial = 0; trial < 6; ++trial) {
    Box box;
    box.dimension = trial < 4 ? 2 : 3;
    box.nodes = trial < 4 ? Cell{70, 60, 1} : Cell{14, 12, 10};
    std::vector<Vector3> centres(trial < 4 ? 25 : 4);
    for (Vector3& centre : centres) {
      for (int a = 0; a < box.dimension; ++a) {
        centre[a] = static_cast<double>(random() % (10 * box.nodes[a])) / 10;
      }
    }
    const auto isSolid = [&](const Cell& node) {
      return std::any_of(centres.begin(), centres.end(), [&](const Vector3& c) {
        return std::hypot(node[0] - c[0], node[1] - c[1], node[2] - c[2]) < 3.7;
      });
    };
    lattice::Obstacles obstacles{isSolid, [](const Cell& /*node*/) { return Vector3{}; }};
    obstacles.poolingPasses = 4 + trial;
    box.obstacles = std::make_shared<lattice::Obstacles>(obstacles);
    const Lattice lattice(box);
    const lattice::Boundary& boundary = lattice.boundary();
    std::vector<double> start(lattice.layout().storage());
    for (const Index address : boundary.facetAddresses) {
      start[address] = std::uniform_real_distribution<double>(-1, 1)(random);
    }
    std::vector<double> expected = start;
    const auto& [rowStarts, columns, values] = boundary.pooling;
    ASSERT_GT(values.size(), 2 * boundary.facets.size());
    for (int pass = 0; pass < obstacles.poolingPasses; ++pass) {
      const std::vector<double> before = expected;
      for (std::size_t k = 0; k < boundary.facets.size(); ++k) {
        double& sum = expected[boundary.facetAddresses[k]] = 0;
        for (Index entry = rowStarts[k]; entry < rowStarts[k + 1]; ++entry) {
          sum += values[entry] * before[boundary.facetAddresses[columns[entry]]];
        }
      }
    }
    forEachVectorTarget([&] {
      std::vector<double> pooled = start;
      lattice::DensityPooling(boundary, box)
          .apply(lattice::SlotArray(pooled.data()), [](Index count, const auto& work) {
            for (Index k = 0; k < count; ++k) {
              work(k);
            }
          });
      EXPECT_THAT(pooled, testing::Pointwise(testing::DoubleNear(1e-14), expected));
    });
  }
}

TEST(Lattice, LargeSolidsTakeNoMemory) {
  const auto resident = [] {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages >> pages;
    return pages * static_cast<double>(sysconf(_SC_PAGESIZE));
  };
  Box box;
  box.nodes = {2000, 2000, 1};
  const double whole = Lattice::bytes(box);
  box.obstacles = std::make_shared<lattice::Obstacles>(
      lattice::Obstacles{[](const Cell& node) { return node[1] < 900 || node[1] >= 1000; },
                         [](const Cell& /*node*/) { return Vector3{}; }});
  const double before = resident();
  Lattice lattice(box);
  lattice.advance(2);
  const double taken = resident() - before;
  EXPECT_LT(taken, whole / 4);
  EXPECT_NEAR(Lattice::bytes(box) / whole, 0.06, 0.01);
}

TEST(Lattice, AmongObstaclesEveryVectorTargetAgreesAndKeepsTheMass) {
  std::mt19937_64 random(8);
  for (int trial = 0; trial < 6; ++trial) {
    Box box;
    box.dimension = 2 + trial % 2;
    box.nodes = {trial < 2 ? 150 : 37, 5, box.dimension == 3 ? 3 : 1};
    box.faces[1] = BoxFaces::Walls;
    box.accommodation = trial < 4 ? 1 : 0.7;
    box.force = 1e-4;
    const Grid grid{3, box.nodes};
    std::vector<bool> solid(grid.size());
    for (Index node = 0; node < grid.size(); ++node) {
      solid[node] = grid.cell(node)[1] < 3 && random() % 7 == 0;
    }
    box.obstacles = std::make_shared<lattice::Obstacles>(
        lattice::Obstacles{[&](const Cell& node) -> bool { return solid[grid.index(node)]; },
                           [](const Cell& /*node*/) { return Vector3{}; }});
    const int directions = stencil::directions(box.dimension);
    const auto weighted = [&](const Lattice& lattice) {
      std::vector<double> all;
      for (Index k = 0; k < grid.size() * directions; ++k) {
        if (const int i = k % directions; !solid[k / directions]) {
          all.push_back(stencil::weight(box.dimension, i) *
                        lattice.at(grid.cell(k / directions))[i]);
        }
      }
      return all;
    };
    std::vector<double> first;
    forEachVectorTarget([&] {
      Lattice lattice(box);
      fillWithNoise(lattice, 0.01);
      const std::vector<double> before = weighted(lattice);
      lattice.advance(5);
      const std::vector<double> after = weighted(lattice);
      EXPECT_NEAR(std::reduce(after.begin(), after.end()),
                  std::reduce(before.begin(), before.end()), 1e-13);
      first = first.empty() ? after : first;
      EXPECT_THAT(after, testing::Pointwise(testing::DoubleNear(1e-11), first));
    });
  }
}

TEST(Lattice, ClosedBoxesKeepTheirMass) {
  std::mt19937_64 random(4);
  for (int trial = 0; trial < 40; ++trial) {
    Box box = randomBox(random, 9);
    box.nodes[2] += box.dimension == 3 ? 2 : 0;
    box.nodes[0] += 2;
    box.faces = {trial % 3 == 0 ? BoxFaces::Periodic : BoxFaces::Walls, BoxFaces::Walls,
                 box.dimension == 3 ? BoxFaces::Walls : BoxFaces::Periodic};
    if (trial % 6 == 0) {
      box.densityDrop = 1e-3;
      box.lidSpeed = 0;
    }
    box.force /= 100;
    Lattice lattice(box);
    fillWithNoise(lattice, 0.05);
    const Real before = massOf(lattice);
    lattice.advance(3001);
    EXPECT_NEAR(massOf(lattice) / before, 1, 1e-13) << "trial " << trial;
  }
}

TEST(Lattice, GasAtRestStaysAtRest) {
  for (const BoxFaces ends : {BoxFaces::Walls, BoxFaces::Developed, BoxFaces::Reservoir}) {
    for (const WallScheme scheme : {WallScheme::Halfway, WallScheme::OnNode}) {
      const Box box{3, {6, 4, 5}, {ends, BoxFaces::Walls, BoxFaces::Walls}, scheme, 0.6};
      const double excess = ends == BoxFaces::Walls ? 0.3 : 0;
      Lattice lattice(box);
      lattice.fill([&](const Cell&) { return populationsOf(equilibrium(3, 1 + excess, {})); });
      const Oracle before(lattice);
      lattice.advance(51);
      EXPECT_LT(before.distanceFrom(lattice), 1e-14);
    }
  }
}

TEST(Lattice, ThreadCountLeavesNoTrace) {
  const tbb::global_control allowed(tbb::global_control::max_allowed_parallelism, 5);
  for (const BoxFaces ends :
       {BoxFaces::Periodic, BoxFaces::Walls, BoxFaces::Developed, BoxFaces::Reservoir}) {
    for (const Box& box : {Box{2,
                               {131, 37, 1},
                               {ends, BoxFaces::Walls, BoxFaces::Periodic},
                               WallScheme::OnNode,
                               0.7,
                               0.02},
                           Box{3,
                               {21, 9, 11},
                               {ends, BoxFaces::Walls, BoxFaces::Walls},
                               WallScheme::Halfway,
                               0.7,
                               0.02}}) {
      const auto run = [&](int threads) {
        return tbb::task_arena(threads).execute([&] {
          Lattice lattice(box);
          fillWithNoise(lattice, 0.01);
          lattice.advance(25);
          return nodesOf(lattice);
        });
      };
      const auto alone = run(1);
      EXPECT_TRUE(run(2) == alone);
      EXPECT_TRUE(run(5) == alone);
    }
  }
}

// These boxes are so large, or so shared, that a pass takes several steps.
TEST(Lattice, SeveralStepsInAPassEqualSingleSteps) {
  const tbb::global_control allowed(tbb::global_control::max_allowed_parallelism, 3);
  const auto periodic = BoxFaces::Periodic;
  const auto walls = BoxFaces::Walls;
  const auto halfway = WallScheme::Halfway;
  for (const Box& box :
       {Box{2, {37, 2400, 1}, {walls, periodic, periodic}, halfway, 0.7},
        Box{2, {93, 41, 1}, {periodic, periodic, periodic}},
        Box{2, {93, 41, 1}, {BoxFaces::Developed, walls, periodic}, WallScheme::OnNode, 0.7, 0.02},
        Box{3, {21, 35, 41}, {BoxFaces::Developed, walls, walls}, halfway, 0.7, 0.02, 0.01},
        Box{3, {5, 37, 26}, {walls, periodic, periodic}, halfway, 0.7},
        Box{3, {5, 33, 26}, {periodic, periodic, BoxFaces::Symmetry}},
        Box{3, {9, 5, 39}, {BoxFaces::Reservoir, BoxFaces::Symmetry, walls}, halfway, 1, 0, 0.01},
        Box{3, {1, 31, 43}, {periodic, walls, walls}, halfway, 0.7, 0.02}}) {
    const auto run = [&](int threads, const std::vector<Index>& bursts) {
      return tbb::task_arena(threads).execute([&] {
        Lattice lattice(box);
        lattice.forEachRow([&](const lattice::Row& row) {
          std::minstd_rand random(row.number + 1);
          for (int i = 0; i < stencil::directions(box.dimension); ++i) {
            for (Index x = 0; x < row.length; ++x) {
              row.slots[i][x] = 2e-13 * random();
            }
          }
        });
        for (const Index steps : bursts) {
          lattice.advance(steps);
        }
        std::vector<lattice::Populations> nodes;
        for (Index n = 0; n < box.size(); ++n) {
          nodes.push_back(lattice.at(Grid{3, box.nodes}.cell(n)));
        }
        return nodes;
      });
    };
    const auto singly = run(1, std::vector<Index>(19, 1));
    EXPECT_TRUE(run(1, {19}) == singly) << box.size();
    EXPECT_TRUE(run(2, {3, 16}) == singly) << box.size();
    EXPECT_TRUE(run(3, {17, 2}) == singly) << box.size();
  }
}

TEST(Lattice, D3Q27MatchesD2Q9OnAFlowThatIsUniformInZ) {
  for (const BoxFaces ends :
       {BoxFaces::Periodic, BoxFaces::Walls, BoxFaces::Developed, BoxFaces::Reservoir}) {
    for (const WallScheme scheme : {WallScheme::Halfway, WallScheme::OnNode}) {
      Box box{2,   {17, 8, 1}, {ends, BoxFaces::Walls, BoxFaces::Periodic}, scheme, 0.8, 0.05, 0,
              0.3, 1e-4};
      box.densityDrop = ends == BoxFaces::Walls ? 0 : 0.02;
      Lattice flat(box);
      box.dimension = 3;
      box.nodes[2] = 3;
      Lattice deep(box);
      flat.advance(201);
      deep.advance(201);
      const Grid grid{3, box.nodes};
      for (Index n = 0; n < grid.size(); ++n) {
        const Cell node = grid.cell(n);
        for (int i = 0; i < 27; ++i) {
          ASSERT_NEAR(deep.at(node)[i], flat.at({node[0], node[1], 0})[i % 9], 1e-10);
        }
      }
    }
  }
}

// The doubly periodic shear layer of Minion and Brown, at Re = 1e6 on 32 x 32 nodes.
TEST(Lattice, EntropicStepHoldsAShearLayerThatBgkLoses) {
  constexpr Index kSide = 32;
  constexpr double kSpeed = 0.15;
  Box box;
  box.nodes = {kSide, kSide, 1};
  box.tau = 3 * kSpeed * kSide / 1e6;
  Lattice lattice(box);
  lattice.fill([&](const Cell& node) {
    const double x = (static_cast<double>(node[0]) + 0.5) / kSide;
    const double y = (static_cast<double>(node[1]) + 0.5) / kSide;
    return populationsOf(equilibrium(2, 1,
                                     {kSpeed * std::tanh(80 * (0.25 - std::abs(y - 0.5))),
                                      0.05 * kSpeed * std::sin(2 * M_PI * (x + 0.25)), 0}));
  });
  const auto positive = [](const std::vector<Distribution>& nodes) {
    return std::all_of(nodes.begin(), nodes.end(), [](const Distribution& f) {
      return std::all_of(f.begin(), f.end(), [](Real value) { return value > 0; });
    });
  };
  const auto finite = [](const Oracle& oracle) { return std::abs(oracle.nodes()[0][4]) < 100; };

  constexpr int kSteps = 2000;
  Oracle bgk(lattice, 2);
  for (int step = 0; step < kSteps && finite(bgk); ++step) {
    bgk.step();
  }
  EXPECT_FALSE(finite(bgk));

  Real previous = INFINITY;
  for (int step = 0; step < kSteps; ++step) {
    const std::vector<Distribution> nodes = nodesOf(lattice);
    ASSERT_TRUE(positive(nodes)) << "step " << step;
    Real total = 0;
    for (const Distribution& f : nodes) {
      total += entropy(f);
    }
    ASSERT_LE(total, previous) << "step " << step;
    previous = total;
    lattice.advance(1);
  }
}

}  // namespace
}  // namespace elbm::test
