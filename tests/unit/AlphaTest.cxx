#include <algorithm>
#include <cmath>

#include "model/LatticeEquilibrium.h"
#include "support/Lattices.h"

namespace elbm::test {
namespace {

/// A state whose largest |f/feq - 1| is about the departure. A sparse one has it in one or two
/// directions, which is the worst case for a series in the moments.
Distribution randomState(std::mt19937_64& random, int dimension, double departure, bool sparse) {
  std::uniform_real_distribution<double> unit(-1, 1);
  const double speed = 0.4 * std::pow(10, -3 * std::abs(unit(random)));
  Distribution f = equilibrium(dimension, 1 + 0.7 * unit(random),
                               {speed * unit(random), speed * unit(random), speed * unit(random)});
  const std::size_t first = random() % f.size();
  const std::size_t second = random() % f.size();
  for (std::size_t i = 0; i < f.size(); ++i) {
    if (!sparse || i == first || i == second) {
      f[i] *=
          std::exp(departure * (sparse && i == first ? 1 - 2.0 * (random() % 2) : unit(random)));
    }
  }
  return f;
}

struct Collided {
  std::vector<double> alpha;
  std::vector<Distribution> states;
};

Collided collide(int dimension, const std::vector<Distribution>& states,
                 Precision precision = Precision::Double) {
  lattice::Box box;
  box.precision = precision;
  box.dimension = dimension;
  box.tau = 1e-3;
  const std::size_t count = states.size();
  const int directions = stencil::directions(dimension);
  std::vector<lattice::Populations> populations(count);
  std::transform(states.begin(), states.end(), populations.begin(), populationsOf);
  std::vector<double> storage(count * directions);
  lattice::RowSlots slots{};
  for (int i = 0; i < directions; ++i) {
    slots[i] = &storage[i * count];
    for (std::size_t x = 0; x < count; ++x) {
      slots[i][x] = populations[x][i];
    }
  }
  Collided result{std::vector<double>(count), {}};
  lattice::collide(box, slots, static_cast<Index>(count), result.alpha.data());
  for (std::size_t x = 0; x < count; ++x) {
    lattice::Populations h{};
    for (int i = 0; i < directions; ++i) {
      h[i] = slots[directions - 1 - i][x];
    }
    result.states.push_back(distributionOf(dimension, h));
  }
  return result;
}

/// Checks the states in one row, where they share the choice of a series, and each on its own.
double worstAlphaError(int dimension, const std::vector<Distribution>& states) {
  std::vector<Real> roots(states.size());
  std::transform(states.begin(), states.end(), roots.begin(), entropicAlpha);
  double worst = 0;
  forEachVectorTarget([&] {
    const Collided row = collide(dimension, states);
    for (std::size_t x = 0; x < states.size(); ++x) {
      for (const double alpha : {row.alpha[x], collide(dimension, {states[x]}).alpha[0]}) {
        const auto error = static_cast<double>(std::abs(alpha - roots[x]));
        EXPECT_LT(error, 1e-9) << "root " << roots[x];
        worst = std::max(worst, error);
      }
      EXPECT_GT(*std::min_element(row.states[x].begin(), row.states[x].end()), 0);
      EXPECT_LE(entropy(row.states[x]), entropy(states[x]) + 1e-15);
    }
  });
  return worst;
}

class Alpha : public testing::TestWithParam<int> {};
INSTANTIATE_TEST_SUITE_P(Dimensions, Alpha, testing::Values(2, 3));

TEST_P(Alpha, IsTheRootNearEquilibriumAndFarFromIt) {
  std::mt19937_64 random(1);
  double worst = 0;
  for (int level = 0; level <= 170; ++level) {  // from 1e-8 to 3
    const double departure = std::pow(10, -8 + level / 20.0);
    SCOPED_TRACE(departure);
    std::vector<Distribution> states(19);
    for (std::size_t x = 0; x < states.size(); ++x) {
      states[x] = randomState(random, GetParam(), departure, x % 2 == 0);
    }
    worst = std::max(worst, worstAlphaError(GetParam(), states));
  }
  std::cout << "Largest error of alpha: " << worst << '\n';
}

TEST_P(Alpha, IsTheRootWhereNeighboursAreFarApart) {
  std::mt19937_64 random(2);
  std::vector<Distribution> states(203);
  for (Distribution& state : states) {
    const double departure = std::pow(10, std::uniform_real_distribution<double>(-7, 0.5)(random));
    state = randomState(random, GetParam(), departure, random() % 2 == 0);
  }
  EXPECT_LT(worstAlphaError(GetParam(), states), 1e-9);
}

// The quickest series leave the velocity, or its part across x, out of alpha. That speed times the
// departure bounds them.
TEST_P(Alpha, IsTheRootInACreepingOrAnAxialFlow) {
  std::mt19937_64 random(3);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (int level = 0; level < 320; ++level) {
    const double speed = std::pow(10, -5 + 2.5 * unit(random));
    const double departure = std::pow(10, -11 + level / 128.0) / speed;
    const double along = std::array{speed, 0.01, 2e-4 * unit(random)}[level % 3];
    Distribution state = equilibrium(GetParam(), 1 + 0.7 * unit(random), {along, -speed, speed});
    state[random() % state.size()] *= 1 + departure;
    const Real root = entropicAlpha(state);
    forEachVectorTarget([&] {  // only a long row tries them
      for (const double alpha : collide(GetParam(), std::vector(259, state)).alpha) {
        ASSERT_NEAR(alpha, root, 1e-9) << speed << ' ' << departure;
      }
    });
  }
}

TEST_P(Alpha, IsTheRootInSinglePrecisionToo) {
  std::mt19937_64 random(6);
  for (int level = 0; level <= 160; ++level) {  // from 1e-8 to 1
    const double departure = std::pow(10, -8 + level / 20.0);
    std::vector<Distribution> states(67,
                                     randomState(random, GetParam(), departure, level % 2 == 0));
    lattice::Populations h = populationsOf(states[0]);
    std::transform(h.begin(), h.end(), h.begin(), [](double x) { return static_cast<float>(x); });
    std::fill(states.begin(), states.end(), distributionOf(GetParam(), h));
    const Real root = entropicAlpha(states[0]);
    forEachVectorTarget([&] {
      const Collided row = collide(GetParam(), states, Precision::Single);
      for (std::size_t x = 0; x < states.size(); ++x) {
        ASSERT_NEAR(row.alpha[x], root, departure < 0.1 ? 2e-6 : 3e-5) << departure;
        ASSERT_GT(*std::min_element(row.states[x].begin(), row.states[x].end()), 0);
      }
    });
  }
}

// Creeping keeps the speed along x to first order, and leaves out the square of the departure.
TEST_P(Alpha, IsTheRootAroundTheBoundsOfACreepingFlow) {
  std::mt19937_64 random(7);
  std::uniform_real_distribution<double> unit(-1, 1);
  for (int trial = 0; trial < 200; ++trial) {
    Distribution state = equilibrium(GetParam(), 1 + 0.7 * unit(random),
                                     {3e-4 * unit(random), 4e-6 * unit(random), 0});
    state[random() % state.size()] *= 1 + 1e-4 * unit(random);
    const Real root = entropicAlpha(state);
    forEachVectorTarget([&] {
      ASSERT_NEAR(collide(GetParam(), std::vector(64, state)).alpha[0], root, 1e-9) << trial;
    });
  }
}

// A row changes its series wherever it must, in its last and part-filled vector too.
TEST_P(Alpha, IsTheRootInRowsOfAnyLengthThatEndFarFromEquilibrium) {
  std::mt19937_64 random(4);
  for (const double last : {1e-4, 5e-3, 0.05, 0.15, 1.0}) {
    std::vector<Distribution> states = {randomState(random, GetParam(), last, true)};
    while (states.size() < 20) {
      states.insert(states.begin(), equilibrium(GetParam(), 1, {1e-6, 0, 0}));
      states[0][random() % states[0].size()] *= 1 + 1e-6;
      EXPECT_LT(worstAlphaError(GetParam(), states), 1e-9) << states.size();
    }
  }
}

TEST_P(Alpha, SlotsMayLieAnywhere) {
  lattice::Box box;
  box.dimension = GetParam();
  box.tau = 1e-3;
  const int directions = stencil::directions(box.dimension);
  std::mt19937_64 random(5);
  std::vector<Distribution> states(13);
  std::generate(states.begin(), states.end(),
                [&] { return randomState(random, box.dimension, 0.01, false); });
  std::vector<std::array<double, 13>> arrays(directions * directions);
  lattice::RowSlots slots{};
  for (int i = 0; i < directions; ++i) {
    slots[i] = arrays[i * i].data();
    for (std::size_t x = 0; x < states.size(); ++x) {
      slots[i][x] = populationsOf(states[x])[i];
    }
  }
  lattice::collide(box, slots, 13);
  const Collided even = collide(box.dimension, states);
  for (std::size_t x = 0; x < states.size(); ++x) {
    for (int i = 0; i < directions; ++i) {
      EXPECT_NEAR(slots[directions - 1 - i][x], populationsOf(even.states[x])[i], 1e-10);
    }
  }
}

TEST_P(Alpha, IsTwoAtEquilibrium) {
  const int dimension = GetParam();
  forEachVectorTarget([&] {
    for (const Real u : {0.0L, 1e-9L, 0.0149L, 0.3L}) {
      const Distribution feq = equilibrium(dimension, u == 0 ? 1 : 1.3, {u, -u / 2, u / 3});
      const Collided result = collide(dimension, {feq});
      EXPECT_NEAR(result.alpha[0], 2, 1e-12);
      for (std::size_t i = 0; i < feq.size(); ++i) {
        EXPECT_NEAR(result.states[0][i] / feq[i], 1, 1e-14);
      }
    }
  });
}

TEST_P(Alpha, ScalarEquilibriumIsThePapers) {
  const int dimension = GetParam();
  const lattice::Populations h = populationsOf(equilibrium(dimension, 1.2L, {0.3L, -0.1L, 0.05L}));
  for (int i = 0; i < stencil::directions(dimension); ++i) {
    EXPECT_NEAR(stencil::equilibrium(dimension, i, 0.2, {0.3, -0.1, 0.05}), h[i], 1e-15);
  }
}

}  // namespace
}  // namespace elbm::test
