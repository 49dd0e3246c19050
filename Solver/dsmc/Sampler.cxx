#include "dsmc/Sampler.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <climits>
#include <cmath>
#include <random>

#include "dsmc/Tensor.h"
#include "problem/Memory.h"
#include "problem/Require.h"

namespace elbm::dsmc {
namespace {

constexpr Index kPooled = 32;   // the particles of a group of sparse cells
constexpr Index kBatch = 4096;  // about the particles of a batch, and the most of a group
/// The share of a cell that stays empty along each face, so that no reader's rounding can put a
/// particle into a solid or outside the box.
constexpr double kMargin = 1e-6;

using Deviates = Eigen::Matrix3Xd;

/// Gives standard normal deviates a mean of exactly 0 and a covariance of exactly 1. Where they are
/// too few for that, the covariance is right on average.
void standardise(Deviates& deviates) {
  const auto size = static_cast<double>(deviates.cols());
  if (deviates.cols() == 1) {
    return;
  }
  const Eigen::Vector3d mean = deviates.rowwise().mean();
  deviates.colwise() -= mean;
  if (deviates.cols() < Sampler::kLeastMatched) {
    deviates *= std::sqrt(size / (size - 1));
    return;
  }
  const Eigen::Matrix3d covariance = deviates.lazyProduct(deviates.transpose()) / size;
  const Eigen::Matrix3d whiten = covariance.llt().matrixL().solve(Eigen::Matrix3d::Identity());
  for (auto deviate : deviates.colwise()) {
    deviate = whiten * deviate;
  }
}

/// The matrix that turns standard deviates into a cell's thermal velocities.
Eigen::Matrix3d spreadOf(const SymmetricTensor& tensor, Distribution distribution) {
  const Eigen::Matrix3d covariance = matrixOf(tensor.data());
  if (distribution == Distribution::Maxwellian) {
    return std::sqrt(covariance.trace() / 3) * Eigen::Matrix3d::Identity();
  }
  return covariance.llt().matrixL();
}

}  // namespace

/// One of the independent streams of random numbers that a RandomSeed gives.
class Sampler::Dice {
public:
  Dice(int seed, Index stream) {
    std::seed_seq sequence{Index{seed}, stream, stream >> 32};
    engine_.seed(sequence);
  }

  double uniform() { return std::uniform_real_distribution(kMargin, 1 - kMargin)(engine_); }

  Deviates velocities(Index size) {
    Deviates deviates(3, size);
    std::generate_n(deviates.data(), deviates.size(), [&] { return normal_(engine_); });
    standardise(deviates);
    return deviates;
  }

