#include "system/Pieces.h"

#include <algorithm>
#include "problem/Assert.h"

namespace elbm {

Piece overlap(const Piece& a, const Piece& b) {
  Piece both;
  for (int axis = 0; axis < 3; ++axis) {
    both.first[axis] = std::max(a.first[axis], b.first[axis]);
    both.cells[axis] =
        std::min(a.first[axis] + a.cells[axis], b.first[axis] + b.cells[axis]) - both.first[axis];
    if (both.cells[axis] <= 0) {
      return {};
    }
  }
  return both;
}

Piece grown(const Piece& piece, Index layers, const Piece& within) {
  Piece wider = piece;
  for (int axis = 0; axis < 3 && piece.size() > 0; ++axis) {
    wider.first[axis] -= layers;
    wider.cells[axis] += 2 * layers;
  }
  return overlap(wider, within);
}

Piece boundingBox(const Piece& a, const Piece& b) {
  if (a.size() == 0 || b.size() == 0) {
    return a.size() == 0 ? b : a;
  }
  Piece both;
  for (int axis = 0; axis < 3; ++axis) {
    both.first[axis] = std::min(a.first[axis], b.first[axis]);
    both.cells[axis] =
        std::max(a.first[axis] + a.cells[axis], b.first[axis] + b.cells[axis]) - both.first[axis];
  }
  return both;
}

Piece boundingBox(const Piece& mine, Ranks& ranks) {
  Piece all;
  for (const Piece& piece : gatherRecords(mine, ranks)) {
    all = boundingBox(all, piece);
  }
  return all;
}

std::string firstGiven(const std::string& bytes, Ranks& ranks) {
  const double first = -ranks.greatest(bytes.empty() ? -ranks.count() : -ranks.rank());
  const std::vector<std::string> all = ranks.gather(first == ranks.rank() ? bytes : "");
  return first < ranks.count() ? all[static_cast<std::size_t>(first)] : "";
}

Fetch::Fetch(const Piece& owned, const Piece& wanted, const std::array<Index, 2>& range,
             Ranks& ranks)
    : ranks_(ranks), requests_(gatherRecords(Request{owned, wanted, range}, ranks)) {
  ELBM_ASSERT(range[0] == range[1] ||
              (0 <= range[0] && range[0] < range[1] && range[1] <= wanted.size()));
}

/// Calls visit(first cell, length, place among the receiver's cells) for each run along x that
/// passes between the two.
template <class Visit>
void Fetch::forEachRun(const Request& sender, const Request& receiver, const Visit& visit) {
  const Piece shared = overlap(sender.owned, receiver.wanted);
  const auto [begin, end] = receiver.range;
  if (shared.size() == 0 || begin >= end) {
    return;
  }
  const Index width = receiver.wanted.cells[0];
  const Index from = std::max(begin, receiver.wanted.index(shared.first));
  const Index to = std::min(end, receiver.wanted.index(shared.cell(shared.size() - 1)) + 1);
  for (Index row = from / width * width; row < to; row += width) {
    const Piece run = overlap(shared, {receiver.wanted.cell(row), {width, 1, 1}});
    const Index start = receiver.wanted.index(run.first);
    const Index first = std::max(start, begin);
    if (const Index length = std::min(start + run.size(), end) - first; length > 0) {
      visit(receiver.wanted.cell(first), length, first - begin);
    }
  }
}

void Fetch::move(Index bytesPerCell, void* target, const Read& read) const {
  const auto into = [&](Index place) {
    return static_cast<std::byte*>(target) + place * bytesPerCell;
  };
  using Buffer = std::vector<std::byte>;
  const auto prepare = [&](const Request& sender, const Request& receiver, int other,
                           Buffer& buffer, std::vector<Ranks::Message>& messages) {
    Index bytes = 0;
    forEachRun(sender, receiver,
               [&](const Cell&, Index length, Index) { bytes += length * bytesPerCell; });
    buffer.resize(bytes);
    if (bytes > 0) {
      messages.push_back({other, buffer.data(), bytes});
    }
  };
  std::vector<Buffer> outgoing(requests_.size());
  std::vector<Buffer> incoming(requests_.size());
  std::vector<Ranks::Message> sends;
  std::vector<Ranks::Message> receives;
  for (int other = 0; other < ranks_.count(); ++other) {
    if (other != ranks_.rank()) {
      prepare(mine(), requests_[other], other, outgoing[other], sends);
      prepare(requests_[other], mine(), other, incoming[other], receives);
    }
  }
  for (const Ranks::Message& send : sends) {
    auto* next = static_cast<std::byte*>(send.data);
    forEachRun(mine(), requests_[send.rank], [&](const Cell& first, Index length, Index) {
      read(first, length, next);
      next += length * bytesPerCell;
    });
  }
  forEachRun(mine(), mine(), [&](const Cell& first, Index length, Index place) {
    read(first, length, into(place));
  });
  ranks_.exchange(sends, receives);
  for (const Ranks::Message& receive : receives) {
    const auto* next = static_cast<const std::byte*>(receive.data);
    forEachRun(requests_[receive.rank], mine(), [&](const Cell&, Index length, Index place) {
      std::copy_n(next, length * bytesPerCell, into(place));
      next += length * bytesPerCell;
    });
  }
}

void Fetch::copy(const void* source, const Piece& layout, Index bytesPerCell, void* target) const {
  move(bytesPerCell, target, [&](const Cell& first, Index length, std::byte* out) {
    std::copy_n(static_cast<const std::byte*>(source) + layout.index(first) * bytesPerCell,
                length * bytesPerCell, out);
  });
}

}  // namespace elbm
