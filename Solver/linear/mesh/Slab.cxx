#include "linear/mesh/Slab.h"

namespace elbm::linear {
namespace {

/// Two ranks may be neighbours on both sides. What one sends down, the other gets from above.
void trade(const Slabs& slabs, const std::array<Ranks::Message, 2>& out,
           const std::array<Ranks::Message, 2>& in) {
  std::vector<Ranks::Message> sends;
  std::vector<Ranks::Message> receives;
  for (const int side : {0, 1}) {
    if (out.at(side).rank >= 0 && out.at(side).bytes > 0) {
      sends.push_back(out.at(side));
    }
    if (in.at(1 - side).rank >= 0 && in.at(1 - side).bytes > 0) {
      receives.push_back(in.at(1 - side));
    }
  }
  slabs.ranks().exchange(sends, receives);
}

}  // namespace

Slabs slabsOf(const Mask& mask, Ranks& ranks) {
  const Index layers = mask.grid.cells[0];
  if (!isSplit(layers, ranks)) {
    return {Ranks::alone(), {{0, layers}}, !mask.open};
  }
  std::vector<double> gas(layers);
  forEachPlace(mask.grid, [&](const Cell& place, Index cell) {
    gas[place[0]] += mask.solid[cell] == 0 ? 1 : 0;
  });
  std::vector<Span> spans = slabsFor(gas, ranks.count());
  for (int rank = 1; rank < ranks.count(); ++rank) {
    spans[rank - 1].end = spans[rank].first =
        std::clamp(spans[rank].first, spans[rank - 1].first + kHaloLayers,
                   layers - Index{kHaloLayers} * (ranks.count() - rank));
  }
  return {ranks, std::move(spans), !mask.open};
}

int neighbourOf(const Slabs& slabs, int side) {
  const int count = slabs.ranks().count();
  const int next = slabs.ranks().rank() + 2 * side - 1;
  return count > 1 && (slabs.joined() || (next >= 0 && next < count)) ? (next + count) % count : -1;
}

Ghosts::Ghosts(const Slabs& slabs, const Span& own, const std::array<Index, 2>& sent)
    : slabs_(slabs.ranks().count() > 1 ? &slabs : nullptr), own_(own) {
  std::array<Ranks::Message, 2> out{};
  std::array<Ranks::Message, 2> in{};
  for (const int side : {0, 1}) {
    const int rank = neighbourOf(slabs, side);
    sent_.at(side) = rank >= 0 ? sent.at(side) : 0;
    out.at(side) = {rank, &sent_.at(side), sizeof(Index)};
    in.at(side) = {rank, &received_.at(side), sizeof(Index)};
  }
  trade(slabs, out, in);
}

void Ghosts::fillBytes(void* values, Index bytes) const {
  if (!any()) {
    return;
  }
  const auto message = [&](int side, const Span& items) {
    return Ranks::Message{neighbourOf(*slabs_, side),
                          static_cast<char*>(values) + items.first * bytes, items.size() * bytes};
  };
  trade(*slabs_, {message(0, sent(0)), message(1, sent(1))},
        {message(0, received(0)), message(1, received(1))});
}

}  // namespace elbm::linear
