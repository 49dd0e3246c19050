#include "lattice/steady/Derivatives.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "lattice/kernel/GeneralCollision.h"
#include "model/LatticeEquilibrium.h"
#include "numerics/Catalogue.h"

namespace elbm::lattice {
namespace {

constexpr double kDensityGrain = 0.04;  // of its logarithm
constexpr Index kChunk = 32;

/// Removes what rounding has added to the mass and momentum of a population's effect. It would act
/// on every step, and the slowest modes last for millions.
template <int D>
void conserve(int cause, double* effect) {
  constexpr int kQ = stencil::directions(D);
  for (int field = 0; field <= D; ++field) {
    double defect = -stencil::weight(D, cause) * stencil::invariant(D, cause, field);
#pragma GCC unroll 27
    for (int i = 0; i < kQ; ++i) {
      defect += stencil::weight(D, i) * stencil::invariant(D, i, field) * effect[i];
    }
#pragma GCC unroll 27
    for (int i = 0; i < kQ; ++i) {
      effect[i] -= (field == 0 ? 1 : 3) * stencil::invariant(D, i, field) * defect;
    }
  }
}

/// For a chunk of states, each with its populations together.
template <int D>
void differentiate(const Box& box, const double* states, Index count, double scale,
                   double* matrices) {
  constexpr int kQ = stencil::directions(D);
  using Chunk = std::array<std::array<double, kChunk>, kQ>;
  Chunk before{};
  double largest = 1e-5;
  for (int i = 0; i < kQ; ++i) {
    for (Index x = 0; x < count; ++x) {
      before[i][x] = states[x * kQ + i];
      largest = std::max(largest, std::abs(before[i][x]));
    }
  }
  const double nudge = 1e-6 * largest;
  const auto collided = [&](int nudged, double by) {
    Chunk chunk = before;
    RowSlots slots{};
    for (int i = 0; i < kQ; ++i) {
      slots[i] = chunk[i].data();
    }
    for (double& h : chunk[nudged]) {
      h += by;
    }
    collide(box, slots, count);
    return chunk;
  };
  const Chunk after = collided(0, 0);
  for (int cause = 0; cause < kQ; ++cause) {
    const Chunk other = collided(cause, nudge);
    for (Index x = 0; x < count; ++x) {
      double* effect = matrices + (x * kQ + cause) * kQ;
      for (int i = 0; i < kQ; ++i) {
        effect[stencil::opposite(D, i)] = (other[i][x] - after[i][x]) * (1 / nudge);
      }
      conserve<D>(cause, effect);
      std::transform(effect, effect + kQ, effect, [&](double value) { return scale * value; });
    }
  }
}

}  // namespace

Derivatives::Derivatives(SplitLattice& lattice, double grain, double scale)
    : directions_(lattice.directions()) {
  const Box& box = lattice.box();
  std::vector<double> states;
  Catalogue catalogue;
  for (Index number = 0; number < lattice.rows(); ++number) {
    const Row row = lattice.row(number);
    for (Index x = 0; x < row.length; ++x) {
      if (grain == 0) {
        sorts_.push_back(row.nodesBefore + x);
        for (int i = 0; i < directions_; ++i) {
          states.push_back(row.slots[i][x]);
        }
        continue;
      }
      const auto [excess, momentum] = conservedAt(row, x, box.dimension);
      const double density =
          std::exp(std::round(std::log1p(excess) / kDensityGrain) * kDensityGrain);
      Vector3 velocity{};
      for (int a = 0; a < box.dimension; ++a) {
        velocity[a] = static_cast<double>(std::llround(momentum[a] / grain)) * grain / density;
      }
      const auto [sort, isNew] = catalogue.add(density).add(velocity).intern();
      sorts_.push_back(sort);
      for (int i = 0; isNew && i < directions_; ++i) {
        states.push_back(stencil::equilibrium(box.dimension, i, density - 1, velocity));
      }
    }
  }

  const Index count = static_cast<Index>(states.size()) / directions_;
  matrices_ = allocatePages(count * directions_ * directions_);
  tbb::parallel_for(Index{0}, count, kChunk, [&](Index first) {
    (box.dimension == 2 ? differentiate<2>
                        : differentiate<3>)(box, &states[first * directions_],
                                            std::min(kChunk, count - first), scale,
                                            matrices_.get() + first * directions_ * directions_);
  });
}

}  // namespace elbm::lattice
