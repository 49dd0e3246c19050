#include "system/Slabs.h"

#include <numeric>

namespace elbm {
namespace {

/// The runs of the held layers that lie within reach of a slab.
std::vector<Span> withinReach(const Slabs& slabs, const Span& held, const Span& slab, Index reach) {
  std::vector<Span> runs;
  const Index period = slabs.joined() ? slabs.layers() : 0;
  for (const Index shift : {-period, Index{0}, period}) {
    const Span run = {
        std::max(runs.empty() ? held.first : runs.back().end, slab.first - reach + shift),
        std::min(held.end, slab.end + reach + shift)};
    if (slab.size() > 0 && run.size() > 0) {
      runs.push_back(run);
    }
  }
  return runs;
}

}  // namespace

std::vector<Span> slabsFor(const std::vector<double>& loads, int ranks) {
  const auto layers = static_cast<Index>(loads.size());
  std::vector<Span> spans(ranks, {layers, layers});
  double left = std::accumulate(loads.begin(), loads.end(), 0.0);
  Index layer = 0;
  for (Index rank = 0, waiting = std::min<Index>(ranks, layers); waiting > 0; ++rank, --waiting) {
    const double rest = left - left / static_cast<double>(waiting);
    spans[rank].first = layer;
    do {
      left -= loads[layer++];
    } while (layer + waiting <= layers && (waiting == 1 || left - loads[layer] / 2 > rest));
    spans[rank].end = layer;
  }
  return spans;
}

double Slabs::total(std::vector<double> byLayer) const {
  ranks_->sum(byLayer.data(), layers());
  return std::accumulate(byLayer.begin(), byLayer.end(), 0.0);
}

std::vector<Index> Slabs::starts(Index count) const {
  std::vector<double> counts(ranks_->count() + 1);
  counts[ranks_->rank() + 1] = static_cast<double>(count);
  ranks_->sum(counts.data(), ranks_->count() + 1);
  std::partial_sum(counts.begin(), counts.end(), counts.begin());
  return {counts.begin(), counts.end()};
}

void Slabs::persist(Archive& archive, double* values, Index count) const {
  const std::vector<Index> firsts = starts(count);
  archive.array(firsts.back());
  if (count > 0) {
    archive.part(firsts[ranks_->rank()], values, count);
  }
}

Halo::Halo(const Slabs& slabs, Index reach) : ranks_(&slabs.ranks()) {
  for (int rank = 0; rank < slabs.active(); ++rank) {
    const bool other = rank != ranks_->rank();
    for (const Span& run : withinReach(slabs, slabs.of(rank), slabs.own(), reach)) {
      for (Index layer = run.first; layer < run.end; ++layer) {
        layers_.push_back(layer);
      }
      if (other) {
        receives_.push_back({rank, run});
      }
    }
    for (const Span& run :
         withinReach(slabs, other ? slabs.own() : Span{}, slabs.of(rank), reach)) {
      sends_.push_back({rank, run});
    }
  }
}

void Halo::fill(const std::vector<Span>& items, double* values, Index width) const {
  const auto messages = [&](const std::vector<Parcel>& parcels) {
    std::vector<Ranks::Message> list;
    for (const auto& [rank, layers] : parcels) {
      const Span span = {items[layers.first].first, items[layers.end - 1].end};
      if (span.size() > 0) {
        list.push_back({rank, values + span.first * width,
                        span.size() * width * static_cast<Index>(sizeof(double))});
      }
    }
    return list;
  };
  ranks_->exchange(messages(sends_), messages(receives_));
}

}  // namespace elbm