  /// Internal energies in units of kT. Unless there is only one, their mean is exact.
  Eigen::ArrayXd energies(Index size, int degrees) {
    Eigen::ArrayXd values = Eigen::ArrayXd::Zero(size);
    if (degrees > 0) {
      std::gamma_distribution<double> gamma(degrees / 2.0);
      std::generate_n(values.data(), size, [&] { return gamma(engine_); });
      values *= size > 1 ? gamma.alpha() / values.mean() : 1;
    }
    return values;
  }

private:
  std::mt19937_64 engine_;
  std::normal_distribution<double> normal_;
};

double particlesAskedFor(const SeedField& field, const Sampling& sampling) {
  requireWithin("ParticlesPerCell", sampling.particlesPerCell, 1, INT_MAX);
  requireChoice(sampling.distribution);
  const Index cells = field.gasCells();
  if (cells == 0) {
    throw InputError("Input has Solid = 1 in every cell. Particles need a cell of gas.");
  }
  return static_cast<double>(cells) * sampling.particlesPerCell;
}

Sampler::Sampler(const SeedField& field, const Sampling& sampling, Index count)
    : field_(field), sampling_(sampling), weight_(field.molecules() / static_cast<double>(count)) {
  const Index cells = field.flow.grid.size();
  const Index groups = cells + count / kBatch;
  requireMemory(3.0 * sizeof(Index) * static_cast<double>(groups),
                fmt::format("The counts of {} particles in Input's {} cells", count, cells),
                "Lower ParticlesPerCell, or the source's Resolution.");
  shareOut(count);
  formGroups();
}

/// Rounds the running total, shifted by one random number. No cell is off by a whole particle, none
/// is biased, and the sum is exact.
void Sampler::shareOut(Index count) {
  const Index cells = field_.flow.grid.size();
  long double total = 0;
  for (Index cell = 0; cell < cells; ++cell) {
    total += field_.numberDensityAt(cell);
  }
  const double shift = Dice(sampling_.randomSeed, -1).uniform();
  cellStarts_.assign(cells + 1, 0);
  long double sum = 0;
  for (Index cell = 0; cell < cells; ++cell) {
    sum += field_.numberDensityAt(cell);
    cellStarts_[cell + 1] = static_cast<Index>(sum / total * count + shift);
  }
}

void Sampler::formGroups() {
  groupStarts_ = {0};
  batchStarts_ = {0};
  const auto cutAt = [&](Index particle) {
    if (particle == groupStarts_.back()) {
      return;
    }
    groupStarts_.push_back(particle);
    if (particle - groupStarts_[batchStarts_.back()] >= kBatch || particle == count()) {
      batchStarts_.push_back(static_cast<Index>(groupStarts_.size()) - 1);
    }
  };
  for (std::size_t cell = 0; cell + 1 < cellStarts_.size(); ++cell) {
    const Index first = cellStarts_[cell];
    const Index end = cellStarts_[cell + 1];
    if (const Index size = end - first; size >= kLeastMatched) {
      const Index parts = (size + kBatch - 1) / kBatch;
      for (Index part = 0; part <= parts; ++part) {
        cutAt(first + part * (size / parts) + std::min(part, size % parts));
      }
    } else if (end - groupStarts_.back() >= kPooled && count() - end >= kLeastMatched) {
      cutAt(end);
    }
  }
  cutAt(count());
}

std::vector<Particle> Sampler::draw(Index batch) const {
  Dice dice(sampling_.randomSeed, batch);
  std::vector<Particle> particles(firstOf(batch + 1) - firstOf(batch));
  for (Index group = batchStarts_[batch]; group < batchStarts_[batch + 1]; ++group) {
    const Index first = groupStarts_[group];
    drawGroup(first, groupStarts_[group + 1] - first, dice, &particles[first - firstOf(batch)]);
  }
  return particles;
}

void Sampler::drawGroup(Index first, Index size, Dice& dice, Particle* particles) const {
  const Flow& flow = field_.flow;
  const Grid& grid = flow.grid;
  const Deviates deviates = dice.velocities(size);
  const Eigen::ArrayXd energies = dice.energies(size, flow.setup.gas.internalDegrees);

  Eigen::Vector3d drift = Eigen::Vector3d::Zero();
  auto next = cellStarts_.begin();
  for (Index k = 0; k < size;) {
    next = std::upper_bound(next, cellStarts_.end(), first + k);
    const Index cell = next - cellStarts_.begin() - 1;
    const Cell place = grid.cell(cell);
    const Eigen::Matrix3d spread = spreadOf(field_.covarianceAt(cell), sampling_.distribution);
    for (; k < std::min(size, *next - first); ++k) {
      const Eigen::Vector3d thermal = spread * deviates.col(k);
      drift += thermal / static_cast<double>(size);
      for (int axis = 0; axis < 3; ++axis) {
        particles[k].velocity[axis] = flow.velocity[3 * cell + axis] + thermal[axis];
      }
      for (int axis = 0; axis < grid.dimension; ++axis) {
        particles[k].position[axis] =
            grid.centre(axis, place[axis]) + (dice.uniform() - 0.5) * grid.spacing[axis];
      }
      particles[k].internalEnergy = energies[k] * kBoltzmann * flow.temperature[cell];
    }
  }
  // Pooled cells differ in their spread, which leaves a little momentum.
  for (Index k = 0; size > 1 && k < size; ++k) {
    Eigen::Map<Eigen::Vector3d>(particles[k].velocity.data()) -= drift;
  }
}

}  // namespace elbm::dsmc
