#include "lattice/Linearisation.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lattice/GeneralCollision.h"

namespace elbm::lattice {
namespace {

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

/// The derivative of the collision on a chunk of a row, by differences, so that it holds for every
/// kind of collision and includes the change of alpha.
template <int D>
void differentiate(const Box& box, const Row& row, Index first, double scale, double* matrices) {
  constexpr int kQ = stencil::directions(D);
  const Index count = std::min(kChunk, row.length - first);
  using Chunk = std::array<std::array<double, kChunk>, kQ>;
  Chunk before{};
  double largest = 1e-5;
  for (int i = 0; i < kQ; ++i) {
    for (Index x = 0; x < count; ++x) {
      before[i][x] = row.slots[i][first + x];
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

std::vector<double> collisionsOf(SplitLattice& lattice, double scale) {
  const Box& box = lattice.box();
  const Index size = Index{lattice.directions()} * lattice.directions();
  std::vector<double> matrices(lattice.gasNodes() * size);
  lattice.forEachRow([&](const Row& row) {
    for (Index first = 0; first < row.length; first += kChunk) {
      (box.dimension == 2 ? differentiate<2> : differentiate<3>)(
          box, row, first, scale, &matrices[(row.nodesBefore + first) * size]);
    }
  });
  return matrices;
}

}  // namespace

Linearisation::Linearisation(SplitLattice& lattice, const Wiring& wiring, double shift,
                             Monitor& monitor)
    : wiring_(wiring),
      directions_(lattice.directions()),
      nodes_(lattice.gasNodes()),
      scale_(1 / (1 + shift)),
      collisions_(collisionsOf(lattice, scale_)),
      dissection_(
          wiring.network(), wiring.borders(), [&](Index element) { return frontOf(element); },
          lattice.ranks(), monitor) {}

Linearisation::Cost Linearisation::cost(const Box& box, double gasShare, int ranks) {
  std::array<int, 3> axes = {0, 1, 2};
  std::sort(axes.begin(), axes.end(), [&](int a, int b) { return box.nodes[a] > box.nodes[b]; });
  const auto side = [&](int k) { return static_cast<double>(box.nodes[axes[k]]); };
  const double directions = stencil::directions(box.dimension);
  const double nodes = static_cast<double>(box.size()) * gasShare;
  // The populations that cross a cut one way, for each node of its length; and all that do.
  const double links = directions / 3 * side(2) * gasShare * (box.obstacles ? 1.1 : 1);
  const double cut = links * side(1);
  const bool joined = box.faces[axes[1]] == Faces::Periodic;
  const double operations = (joined ? 200 : 80) * cut * cut * links * side(0) / ranks +
                            (ranks - 1) * 40 * std::pow(cut, 3);
  const double values = 15 * links * cut * side(0) * std::log2(2 * side(1)) / ranks +
                        (ranks > 1 ? 16 * ranks : 40) * cut * cut;
  const double perNode = 12 * directions * directions / ranks;
  return {operations / 3e10 + (values + nodes * perNode) * 3e-9,
          (values + nodes * perNode / 2) * sizeof(double)};
}

Dense Linearisation::collisionOf(Index node) const {
  return {&collisions_[node * directions_ * directions_], directions_, directions_};
}

Front Linearisation::frontOf(Index element) const {
  const Network& network = wiring_.network();
  const Index first = network.firstUnknown[element];
  const Index end = network.firstUnknown[element + 1];
  Front front;
  front.outputs.resize(end - first);
  std::iota(front.outputs.begin(), front.outputs.end(), first);
  std::vector<Index>& inputs = front.inputs;
  inputs.resize(wiring_.begin(end) - wiring_.begin(first));
  std::transform(wiring_.begin(first), wiring_.begin(end), inputs.begin(),
                 [](const Wiring::Term& term) { return term.unknown; });
  std::sort(inputs.begin(), inputs.end());
  inputs.erase(std::unique(inputs.begin(), inputs.end()), inputs.end());
  front.weights.resize(front.outputs.size() * inputs.size());

  const Dense collision = collisionOf(network.elements.order()[element]);
  for (Index row = 0; row < end - first; ++row) {
    std::for_each(wiring_.begin(first + row), wiring_.end(first + row), [&](const auto& term) {
      double* column = front.matrix().column(
          std::lower_bound(inputs.begin(), inputs.end(), term.unknown) - inputs.begin());
      if (row >= directions_) {
        column[row] += term.weight;
        return;
      }
      for (int i = 0; i < directions_; ++i) {
        column[i] += collision(i, row) * term.weight;
      }
    });
  }
  return front;
}

void Linearisation::solve(double* r) const {
  // The unknowns are y = C d with C the scaled collision, and d = (wiring) y + scale r.
  const Network& network = wiring_.network();
  std::vector<double> collided(wiring_.size());
  tbb::parallel_for(Index{0}, nodes_, [&](Index element) {
    const Index node = network.elements.order()[element];
    Populations source;
    for (int i = 0; i < directions_; ++i) {
      source[i] = r[i * nodes_ + node] *= scale_;
    }
    multiplyAdd(&collided[network.firstUnknown[element]], collisionOf(node), source.data());
  });
  dissection_.solve(collided.data());
  tbb::parallel_for(Index{0}, nodes_, [&](Index element) {
    for (int i = 0; i < directions_; ++i) {
      const Index row = network.firstUnknown[element] + i;
      double& d = r[i * nodes_ + network.elements.order()[element]];
      std::for_each(wiring_.begin(row), wiring_.end(row),
                    [&](const Wiring::Term& term) { d += term.weight * collided[term.unknown]; });
    }
  });
}

}  // namespace elbm::lattice
