#include "system/Pieces.h"

#include <algorithm>

namespace elbm {
namespace {

/// Every rank's record of whole numbers. A sum takes fewer messages than Ranks::gather.
template <class Record>
std::vector<Record> gatherRecords(const Record& mine, Ranks& ranks) {
  std::array<Index, sizeof(Record) / sizeof(Index)> numbers{};
  std::memcpy(numbers.data(), &mine, sizeof(Record));
  std::vector<double> table(numbers.size() * ranks.count());
  std::copy(numbers.begin(), numbers.end(), &table[numbers.size() * ranks.rank()]);
  ranks.sum(table.data(), static_cast<Index>(table.size()));
  const std::vector<Index> whole(table.begin(), table.end());
  std::vector<Record> records(ranks.count());
  std::memcpy(static_cast<void*>(records.data()), whole.data(), whole.size() * sizeof(Index));
  return records;
}

}  // namespace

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

Piece joined(const Piece& a, const Piece& b) {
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

Piece joined(const Piece& mine, Ranks& ranks) {
  Piece all;
  for (const Piece& piece : gatherPieces(mine, ranks)) {
    all = joined(all, piece);
  }
  return all;
}

std::vector<Piece> gatherPieces(const Piece& mine, Ranks& ranks) {
  return gatherRecords(mine, ranks);
}

std::string firstGiven(const std::string& bytes, Ranks& ranks) {
  const double first = -ranks.greatest(bytes.empty() ? -ranks.count() : -ranks.rank());
  const std::vector<std::string> all = ranks.gather(first == ranks.rank() ? bytes : "");
  return first < ranks.count() ? all[static_cast<std::size_t>(first)] : "";
}

Fetch::Fetch(const Piece& owned, const Piece& wanted, const std::array<Index, 2>& range,
             Ranks& ranks)
    : ranks_(ranks), parties_(gatherRecords(Party{owned, wanted, range}, ranks)) {}

/// Calls visit(first cell, length, place among the taker's cells) for each run along x that passes
/// between the two.
template <class Visit>
void Fetch::forEachRun(const Party& giver, const Party& taker, const Visit& visit) {
  const Piece shared = overlap(giver.owned, taker.wanted);
  const auto [begin, end] = taker.range;
  if (shared.size() == 0 || begin >= end) {
    return;
  }
  const Index width = taker.wanted.cells[0];
  const Index from = std::max(begin, taker.wanted.index(shared.first));
  const Index to = std::min(end, taker.wanted.index(shared.cell(shared.size() - 1)) + 1);
  for (Index row = from / width * width; row < to; row += width) {
    const Piece run = overlap(shared, {taker.wanted.cell(row), {width, 1, 1}});
    const Index start = taker.wanted.index(run.first);
    const Index first = std::max(start, begin);
    if (const Index length = std::min(start + run.size(), end) - first; length > 0) {
      visit(taker.wanted.cell(first), length, first - begin);
    }
  }
}

void Fetch::move(Index bytesPerCell, void* target, const Read& read) const {
  const auto into = [&](Index place) {
    return static_cast<std::byte*>(target) + place * bytesPerCell;
  };
  using Parcel = std::vector<std::byte>;
  const auto prepare = [&](const Party& giver, const Party& taker, int other, Parcel& parcel,
                           std::vector<Ranks::Message>& messages) {
    Index bytes = 0;
    forEachRun(giver, taker,
               [&](const Cell&, Index length, Index) { bytes += length * bytesPerCell; });
    parcel.resize(bytes);
    if (bytes > 0) {
      messages.push_back({other, parcel.data(), bytes});
    }
  };
  std::vector<Parcel> outgoing(parties_.size());
  std::vector<Parcel> incoming(parties_.size());
  std::vector<Ranks::Message> sends;
  std::vector<Ranks::Message> receives;
  for (int other = 0; other < ranks_.count(); ++other) {
    if (other != ranks_.rank()) {
      prepare(mine(), parties_[other], other, outgoing[other], sends);
      prepare(parties_[other], mine(), other, incoming[other], receives);
    }
  }
  for (const Ranks::Message& send : sends) {
    auto* next = static_cast<std::byte*>(send.data);
    forEachRun(mine(), parties_[send.rank], [&](const Cell& first, Index length, Index) {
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
    forEachRun(parties_[receive.rank], mine(), [&](const Cell&, Index length, Index place) {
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
