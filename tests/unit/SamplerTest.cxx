#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "dsmc/sampling/Sampler.h"
#include "problem/Errors.h"
#include "support/Seeds.h"
#include "support/Tensors.h"

namespace elbm::dsmc {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

struct Cloud {
  std::vector<Particle> particles;
  double weight;
};

Cloud sample(const Solution& gas, const Sampling& sampling) {
  const SeedField field{gas.flow()};
  const Sampler sampler(field, sampling, static_cast<Index>(particlesAskedFor(field, sampling)));
  Cloud cloud{{}, sampler.weight()};
  const Sampler::Batches batches(sampler, 0, sampler.batches());
  for (Index batch = 0; batch < sampler.batches(); ++batch) {
    const std::vector<Particle> drawn = batches.draw(batch);
    cloud.particles.insert(cloud.particles.end(), drawn.begin(), drawn.end());
  }
  return cloud;
}

Vector3d velocityIn(const Solution& gas, Index cell) {
  return Vector3d(&gas.fields.velocity[3 * cell]);
}

Matrix3d covarianceIn(const Solution& gas, Index cell) {
  return matrixOf(&gas.fields.pressureTensor[6 * cell]) / gas.fields.density[cell];
}

/// Sums over a cell's particles, of velocities measured from the field's.
struct Sums {
  double count = 0;
  Vector3d velocity = Vector3d::Zero();
  Matrix3d square = Matrix3d::Zero();
  double energy = 0;
};

/// Sorts the particles into cells by their positions alone.
void tally(const Solution& gas, const Cloud& cloud, std::vector<Sums>& sums) {
  const Grid& grid = gas.grid;
  sums.resize(grid.size());
  for (const Particle& particle : cloud.particles) {
    Cell place{};
    for (int axis = 0; axis < 3; ++axis) {
      place[axis] = std::floor((particle.position[axis] - grid.origin[axis]) / grid.spacing[axis]);
      ASSERT_TRUE(place[axis] >= 0 && place[axis] < grid.cells[axis]);
    }
    Sums& sum = sums[grid.index(place)];
    const Vector3d c = Vector3d(particle.velocity.data()) - velocityIn(gas, grid.index(place));
    sum.count += 1;
    sum.velocity += c;
    sum.square += c * c.transpose();
    sum.energy += particle.internalEnergy;
  }
}

double expectedCount(const Solution& gas, Index cell, double weight) {
  const double mass = gas.fields.density[cell] * gas.grid.cellVolume();
  return gas.flow().isGas(cell) ? mass / gas.setup.gas.molecularMass() / weight : 0;
}

TEST(Sampler, EveryCellOfAnyFieldGetsItsOwnMoments) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const Solution gas = test::randomGas(random, 0.3);
    const bool maxwellian = trial % 4 == 1;
    const Cloud cloud =
        sample(gas, {trial % 20 == 0 ? 9000 : 25 + trial, trial,
                     maxwellian ? Distribution::Maxwellian : Distribution::AnisotropicGaussian});
    std::vector<Sums> sums;
    tally(gas, cloud, sums);
    for (Index cell = 0; cell < gas.grid.size(); ++cell) {
      const Sums& sum = sums[cell];
      ASSERT_LT(std::abs(sum.count - expectedCount(gas, cell, cloud.weight)), 1);
      if (sum.count > 0) {
        const double temperature = gas.fields.temperature[cell];
        const Matrix3d isotropic = Matrix3d::Identity() * gas.setup.gas.gasConstant() * temperature;
        ASSERT_LT(sum.velocity.norm() / sum.count, 1e-9);
        ASSERT_TRUE((sum.square / sum.count)
                        .isApprox(maxwellian ? isotropic : covarianceIn(gas, cell), 1e-10));
        ASSERT_NEAR(sum.energy / sum.count / (kBoltzmann * temperature),
                    dsmc::internalDegreesOf(gas.setup) / 2.0, 1e-10);
      }
    }
  }
}

