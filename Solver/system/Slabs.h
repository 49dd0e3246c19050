// How the ranks share a mesh: each holds a slab, which is a run of layers across the first slot.
#pragma once

#include <algorithm>
#include <vector>

#include "problem/Archive.h"
#include "problem/Ranks.h"

namespace elbm {

/// A run of layers, or of anything else that is numbered.
struct Span {
  Index first = 0;
  Index end = 0;

  Index size() const { return end - first; }
  bool holds(Index number) const { return number >= first && number < end; }
};

/// Each rank's layers, with even shares of their loads. Ranks beyond the layers' count get none.
std::vector<Span> slabsFor(const std::vector<double>& loads, int ranks);

class Slabs {
public:
  /// Joined says whether the last layer lies next to the first.
  Slabs(Ranks& ranks, std::vector<Span> spans, bool joined)
      : ranks_(&ranks), spans_(std::move(spans)), joined_(joined) {}

  Ranks& ranks() const { return *ranks_; }
  Index layers() const { return spans_.back().end; }
  bool joined() const { return joined_; }
  /// The ranks that hold layers, which are the first ones.
  int active() const { return static_cast<int>(std::min<Index>(ranks_->count(), layers())); }
  const Span& of(int rank) const { return spans_[rank]; }
  const Span& own() const { return of(ranks_->rank()); }

  /// The sum of a value for each layer, which is zero outside this rank's slab. How the layers are
  /// shared does not change its rounding. Collective.
  double total(std::vector<double> byLayer) const;
  /// Where each rank's things start when they are put one after another, and then their total,
  /// given how many this rank has. Collective.
  std::vector<Index> starts(Index count) const;
  /// Stores or loads an array that is the ranks' values, one after another. Collective.
  void persist(Archive& archive, double* values, Index count) const;

private:
  Ranks* ranks_;
  std::vector<Span> spans_;
  bool joined_;
};

/// The layers of other ranks within some reach of this one's slab, and the messages that fill them.
class Halo {
public:
  Halo(const Slabs& slabs, Index reach);

  /// The slab's layers and the halo's, in rising order.
  const std::vector<Index>& layers() const { return layers_; }
  /// Copies in the halo's items from their owners. Each layer's items are those numbers, and each
  /// item is that many values. Layers that follow each other in one slab do so there. Collective.
  void fill(const std::vector<Span>& items, double* values, Index width) const;

private:
  struct Parcel {
    int rank;
    Span layers;
  };
  Ranks* ranks_;
  std::vector<Index> layers_;
  std::vector<Parcel> sends_, receives_;
};

}  // namespace elbm
