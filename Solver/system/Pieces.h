// Boxes of cells, and the moving of their values between ranks.
#pragma once

#include <cstddef>
#include <cstring>
#include <functional>
#include <vector>

#include "problem/Ranks.h"

namespace elbm {

inline bool operator==(const Piece& a, const Piece& b) {
  return a.first == b.first && a.cells == b.cells;
}

Piece overlap(const Piece& a, const Piece& b);
/// The piece with that many more layers on every side, as far as `within` goes. Empty stays empty.
Piece grown(const Piece& piece, Index layers, const Piece& within);
/// The least box that holds both.
Piece boundingBox(const Piece& a, const Piece& b);
/// The least box that holds every rank's piece.
Piece boundingBox(const Piece& mine, Ranks& ranks);
/// The bytes of the first rank that gives any.
std::string firstGiven(const std::string& bytes, Ranks& ranks);

/// Every rank's record, in the ranks' order. It must consist of Index values under 2^53, since they
/// travel in one sum of doubles, which takes fewer messages than Ranks::gather.
template <class Record>
std::vector<Record> gatherRecords(const Record& mine, Ranks& ranks) {
  constexpr std::size_t kBytes = sizeof(Record);
  std::array<Index, kBytes / sizeof(Index)> numbers{};
  std::memcpy(numbers.data(), &mine, sizeof(Record));
  std::vector<double> table(numbers.size() * ranks.count());
  std::copy(numbers.begin(), numbers.end(), &table[numbers.size() * ranks.rank()]);
  ranks.sum(table.data(), static_cast<Index>(table.size()));
  const std::vector<Index> whole(table.begin(), table.end());
  std::vector<Record> records(ranks.count());
  std::memcpy(static_cast<void*>(records.data()), whole.data(), whole.size() * sizeof(Index));
  return records;
}

/// Calls visit(cell) for every cell, with x fastest.
template <class Visit>
void forEachCell(const Piece& piece, const Visit& visit) {
  for (Index k = 0; k < piece.cells[2]; ++k) {
    for (Index j = 0; j < piece.cells[1]; ++j) {
      for (Index i = 0; i < piece.cells[0]; ++i) {
        visit(Cell{piece.first[0] + i, piece.first[1] + j, piece.first[2] + k});
      }
    }
  }
}

/// Brings each rank the values of the cells that it wants, from the ranks that own them. Every
/// member is collective. Owners that overlap must agree, and a cell that none owns is left alone.
class Fetch {
public:
  Fetch(const Piece& owned, const Piece& wanted, Ranks& ranks)
      : Fetch(owned, wanted, {0, wanted.size()}, ranks) {}
  /// Wants only the cells that have the numbers [begin, end) in `wanted`.
  Fetch(const Piece& owned, const Piece& wanted, const std::array<Index, 2>& range, Ranks& ranks);

  /// From an array that is laid out as `layout`, which holds the owned cells, into one with room
  /// for the wanted cells.
  void copy(const void* source, const Piece& layout, Index bytesPerCell, void* target) const;

  /// The same into a new array, with that many components to a cell.
  template <class Value>
  std::vector<Value> array(const Value* source, const Piece& layout, Index components = 1) const {
    std::vector<Value> target(size() * components);
    copy(source, layout, components * static_cast<Index>(sizeof(Value)), target.data());
    return target;
  }

  /// What valueAt(cell) gives on each wanted cell's owner.
  template <class ValueAt>
  auto values(const ValueAt& valueAt) const {
    using Value = decltype(valueAt(Cell{}));
    std::vector<Value> target(size());
    move(sizeof(Value), target.data(), [&](Cell cell, Index length, std::byte* out) {
      for (; length > 0; --length, ++cell[0], out += sizeof(Value)) {
        const Value value = valueAt(cell);
        std::memcpy(out, &value, sizeof(Value));
      }
    });
    return target;
  }

private:
  /// What a rank has, and what it asks for.
  struct Request {
    Piece owned, wanted;
    std::array<Index, 2> range;
  };
  /// Puts the values of that many owned cells, from the first one along x, into the bytes.
  using Read = std::function<void(const Cell&, Index, std::byte*)>;

  Index size() const { return mine().range[1] - mine().range[0]; }
  const Request& mine() const { return requests_[ranks_.rank()]; }
  template <class Visit>
  static void forEachRun(const Request& sender, const Request& receiver, const Visit& visit);
  void move(Index bytesPerCell, void* target, const Read& read) const;

  Ranks& ranks_;
  std::vector<Request> requests_;
};

}  // namespace elbm
