#include "lattice/steady/Derivatives.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "model/LatticeEquilibrium.h"
#include "numerics/Catalogue.h"

namespace elbm::lattice {
namespace {

/// Of the density's logarithm. The viscous rates are then within 2% of the true ones.
constexpr double kDensityRounding = 0.04;
/// e over the largest |h|: between the error of truncation, which grows with e, and of rounding.
constexpr double kRelativeIncrement = 1e-6;
/// The states that are collided together: a few whole vectors.
constexpr Index kChunk = 32;

/// Removes what rounding has added to the mass and momentum of a Jacobian's column. It would act
/// on every step, and the slowest modes last for millions.
template <int D>
void conserve(int direction, double* column) {
  constexpr int kQ = stencil::directions(D);
  for (int field = 0; field <= D; ++field) {
    double defect = -stencil::weight(D, direction) * stencil::invariant(D, direction, field);
#pragma GCC unroll 27
    for (int i = 0; i < kQ; ++i) {
      defect += stencil::weight(D, i) * stencil::invariant(D, i, field) * column[i];
    }
#pragma GCC unroll 27
    for (int i = 0; i < kQ; ++i) {
      column[i] -= (field == 0 ? 1 : 3) * stencil::invariant(D, i, field) * defect;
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
  double largest = 1e-5;  // so that a gas at rest gets an increment too
  for (int i = 0; i < kQ; ++i) {
    for (Index x = 0; x < count; ++x) {
      before[i][x] = states[x * kQ + i];
      largest = std::max(largest, std::abs(before[i][x]));
    }
  }
  const double increment = kRelativeIncrement * largest;
  const auto collided = [&](int varied, double by) {
    Chunk chunk = before;
    RowSlots slots{};
    for (int i = 0; i < kQ; ++i) {
      slots[i] = chunk[i].data();
    }
    for (double& h : chunk[varied]) {
      h += by;
    }
    collide(box, slots, count);
    return chunk;
  };
  const Chunk after = collided(0, 0);
  for (int direction = 0; direction < kQ; ++direction) {
    const Chunk other = collided(direction, increment);
    for (Index x = 0; x < count; ++x) {
      double* column = matrices + (x * kQ + direction) * kQ;
      for (int i = 0; i < kQ; ++i) {
        column[stencil::opposite(D, i)] = (other[i][x] - after[i][x]) * (1 / increment);
      }
      conserve<D>(direction, column);
      std::transform(column, column + kQ, column, [&](double value) { return scale * value; });
    }
  }
}

}  // namespace

Derivatives::Derivatives(SplitLattice& lattice, double rounding, double scale)
    : directions_(lattice.directions()) {
  const Box& box = lattice.box();
  std::vector<double> states;
  Catalogue catalogue;
  lattice.forEachNode([&](const Row& row, Index x) {
    if (rounding == 0) {
      classes_.push_back(row.nodesBefore + x);
      for (int i = 0; i < directions_; ++i) {
        states.push_back(row.slots[i][x]);
      }
      return;
    }
    const auto [excess, momentum] = densityAndMomentumAt(row, x, box.dimension);
    const double density =
        std::exp(std::round(std::log1p(excess) / kDensityRounding) * kDensityRounding);
    Vector3 velocity{};
    for (int a = 0; a < box.dimension; ++a) {
      velocity[a] = static_cast<double>(std::llround(momentum[a] / rounding)) * rounding / density;
    }
    const auto [number, isNew] = catalogue.add(density).add(velocity).intern();
    classes_.push_back(number);
    for (int i = 0; isNew && i < directions_; ++i) {
      states.push_back(stencil::equilibrium(box.dimension, i, density - 1, velocity));
    }
  });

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
