#pragma once

#include <vector>

#include "dsmc/sampling/MoleculeCounts.h"
#include "request/Settings.h"

namespace elbm::dsmc {

class RandomStream;

struct Particle {
  Vector3 position;  // z is 0 in 2D
  Vector3 velocity;
  double internalEnergy;  // J
};

/// Checks the options and the field, and returns the number of particles that they ask for.
double particlesAskedFor(const SeedField& field, const Sampling& sampling);

/// Draws particles of equal weight from a seed, in batches that depend on no other batch: any
/// thread of any rank may draw any of them, and gets the same particles.
///
/// A cell gets its share of the particles, rounded up or down without bias. Their mean velocity,
/// covariance and mean internal energy are the cell's own, to round-off. Neighbouring cells with
/// fewer than kLeastMatched particles are matched together, so the totals stay free of noise.
class Sampler {
public:
  class Batches;
  /// Four velocities are the fewest that have a covariance of full rank. With twice as many it is
  /// seldom near singular, where matching it would distort them.
  static constexpr Index kLeastMatched = 8;

  /// Shares out `count` particles. The field's arrays must outlive the sampler.
  Sampler(const SeedField& field, const Sampling& sampling, Index count);

  Index count() const { return count_; }
  /// The real molecules that a particle stands for; in 2D per metre of depth.
  double weight() const { return counts_.molecules() / static_cast<double>(count_); }
  Index batches() const { return firstBatches_.back(); }

private:
  /// The particles before a segment and that many of its units of molecules.
  Index particlesBefore(Index segment, double units) const;
  Index segmentOf(Index batch) const;

  SeedField field_;
  Sampling sampling_;
  Index count_;
  int internalDegrees_;
  MoleculeCounts counts_;
  double shift_;
  std::vector<Index> firstBatches_;  // of each segment, and then the total
};

/// A run of a sampler's batches, with the cells that they are drawn from.
class Sampler::Batches {
public:
  /// Every rank makes one at the same time, for its own batches. The sampler must outlive it.
  Batches(const Sampler& sampler, Index begin, Index end);

  Index count() const { return begin_ < end_ ? firstOf(end_) - firstOf(begin_) : 0; }
  /// The number of the sampler's particles before the batch.
  Index firstOf(Index batch) const { return groupStarts_[firstGroup(batch)]; }
  std::vector<Particle> draw(Index batch) const;

private:
  void addSegment(Index segment);
  Index firstGroup(Index batch) const { return batchStarts_[batch - firstBatch_]; }
  void drawGroup(Index first, Index size, RandomStream& random, Particle* particles) const;

  const Sampler& sampler_;
  Index begin_, end_;
  // The lists cover whole segments, and begin with this cell and this batch.
  Index firstCell_ = 0, firstBatch_ = 0;
  std::vector<SeedCell> cells_;
  // Each ends with where the next would start. A group is a run of particles matched together.
  std::vector<Index> cellStarts_;   // in particles
  std::vector<Index> groupStarts_;  // in particles
  std::vector<Index> batchStarts_;  // in groups
};

}  // namespace elbm::dsmc
