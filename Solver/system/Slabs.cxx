#include "system/Slabs.h"

#include <numeric>

#include "problem/Assert.h"

namespace elbm {
namespace {

/// The parts of the owned layers that lie within reach of a slab. The period is 0 if there is none.
std::vector<Span> withinReach(const Span& owned, const Span& slab, Index reach, Index period) {
  std::vector<Span> runs;
  for (const Index shift : {-period, Index{0}, period}) {
    const Span run = {
        std::max(runs.empty() ? owned.first : runs.back().end, slab.first - reach + shift),
        std::min(owned.end, slab.end + reach + shift)};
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

std::vector<Span> evenSlabs(Index layers, int ranks) {
  std::vector<Span> spans(ranks, {layers, layers});
  for (Index rank = 0, active = std::min<Index>(ranks, layers); rank < active; ++rank) {
    spans[rank] = {layers * rank / active, layers * (rank + 1) / active};
  }
  return spans;
}

double Slabs::total(std::vector<double> byLayer) const {
  ELBM_ASSERT(static_cast<Index>(byLayer.size()) >= layers());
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

HaloPattern::HaloPattern(const std::vector<Span>& slabs, int rank, bool joined, Index reach) {
  ELBM_ASSERT(reach >= 0 && rank < static_cast<int>(slabs.size()));
  const Index period = joined ? slabs.back().end : 0;
  for (int other = 0; other < static_cast<int>(slabs.size()); ++other) {
    for (const Span& run : withinReach(slabs[other], slabs[rank], reach, period)) {
      for (Index layer = run.first; layer < run.end; ++layer) {
        layers.push_back(layer);
      }
      if (other != rank) {
        receives.push_back({other, run});
      }
    }
    for (const Span& run : withinReach(slabs[rank], slabs[other], reach, period)) {
      if (other != rank) {
        sends.push_back({other, run});
      }
    }
  }
}

void Halo::fill(const std::vector<Span>& items, double* values, Index width) const {
  const auto messages = [&](const std::vector<HaloPattern::Parcel>& parcels) {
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
  ranks_->exchange(messages(pattern_.sends), messages(pattern_.receives));
}

}  // namespace elbm
