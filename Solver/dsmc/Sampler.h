#pragma once

#include <vector>

#include "dsmc/Options.h"
#include "dsmc/SeedField.h"

namespace elbm::dsmc {

struct Particle {
  Vector3 position;  // z is 0 in 2D
  Vector3 velocity;
  double internalEnergy;  // J
};

/// Checks the options and the field, and returns the number of particles that they ask for.
double particlesAskedFor(const SeedField& field, const Sampling& sampling);

/// Draws particles of equal weight from a seed, in batches that depend on no other batch: any
/// thread may draw any of them, and memory does not grow with the number of particles.
///
/// A cell gets its share of the particles, rounded up or down without bias. Their mean velocity,
/// covariance and mean internal energy are the cell's own, to round-off. Neighbouring cells with
/// fewer than kLeastMatched particles are matched together, so the totals stay free of noise.
class Sampler {
public:
  static constexpr Index kLeastMatched = 8;

  /// Shares out `count` particles. The field's arrays must outlive the sampler.
  Sampler(const SeedField& field, const Sampling& sampling, Index count);

  Index count() const { return cellStarts_.back(); }
  /// The real molecules that a particle stands for; in 2D per metre of depth.
  double weight() const { return weight_; }

  Index batches() const { return static_cast<Index>(batchStarts_.size()) - 1; }
  /// The number of particles before the batch.
  Index firstOf(Index batch) const { return groupStarts_[batchStarts_[batch]]; }
  std::vector<Particle> draw(Index batch) const;

private:
  class Dice;

  void shareOut(Index count);
  void formGroups();
  void drawGroup(Index first, Index size, Dice& dice, Particle* particles) const;

  SeedField field_;
  Sampling sampling_;
  double weight_;
  // Each list ends with the total. A group is a run of particles that are matched together.
  std::vector<Index> cellStarts_;   // in particles
  std::vector<Index> groupStarts_;  // in particles
  std::vector<Index> batchStarts_;  // in groups
};

}  // namespace elbm::dsmc
