#include "lattice/parallel/Slab.h"

#include <algorithm>
#include <limits>

#include "lattice/Wavefront.h"

namespace elbm::lattice {
namespace {

/// How many layers a step carries news. Streaming takes it one, a wall's facets another, and their
/// pooling four more.
Index reachOf(const Box& box, int axis) { return box.obstacles ? 6 : reachAlong(box, axis); }

/// How many layers more have wrong rules: those that pool around a step, or that an end copies.
Index marginOf(const Box& box, int axis) { return box.obstacles ? 4 : axis == 0 ? 1 : 0; }

}  // namespace

Slab::Slab(const Box& whole, int axis, const Ranks& ranks, int rank)
    : axis_(axis), own_{{}, whole.nodes}, box_(whole) {
  const Index layers = whole.nodes[axis];
  const auto [begin, end] = ranks.share(layers, rank);
  own_.first[axis] = begin;
  own_.cells[axis] = end - begin;

  const Index reach = reachOf(whole, axis);
  // A halo of four layers is also the least for a box's own rules to make sense.
  const Index steps =
      std::clamp<Index>(layers / ranks.count() / (16 * reach), (reach + 3) / reach, 32);
  const Index halo = reach * steps + marginOf(whole, axis);
  steps_ = ranks.count() == 1 ? std::numeric_limits<Index>::max() : steps;
  halo_ = ranks.count() == 1 ? std::numeric_limits<Index>::max() : halo;
  if (end > begin) {
    tailBegin_ = std::max<Index>(begin - halo, 0);
    tailEnd_ = std::min(end + halo, layers);
  }
  if (end > begin && whole.faces[axis] == Faces::Periodic) {
    if (end - begin + 2 * halo >= layers) {
      tailBegin_ = 0;
      tailEnd_ = layers;
    } else if (begin < halo || end + halo > layers) {
      headEnd_ = (end + halo) % layers;
      tailBegin_ = (begin - halo + layers) % layers;
      tailEnd_ = layers;
    }
  }

  box_.nodes[axis] = headEnd_ + tailEnd_ - tailBegin_;
  if (whole.obstacles && box_.nodes[axis] < layers) {
    const auto isSolid = [slab = *this](const Cell& node) {
      return slab.box_.obstacles->isSolid(slab.global(node));
    };
    const auto velocity = [slab = *this](const Cell& node) {
      return slab.box_.obstacles->velocity(slab.global(node));
    };
    box_.obstacles = std::make_shared<Obstacles>(Obstacles{isSolid, velocity});
  }
}

int slowestAxis(const Box& box) { return box.collapsed(2) ? 1 : 2; }

int longestAxis(const Box& box) {
  int longest = slowestAxis(box);
  for (int axis = longest - 1; axis >= 0; --axis) {
    longest = box.nodes[axis] > box.nodes[longest] ? axis : longest;
  }
  return longest;
}

}  // namespace elbm::lattice
