#include "lattice/steady/Linearisation.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

namespace elbm::lattice {

Linearisation::Linearisation(SplitLattice& lattice, const StreamingMatrix& streaming, double shift,
                             double rounding, Monitor& monitor)
    : streaming_(streaming),
      directions_(lattice.directions()),
      nodes_(lattice.gasNodes()),
      scale_(1 / (1 + shift)),
      collisions_(lattice, rounding, scale_),
      dissection_(
          streaming.network(), streaming.borders(),
          {[&](Index element) {
             return std::array{streaming.classOf(element), collisions_.classOf(nodeOf(element))};
           },
           [&](Index element) { return rowsOf(element); }},
          lattice.ranks(), monitor) {
  ELBM_ASSERT(shift > 0);
}

// Nested dissection of a box of L x M x N nodes, the longest side first. A cut across it is crossed
// by n = q M N / 3 populations, of q a node. The L / M blocks each take some n^3 operations and
// keep some n^2 log M values, and the cuts between ranks add theirs. The coefficients are rough.
// They only have to rank this method against Averaging.
Linearisation::Cost Linearisation::cost(const Box& box, double gasShare, int ranks) {
  std::array<int, 3> axes = {0, 1, 2};
  std::sort(axes.begin(), axes.end(), [&](int a, int b) { return box.nodes[a] > box.nodes[b]; });
  const auto side = [&](int k) { return static_cast<double>(box.nodes[axes[k]]); };
  const double directions = stencil::directions(box.dimension);
  const double nodes = static_cast<double>(box.size()) * gasShare;
  // The populations that cross a cut one way, for each node of its length; and all that do.
  const double links = directions / 3 * side(2) * gasShare * (box.obstacles ? 1.1 : 1);
  const double cut = links * side(1);
  const bool joined = box.faces[axes[1]] == BoxFaces::Periodic;
  const double operations = (joined ? 200 : 80) * cut * cut * links * side(0) / ranks +
                            (ranks - 1) * 40 * std::pow(cut, 3);
  const double values = 15 * links * cut * side(0) * std::log2(2 * side(1)) / ranks +
                        (ranks > 1 ? 16 * ranks : 40) * cut * cut;
  const double perNode = 12 * directions * directions / ranks;
  constexpr double kOperationsPerSecond = 3e10;  // of dense products, on one core
  constexpr double kSecondsPerValue = 3e-9;      // to write it, and read it in each solve
  return {operations / kOperationsPerSecond + (values + nodes * perNode) * kSecondsPerValue,
          (values + nodes * perNode / 2) * sizeof(double)};
}

std::vector<double> Linearisation::rowsOf(Index element) const {
  const Index first = streaming_.network().firstUnknown(element);
  const Index end = streaming_.network().firstUnknown(element + 1);
  std::vector<Index> inputs;
  streaming_.findInputs(element, inputs);
  std::vector<double> weights((end - first) * inputs.size());
  const Dense collision = collisions_.at(nodeOf(element));
  for (Index row = 0; row < end - first; ++row) {
    std::for_each(
        streaming_.begin(first + row), streaming_.end(first + row), [&](const auto& term) {
          const Index j =
              std::lower_bound(inputs.begin(), inputs.end(), term.unknown) - inputs.begin();
          double* column = &weights[j * (end - first)];
          if (row >= directions_) {
            column[row] += term.weight;
            return;
          }
          for (int i = 0; i < directions_; ++i) {
            column[i] += collision(i, row) * term.weight;
          }
        });
  }
  return weights;
}

void Linearisation::solve(double* r) const {
  const Network& network = streaming_.network();
  std::vector<double> collided(streaming_.size());
  tbb::parallel_for(Index{0}, nodes_, [&](Index element) {
    const Index node = nodeOf(element);
    Populations source;
    for (int i = 0; i < directions_; ++i) {
      source[i] = r[i * nodes_ + node] *= scale_;
    }
    multiplyAdd(&collided[network.firstUnknown(element)], collisions_.at(node), source.data());
  });
  dissection_.solve(collided.data());
  tbb::parallel_for(Index{0}, nodes_, [&](Index element) {
    for (int i = 0; i < directions_; ++i) {
      const Index row = network.firstUnknown(element) + i;
      double& d = r[i * nodes_ + nodeOf(element)];
      std::for_each(
          streaming_.begin(row), streaming_.end(row),
          [&](const StreamingMatrix::Term& term) { d += term.weight * collided[term.unknown]; });
    }
  });
}

}  // namespace elbm::lattice
