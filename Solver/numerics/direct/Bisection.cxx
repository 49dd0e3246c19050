#include "numerics/direct/Bisection.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

namespace elbm {
namespace {

/// The layer before which to cut: near the middle, and where few places lie along the cut. It
/// minimises (the places in the two layers at the cut + 1) / (s (1 - s))^2, where s is the share of
/// the places that lie before it.
Index bestCut(const std::vector<Index>& counts, Index total) {
  Index best = 1;
  double least = INFINITY;
  Index before = 0;
  for (Index layer = 1; layer < static_cast<Index>(counts.size()); ++layer) {
    before += counts[layer - 1];
    const double share = static_cast<double>(before) / static_cast<double>(total);
    const double cost = static_cast<double>(counts[layer - 1] + counts[layer] + 1) /
                        std::pow(share * (1 - share), 2);
    if (cost < least) {
      least = cost;
      best = layer;
    }
  }
  return best;
}

}  // namespace

Bisection::Bisection(const std::vector<Cell>& places)
    : order_(places.size()), middles_(places.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  root_ = split(places, 0, static_cast<Index>(places.size()));
}

Index Bisection::split(const std::vector<Cell>& places, Index begin, Index end) {
  if (end - begin <= 1) {
    return begin;
  }
  const auto first = order_.begin() + begin;
  const auto last = order_.begin() + end;
  Cell low = places[*first];
  Cell high = low;
  std::for_each(first, last, [&](Index k) {
    for (int a = 0; a < 3; ++a) {
      low[a] = std::min(low[a], places[k][a]);
      high[a] = std::max(high[a], places[k][a]);
    }
  });
  int axis = 2;
  for (int a = 1; a >= 0; --a) {
    axis = high[a] - low[a] > high[axis] - low[axis] ? a : axis;
  }
  assert(high[axis] > low[axis]);  // the places are distinct
  Index cut = high[axis];
  if (high[axis] - low[axis] > 1) {
    std::vector<Index> counts(high[axis] - low[axis] + 1);
    std::for_each(first, last, [&](Index k) { ++counts[places[k][axis] - low[axis]]; });
    cut = low[axis] + bestCut(counts, end - begin);
  }
  const Index middle =
      std::partition(first, last, [&](Index k) { return places[k][axis] < cut; }) - order_.begin();
  middles_[middle] = {split(places, begin, middle), split(places, middle, end)};
  return middle;
}

}  // namespace elbm
