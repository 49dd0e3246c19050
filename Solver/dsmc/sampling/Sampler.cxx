// Sampling of the seed (Seed.h) with matched moments.
//
//   particles before a cell   floor(N F + r)
//   velocity                  v = u + L z,   L L^T = C,   z = M^-1 (g - mean g),   M M^T = cov g
//   internal energy           e = k T (d / 2) x / mean x,   x ~ Gamma(d / 2)
//
// N is the number of all particles, F the share of the molecules that lies before the cell, and r
// one uniform random number. u, C and T are the cell's velocity, covariance and internal
// temperature, d the internal degrees of freedom, and g standard normal vectors. Means and
// covariances are those of a group: the particles of one cell, of part of a crowded one, or of
// several sparse ones. Positions are uniform in the cell.
//
// A batch is some whole groups of one segment (MoleculeCounts.h), with its own random numbers.
#include "dsmc/sampling/Sampler.h"

#include <algorithm>
#include <climits>
#include <random>
#include <valarray>

#include "problem/Assert.h"
#include "request/Properties.h"
#include "request/Require.h"

namespace elbm::dsmc {
namespace {

/// The particles at which a group of sparse cells ends: enough to match, and still near each other.
constexpr Index kSparseGroup = 4 * Sampler::kLeastMatched;
/// About the particles of a batch, and the most of a group: enough to repay seeding a generator.
constexpr Index kBatch = 4096;
/// The share of a cell that stays empty along each face, so that no reader's rounding can put a
/// particle into a solid or outside the box.
constexpr double kMargin = 1e-6;

/// Gives standard normal deviates a mean of exactly 0 and a covariance of exactly 1. Where they are
/// too few for that, the covariance is right on average.
void standardise(std::vector<Vector3>& deviates) {
  const auto size = static_cast<double>(deviates.size());
  Vector3 sum{};
  for (const Vector3& g : deviates) {
    sum = {sum[0] + g[0], sum[1] + g[1], sum[2] + g[2]};
  }
  const Vector3 mean = {sum[0] / size, sum[1] / size, sum[2] / size};
  SymmetricTensor squares{};
  for (Vector3& g : deviates) {
    g = {g[0] - mean[0], g[1] - mean[1], g[2] - mean[2]};
    for (int k = 0; k < 6; ++k) {
      squares[k] += g[kTensorAxes[k][0]] * g[kTensorAxes[k][1]];
    }
  }
  const Cholesky factor(size < Sampler::kLeastMatched ? scaled({}, 0, (size - 1) / size)
                                                      : scaled(squares, 1 / size));
  for (Vector3& g : deviates) {
    g = factor.solve(g);
  }
}

}  // namespace

/// One of the independent streams of random numbers that a RandomSeed gives.
class RandomStream {
public:
  RandomStream(int seed, Index segment, Index batch) {
    std::seed_seq sequence{Index{seed}, segment, segment >> 32, batch};
    engine_.seed(sequence);
  }

  double uniform() { return std::uniform_real_distribution(kMargin, 1 - kMargin)(engine_); }

  /// The z of a group. A lone particle's is left as it is drawn.
  std::vector<Vector3> velocities(Index size) {
    std::vector<Vector3> deviates(size);
    for (Vector3& g : deviates) {
      g = {normal_(engine_), normal_(engine_), normal_(engine_)};
    }
    if (size > 1) {
      standardise(deviates);
    }
    return deviates;
  }

