// How the ranks share a grid, in both engines. The grid is cut across one axis. A layer is one cell
// or node thick along that axis, and a rank's slab is the layers that it owns. Its halo is the
// layers of other ranks that it keeps copies of.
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
/// The same where only the layers' number counts: n ranks cut at the multiples of layers / n.
std::vector<Span> evenSlabs(Index layers, int ranks);

/// Which layers a rank holds, if its halo is `reach` layers deep, and which it passes to whom.
/// Joined says whether the last layer lies next to the first.
struct HaloPattern {
  HaloPattern(const std::vector<Span>& slabs, int rank, bool joined, Index reach);

  struct Parcel {
    int rank;  // the other one
    Span layers;
  };
  /// The slab's layers and the halo's, in rising order. An empty slab has no halo.
  std::vector<Index> layers;
  /// Two ranks list the parcels between them in the same order.
  std::vector<Parcel> sends, receives;
};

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
  const std::vector<Span>& spans() const { return spans_; }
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
  Halo(const Slabs& slabs, Index reach)
      : ranks_(&slabs.ranks()), pattern_(slabs.spans(), ranks_->rank(), slabs.joined(), reach) {}

  /// The slab's layers and the halo's, in rising order.
  const std::vector<Index>& layers() const { return pattern_.layers; }
  /// Copies in the halo's items from their owners. Each layer's items are those numbers, and each
  /// item is that many values. Layers that follow each other in one slab do so there. Collective.
  void fill(const std::vector<Span>& items, double* values, Index width) const;

private:
  Ranks* ranks_;
  HaloPattern pattern_;
};

}  // namespace elbm
