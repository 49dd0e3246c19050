#include "lattice/steady/Linearisation.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

namespace elbm::lattice {

Linearisation::Linearisation(SplitLattice& lattice, const StreamingMatrix& wiring, double shift,
                             double grain, Monitor& monitor)
    : wiring_(wiring),
      directions_(lattice.directions()),
      nodes_(lattice.gasNodes()),
      scale_(1 / (1 + shift)),
      collisions_(lattice, grain, scale_),
      dissection_(wiring.network(), wiring.borders(),
                  {[&](Index element) {
                     return std::array{wiring.sortOf(element), collisions_.sortOf(nodeOf(element))};
                   },
                   [&](Index element) { return weightsOf(element); }},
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

std::vector<double> Linearisation::weightsOf(Index element) const {
  const Index first = wiring_.network().firstUnknown(element);
  const Index end = wiring_.network().firstUnknown(element + 1);
  std::vector<Index> inputs;
  wiring_.findInputs(element, inputs);
  std::vector<double> weights((end - first) * inputs.size());
  const Dense collision = collisions_.at(nodeOf(element));
  for (Index row = 0; row < end - first; ++row) {
    std::for_each(wiring_.begin(first + row), wiring_.end(first + row), [&](const auto& term) {
      const Index j = std::lower_bound(inputs.begin(), inputs.end(), term.unknown) - inputs.begin();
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
  // The unknowns are y = C d with C the scaled collision, and d = (wiring) y + scale r.
  const Network& network = wiring_.network();
  std::vector<double> collided(wiring_.size());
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
      std::for_each(wiring_.begin(row), wiring_.end(row), [&](const StreamingMatrix::Term& term) {
        d += term.weight * collided[term.unknown];
      });
    }
  });
}

}  // namespace elbm::lattice