  /// Internal energies in units of kT. Unless there is only one, their mean is exact.
  std::valarray<double> energies(Index size, int degrees) {
    std::valarray<double> values(size);
    if (degrees > 0) {
      std::gamma_distribution<double> gamma(degrees / 2.0);
      std::generate(begin(values), end(values), [&] { return gamma(engine_); });
      values *= size > 1 ? gamma.alpha() / (values.sum() / static_cast<double>(size)) : 1;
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
      internalDegrees_(internalDegreesOf(field.flow.setup)),
      counts_(field),
      shift_(RandomStream(sampling.randomSeed, -1, 0).uniform()),
      firstBatches_{0} {
  ELBM_ASSERT(count > 0);
  // A segment with no particles has a batch too, so that few batches never span many cells.
  for (Index segment = 0; segment < counts_.segments(); ++segment) {
    const Index particles = particlesBefore(segment + 1, 0) - particlesBefore(segment, 0);
    firstBatches_.push_back(firstBatches_.back() + std::max<Index>(1, particles / kBatch));
  }
}

/// Rounds the running total, shifted by one random number. No cell is off by a whole particle, none
/// is biased, and the sum is exact.
Index Sampler::particlesBefore(Index segment, double units) const {
  return static_cast<Index>(counts_.shareBefore(segment, units) * count_ + shift_);
}

Index Sampler::segmentOf(Index batch) const {
  return std::upper_bound(firstBatches_.begin(), firstBatches_.end(), batch) -
         firstBatches_.begin() - 1;
}

Sampler::Batches::Batches(const Sampler& sampler, Index begin, Index end)
    : sampler_(sampler), begin_(begin), end_(end), batchStarts_{0} {
  ELBM_ASSERT(0 <= begin && begin <= end && end <= sampler.batches());
  const Index from = sampler.segmentOf(begin);
  const Index to = begin < end ? sampler.segmentOf(end - 1) + 1 : from;
  firstCell_ = sampler.counts_.firstCell(from);
  firstBatch_ = sampler.firstBatches_[from];
  cells_ = sampler.field_.fetch(Piece::whole(sampler.field_.flow.grid),
                                {firstCell_, sampler.counts_.firstCell(to)});
  cellStarts_ = groupStarts_ = {sampler.particlesBefore(from, 0)};
  for (Index segment = from; segment < to; ++segment) {
    addSegment(segment);
  }
}

void Sampler::Batches::addSegment(Index segment) {
  const MoleculeCounts& counts = sampler_.counts_;
  const Index start = cellStarts_.back();
  const Index stop = sampler_.particlesBefore(segment + 1, 0);
  const auto cutAt = [&](Index particle) {
    if (particle > groupStarts_.back()) {
      groupStarts_.push_back(particle);
    }
  };
  double units = 0;
  for (Index cell = counts.firstCell(segment); cell < counts.firstCell(segment + 1); ++cell) {
    units += counts.unitsIn(cells_[cell - firstCell_]);
    const Index first = cellStarts_.back();
    const Index end = cellStarts_.emplace_back(sampler_.particlesBefore(segment, units));
    if (const Index size = end - first; size >= kLeastMatched) {
      const Index parts = (size + kBatch - 1) / kBatch;
      for (Index part = 0; part <= parts; ++part) {
        cutAt(first + part * (size / parts) + std::min(part, size % parts));
      }
    } else if (end - groupStarts_.back() >= kSparseGroup && stop - end >= kLeastMatched) {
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
  ELBM_ASSERT(begin_ <= batch && batch < end_);
  const Index segment = sampler_.segmentOf(batch);
  RandomStream random(sampler_.sampling_.randomSeed, segment,
                      batch - sampler_.firstBatches_[segment]);
  std::vector<Particle> particles(firstOf(batch + 1) - firstOf(batch));
  for (Index group = firstGroup(batch); group < firstGroup(batch + 1); ++group) {
    const Index first = groupStarts_[group];
    drawGroup(first, groupStarts_[group + 1] - first, random, &particles[first - firstOf(batch)]);
  }
  return particles;
}

void Sampler::Batches::drawGroup(Index first, Index size, RandomStream& random,
                                 Particle* particles) const {
  const Flow& flow = sampler_.field_.flow;
  const Grid& grid = flow.grid;
  const std::vector<Vector3> deviates = random.velocities(size);
  const int degrees = sampler_.internalDegrees_;
  const std::valarray<double> energies = random.energies(size, degrees);

  const bool isotropic = sampler_.sampling_.distribution == Distribution::Maxwellian;
  Vector3 drift{};
  auto next = cellStarts_.begin();
  for (Index k = 0; k < size;) {
    next = std::upper_bound(next, cellStarts_.end(), first + k);
    const Index listed = next - cellStarts_.begin() - 1;
    const SeedCell& cell = cells_[listed];
    const Cell place = grid.cell(firstCell_ + listed);
    const Cholesky factor(isotropic ? scaled({}, 0, traceOf(cell.covariance) / 3)
                                    : cell.covariance);
    assert(cell.isGas());
    for (; k < std::min(size, *next - first); ++k) {
      const Vector3 thermal = factor.times(deviates[k]);
      for (int axis = 0; axis < 3; ++axis) {
        drift[axis] += thermal[axis] / static_cast<double>(size);
        particles[k].velocity[axis] = cell.velocity[axis] + thermal[axis];
      }
      for (int axis = 0; axis < grid.dimension; ++axis) {
        particles[k].position[axis] =
            grid.centre(axis, place[axis]) + (random.uniform() - 0.5) * grid.spacing[axis];
      }
      particles[k].internalEnergy = energies[k] * kBoltzmann * cell.internalTemperature;
    }
  }
  // The cells of a group differ in their covariance, which leaves a little momentum.
  for (Index k = 0; size > 1 && k < size; ++k) {
    Vector3& v = particles[k].velocity;
    v = {v[0] - drift[0], v[1] - drift[1], v[2] - drift[2]};
  }
}

}  // namespace elbm::dsmc
