#include "dsmc/sampling/Sampler.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <climits>
#include <cmath>
#include <random>

#include "dsmc/sampling/Tensor.h"
#include "problem/Properties.h"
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
class Dice {
public:
  Dice(int seed, Index segment, Index batch) {
    std::seed_seq sequence{Index{seed}, segment, segment >> 32, batch};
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
  Settings settings;
  settings.dsmcCase.sampling = sampling;
  checkProperties(settings);
  const Index cells = field.gasCells();
  if (cells == 0) {
    throw InputError("Input has Solid = 1 in every cell. Particles need a cell of gas.");
  }
  return static_cast<double>(cells) * sampling.particlesPerCell;
}

Sampler::Sampler(const SeedField& field, const Sampling& sampling, Index count)
    : field_(field),
      sampling_(sampling),
      count_(count),
      census_(field),
      shift_(Dice(sampling.randomSeed, -1, 0).uniform()),
      firstBatches_{0} {
  // A segment with no particles has a batch too, so that few batches never span many cells.
  for (Index segment = 0; segment < census_.segments(); ++segment) {
    const Index particles = particlesBefore(segment + 1, 0) - particlesBefore(segment, 0);
    firstBatches_.push_back(firstBatches_.back() + std::max<Index>(1, particles / kBatch));
  }
}

/// Rounds the running total, shifted by one random number. No cell is off by a whole particle, none
/// is biased, and the sum is exact.
Index Sampler::particlesBefore(Index segment, double units) const {
  return static_cast<Index>(census_.shareBefore(segment, units) * count_ + shift_);
}

Index Sampler::segmentOf(Index batch) const {
  return std::upper_bound(firstBatches_.begin(), firstBatches_.end(), batch) -
         firstBatches_.begin() - 1;
}

Sampler::Batches::Batches(const Sampler& sampler, Index begin, Index end)
    : sampler_(sampler), begin_(begin), end_(end), batchStarts_{0} {
  const Index from = sampler.segmentOf(begin);
  const Index to = begin < end ? sampler.segmentOf(end - 1) + 1 : from;
  firstCell_ = sampler.census_.firstCell(from);
  firstBatch_ = sampler.firstBatches_[from];
  cells_ = sampler.field_.fetch(Piece::whole(sampler.field_.flow.grid),
                                {firstCell_, sampler.census_.firstCell(to)});
  cellStarts_ = groupStarts_ = {sampler.particlesBefore(from, 0)};
  for (Index segment = from; segment < to; ++segment) {
    addSegment(segment);
  }
}

void Sampler::Batches::addSegment(Index segment) {
  const MoleculeCounts& census = sampler_.census_;
  const Index start = cellStarts_.back();
  const Index stop = sampler_.particlesBefore(segment + 1, 0);
  const auto cutAt = [&](Index particle) {
    if (particle > groupStarts_.back()) {
      groupStarts_.push_back(particle);
    }
  };
  double units = 0;
  for (Index cell = census.firstCell(segment); cell < census.firstCell(segment + 1); ++cell) {
    units += census.unitsIn(cells_[cell - firstCell_]);
    const Index first = cellStarts_.back();
    const Index end = cellStarts_.emplace_back(sampler_.particlesBefore(segment, units));
    if (const Index size = end - first; size >= kLeastMatched) {
      const Index parts = (size + kBatch - 1) / kBatch;
      for (Index part = 0; part <= parts; ++part) {
        cutAt(first + part * (size / parts) + std::min(part, size % parts));
      }
    } else if (end - groupStarts_.back() >= kPooled && stop - end >= kLeastMatched) {
      cutAt(end);
    }
  }
  cutAt(stop);

  const Index batches = sampler_.firstBatches_[segment + 1] - sampler_.firstBatches_[segment];
  for (Index batch = 1; batch <= batches; ++batch) {
    const Index particle = batch < batches ? start + batch * ((stop - start) / batches) : stop;
    batchStarts_.push_back(std::lower_bound(groupStarts_.begin(), groupStarts_.end(), particle) -
                           groupStarts_.begin());
  }
}

std::vector<Particle> Sampler::Batches::draw(Index batch) const {
  const Index segment = sampler_.segmentOf(batch);
  Dice dice(sampler_.sampling_.randomSeed, segment, batch - sampler_.firstBatches_[segment]);
  std::vector<Particle> particles(firstOf(batch + 1) - firstOf(batch));
  for (Index group = firstGroup(batch); group < firstGroup(batch + 1); ++group) {
    const Index first = groupStarts_[group];
    drawGroup(first, groupStarts_[group + 1] - first, dice, &particles[first - firstOf(batch)]);
  }
  return particles;
}

void Sampler::Batches::drawGroup(Index first, Index size, Dice& dice, Particle* particles) const {
  const Flow& flow = sampler_.field_.flow;
  const Grid& grid = flow.grid;
  const Deviates deviates = dice.velocities(size);
  const Eigen::ArrayXd energies = dice.energies(size, flow.setup.gas.internalDegrees);

  Eigen::Vector3d drift = Eigen::Vector3d::Zero();
  auto next = cellStarts_.begin();
  for (Index k = 0; k < size;) {
    next = std::upper_bound(next, cellStarts_.end(), first + k);
    const Index listed = next - cellStarts_.begin() - 1;
    const SeedCell& cell = cells_[listed];
    const Cell place = grid.cell(firstCell_ + listed);
    const Eigen::Matrix3d spread = spreadOf(cell.covariance, sampler_.sampling_.distribution);
    for (; k < std::min(size, *next - first); ++k) {
      const Eigen::Vector3d thermal = spread * deviates.col(k);
      drift += thermal / static_cast<double>(size);
      for (int axis = 0; axis < 3; ++axis) {
        particles[k].velocity[axis] = cell.velocity[axis] + thermal[axis];
      }
      for (int axis = 0; axis < grid.dimension; ++axis) {
        particles[k].position[axis] =
            grid.centre(axis, place[axis]) + (dice.uniform() - 0.5) * grid.spacing[axis];
      }
      particles[k].internalEnergy = energies[k] * kBoltzmann * cell.internalTemperature;
    }
  }
  // Pooled cells differ in their spread, which leaves a little momentum.
  for (Index k = 0; size > 1 && k < size; ++k) {
    Eigen::Map<Eigen::Vector3d>(particles[k].velocity.data()) -= drift;
  }
}

}  // namespace elbm::dsmc
