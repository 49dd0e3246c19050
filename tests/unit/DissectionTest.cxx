#include "numerics/direct/Dissection.h"

#include <algorithm>
#include <cmath>

#include "lattice/steady/Linearisation.h"
#include "support/Lattices.h"

namespace elbm::test {
namespace {

std::vector<double> noise(Index count, double size, std::mt19937_64& random) {
  std::vector<double> values(count);
  for (double& value : values) {
    value = std::uniform_real_distribution<double>(-size, size)(random);
  }
  return values;
}

TEST(Dense, ProductsMatchTheirDefinition) {
  forEachVectorTarget([] {
    std::mt19937_64 random(1);
    for (int trial = 0; trial < 60; ++trial) {
      const auto size = [&] { return static_cast<Index>(random() % (trial < 55 ? 30 : 300)); };
      const Index rows = size();
      const Index depth = size();
      const Index columns = 1 + size();
      std::vector<double> left = noise(rows * depth, 1, random);
      std::vector<double> right = noise(depth * columns, 1, random);
      std::vector<double> sum((rows + 1) * columns, 1);  // with a row that must stay as it is
      std::vector<double> vector(rows);
      const Dense a{left.data(), rows, depth};
      const Dense b{right.data(), depth, columns};
      const Dense c{sum.data(), rows, columns, rows + 1};
      multiplyAdd(c, a, b, -2);
      multiplyAdd(vector.data(), a, b.data);
      for (Index j = 0; j < columns; ++j) {
        ASSERT_EQ(c(rows, j), 1);
        for (Index i = 0; i < rows; ++i) {
          double product = 0;
          for (Index k = 0; k < depth; ++k) {
            product += a(i, k) * b(k, j);
          }
          ASSERT_NEAR(c(i, j), 1 - 2 * product, 1e-12);
          ASSERT_NEAR(j == 0 ? vector[i] : product, product, 1e-12);
        }
      }
    }
  });
}

TEST(Dense, AMatrixTimesItsInverseIsTheIdentity) {
  std::mt19937_64 random(2);
  for (const Index n : {0, 1, 5, 17, 70}) {
    std::vector<double> matrix = noise(n * n, 1 / std::sqrt(n + 1.0), random);
    std::vector<double> product(n * n);
    for (Index k = 0; k < n; ++k) {
      matrix[k * (n + 1)] += 2;
      product[k * (n + 1)] = -1;
    }
    std::vector<double> inverse = matrix;
    invert({inverse.data(), n, n});
    multiplyAdd({product.data(), n, n}, {matrix.data(), n, n}, {inverse.data(), n, n});
    for (const double error : product) {
      ASSERT_NEAR(error, 0, 1e-13);
    }
  }
}

// Whatever the walls, ends and obstacles: if d solves (1 + shift) d - S' d = r, then a step of the
// lattice itself, from its state moved by a little of d, must show that.
TEST(Linearisation, InvertsTheLatticesOwnStep) {
  using namespace lattice;
  std::mt19937_64 random(3);
  Monitor silent;
  for (int trial = 0; trial < 60; ++trial) {
    SCOPED_TRACE(trial);
    const auto pick = [&](auto... choices) {
      return std::array{choices...}[random() % sizeof...(choices)];
    };
    Box box;
    box.dimension = trial % 4 == 0 ? 3 : 2;
    box.nodes = {pick(4, 7, 12), pick(4, 5, 9), box.dimension == 3 ? 4 : 1};
    box.faces[0] =
        pick(BoxFaces::Periodic, BoxFaces::Walls, BoxFaces::Developed, BoxFaces::Reservoir);
    box.faces[1] = BoxFaces::Walls;
    box.accommodation = pick(1.0, 0.6);
    box.tau = pick(0.02, 0.5, 30.0);
    box.force = pick(0.0, 1e-4);
    box.lidSpeed = 0.01;
    if (trial % 3 == 0) {
      const Grid grid{3, box.nodes};
      const auto isSolid = [grid, solids = noise(grid.size(), 1, random)](const Cell& node) {
        return solids[grid.index(node)] > 0.6;
      };
      const auto velocity = [](const Cell&) { return Vector3{0.01, 0, 0}; };
      box.obstacles = std::make_shared<Obstacles>(Obstacles{isSolid, velocity});
      box.faces[0] = box.faces[0] == BoxFaces::Walls ? BoxFaces::Periodic : box.faces[0];
      box.faces[1] = pick(BoxFaces::Periodic, BoxFaces::Walls, BoxFaces::Symmetry);
    } else {
      box.wallScheme = pick(WallScheme::Halfway, WallScheme::OnNode);
    }
    SplitLattice lattice(box, 1, Ranks::alone());
    const Index size = lattice.gasNodes() * lattice.directions();
    const std::vector<double> state = noise(size, 1e-3, random);
    const std::vector<double> r = noise(size, 1e-3, random);
    constexpr double kShift = 0.01;
    lattice.write(state.data());
    const StreamingMatrix streaming(lattice, silent);
    std::vector<double> d = r;
    Linearisation(lattice, streaming, kShift, 0, silent).solve(d.data());

    constexpr double kLittle = 1e-4;
    const auto stepped = [&](double share) {
      std::vector<double> h(size);
      std::transform(state.begin(), state.end(), d.begin(), h.begin(),
                     [&](double x, double change) { return x + share * change; });
      lattice.write(h.data());
      lattice.advance(1);
      lattice.read(h.data());
      return h;
    };
    const std::vector<double> ahead = stepped(kLittle);
    const std::vector<double> behind = stepped(-kLittle);
    for (Index k = 0; k < size; ++k) {
      ASSERT_NEAR((1 + kShift) * d[k] - (ahead[k] - behind[k]) / (2 * kLittle), r[k], 1e-6);
    }
  }
}

}  // namespace
}  // namespace elbm::test
