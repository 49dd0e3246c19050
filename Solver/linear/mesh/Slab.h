// How the ranks share the linear engine's mesh. Each owns a slab of layers across x, and also holds
// the next few layers of its neighbours. What lies in those is a "ghost": a copy that `fill`
// renews. Cells, faces and nodes are listed by their layers, so a rank's own are one run between
// its ghosts.
#pragma once

#include <algorithm>

#include "geometry/Mask.h"
#include "numerics/Loops.h"
#include "system/Slabs.h"

namespace elbm::linear {

/// The layers that a rank holds beyond a cut. The last only gives those before it their neighbours.
inline constexpr int kHaloLayers = 3;

/// Whether each rank can have as many layers as a halo has. If not, each solves the whole.
inline bool isSplit(Index layers, const Ranks& ranks) {
  return ranks.count() > 1 && layers >= Index{kHaloLayers} * ranks.count();
}

/// With even shares of the gas, or one slab on Ranks::alone. The ranks must outlive them.
Slabs slabsOf(const Mask& mask, Ranks& ranks);

/// The rank below (side 0) or above (side 1) this one's slab, or -1.
int neighbourOf(const Slabs& slabs, int side);

/// A list's own items, and those that it trades with the neighbours.
class Ghosts {
public:
  Ghosts() = default;
  /// `sent` counts the items at the low and the high end of `own` that the neighbours keep copies
  /// of. Collective. The slabs must outlive this.
  Ghosts(const Slabs& slabs, const Span& own, const std::array<Index, 2>& sent);
  /// Of a list that is whole on this rank.
  explicit Ghosts(Index size) : own_{0, size} {}

  bool any() const { return slabs_ != nullptr; }
  const Slabs& slabs() const { return *slabs_; }
  const Span& own() const { return own_; }
  Span sent(int side) const {
    return side == 0 ? Span{own_.first, own_.first + sent_[0]}
                     : Span{own_.end - sent_[1], own_.end};
  }
  Span received(int side) const {
    return side == 0 ? Span{own_.first - received_[0], own_.first}
                     : Span{own_.end, own_.end + received_[1]};
  }
  /// Renumbers the list, so that its first ghost is 0.
  void startAtZero() { own_ = {received_[0], received_[0] + own_.size()}; }

  /// Copies in the ghosts, which are that many values each. Collective.
  template <class Value>
  void fill(Value* values, Index width = 1) const {
    constexpr std::size_t kBytes = sizeof(Value);
    fillBytes(static_cast<void*>(values), width * static_cast<Index>(kBytes));
  }
  /// Zeroes all but the own items, of that many in all.
  template <class Real>
  void clear(Real* values, Index size, Index width = 1) const {
    std::fill(values, values + own_.first * width, 0);
    std::fill(values + own_.end * width, values + size * width, 0);
  }
  /// Calls work(item) for the own items, on all threads.
  template <class Work>
  void forOwn(const Work& work, Index grain) const {
    parallelFor(
        own_.size(), [&, first = own_.first](Index k) { work(first + k); }, grain);
  }

private:
  void fillBytes(void* values, Index bytes) const;

  const Slabs* slabs_ = nullptr;  // none if there are no neighbours
  Span own_;
  std::array<Index, 2> sent_{}, received_{};
};

}  // namespace elbm::linear