TEST(Sampler, SparseCellsAreRightOnAverage) {
  constexpr int kDraws = 1500;
  std::mt19937 random(2);
  for (const int perCell : {1, 3, 7}) {
    const Solution gas = test::randomGas(random, 0.2);
    std::vector<Sums> sums;
    double weight = 0;
    for (int seed = 0; seed < kDraws; ++seed) {
      const Cloud cloud = sample(gas, {perCell, seed});
      tally(gas, cloud, sums);
      weight = cloud.weight;
    }
    for (Index cell = 0; cell < gas.grid.size(); ++cell) {
      const Sums& sum = sums[cell];
      // Each bound is five standard errors of plain sampling.
      EXPECT_NEAR(sum.count / kDraws, expectedCount(gas, cell, weight), 2.5 / std::sqrt(kDraws));
      if (gas.flow().isGas(cell)) {
        const Matrix3d covariance = covarianceIn(gas, cell);
        const double variance = covariance.diagonal().maxCoeff();
        EXPECT_LT(sum.velocity.cwiseAbs().maxCoeff(), 5 * std::sqrt(variance * sum.count));
        EXPECT_LT((sum.square / sum.count - covariance).cwiseAbs().maxCoeff(),
                  5 * variance * std::sqrt(2 / sum.count));
      }
    }
  }
}

TEST(Sampler, ASlowFlowSurvivesAnyNumberOfParticles) {
  std::mt19937 random(3);
  for (int perCell = 1; perCell < 14; ++perCell) {
    Solution gas = test::gasAtRest({313, 10, 1}, 0.1);
    for (Index cell = 0; cell < gas.grid.size(); ++cell) {
      const double warmth = std::uniform_real_distribution(0.9, 1.1)(random);
      gas.fields.temperature[cell] *= warmth;
      gas.fields.density[cell] /= warmth;
      gas.fields.velocity[3 * cell] = 0.2;
    }
    const Cloud cloud = sample(gas, {perCell});
    double mean = 0;
    for (const Particle& particle : cloud.particles) {
      mean += particle.velocity[0] / static_cast<double>(cloud.particles.size());
    }
    EXPECT_EQ(cloud.particles.size(), 3130 * perCell);
    EXPECT_NEAR(mean, 0.2, 1e-9) << perCell << " a cell";
  }
}

/// Kolmogorov's statistic, which exceeds 1.95 once in a thousand samples of the distribution.
template <class Value, class Cumulative>
double kolmogorov(const Cloud& cloud, const Value& valueOf, const Cumulative& cumulative) {
  std::vector<double> shares;
  shares.reserve(cloud.particles.size());
  for (const Particle& particle : cloud.particles) {
    shares.push_back(cumulative(valueOf(particle)));
  }
  std::sort(shares.begin(), shares.end());
  const auto size = static_cast<double>(shares.size());
  double most = 0;
  for (std::size_t k = 0; k < shares.size(); ++k) {
    most = std::max(most, std::abs(shares[k] - (static_cast<double>(k) + 0.5) / size));
  }
  return most * std::sqrt(size);
}

TEST(Sampler, MatchingKeepsTheShapeOfTheDistributions) {
  Solution gas = test::gasAtRest({10, 10, 1}, 0.1);
  gas.setup.gas.internalDegrees = 2;
  const Cloud cloud = sample(gas, {500});
  const double speed = gas.setup.thermalSpeed();
  for (int axis = 0; axis < 3; ++axis) {
    EXPECT_LT(kolmogorov(
                  cloud, [&](const Particle& p) { return p.velocity[axis] / speed; },
                  [](double c) { return std::erfc(-c) / 2; }),
              1.95);
  }
  EXPECT_LT(kolmogorov(
                cloud, [](const Particle& p) { return p.internalEnergy / (300 * kBoltzmann); },
                [](double e) { return 1 - std::exp(-e); }),
            1.95);
  EXPECT_LT(kolmogorov(
                cloud, [](const Particle& p) { return p.position[1] / 1e-7; },
                [](double y) { return y - std::floor(y); }),
            1.95);
}

TEST(Sampler, RefusesWhatItCannotSample) {
  const auto refused = [](const char* cause) {
    return testing::ThrowsMessage<InputError>(testing::HasSubstr(cause));
  };
  Solution gas = test::gasAtRest({2, 2, 1}, 0.1);
  EXPECT_THAT([&] { sample(gas, {0}); }, refused("ParticlesPerCell = 0"));
  EXPECT_THAT([&] { sample(gas, {1, 1, Distribution{7}}); }, refused("Distribution = 7"));
  gas.fields.solid.assign(4, 1);
  EXPECT_THAT([&] { sample(gas, {}); }, refused("Solid = 1 in every cell"));
}

}  // namespace
}  // namespace elbm::dsmc
