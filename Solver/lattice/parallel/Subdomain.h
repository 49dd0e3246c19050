#pragma once

#include "lattice/Box.h"
#include "system/Slabs.h"

namespace elbm::lattice {

/// The part of a box that a rank steps: its slab and its halo, as system/Slabs.h defines them.
///
/// Their layers, in rising order, make up a smaller box with the same faces, so a periodic face
/// stays where it was. Where layers were left out that box is wrong, and the error spreads by r
/// layers a step. Another m layers have wrong boundary rules. So with a halo of r n + m layers the
/// slab stays exact for n steps, and only then do the ranks exchange populations.
class Subdomain {
public:
  Subdomain(const Box& whole, int axis, const Ranks& ranks);

  int axis() const { return axis_; }
  /// The steps after which the halo must be renewed.
  Index stepsPerExchange() const { return alone_ ? INT64_MAX : steps_; }
  /// In layers. A rank that is alone needs none, and is given any depth.
  Index haloDepth() const { return alone_ ? INT64_MAX : depth_; }
  const HaloPattern& halo() const { return halo_; }
  /// The slab's nodes. There are none if the ranks outnumber the layers.
  const Piece& own() const { return own_; }
  /// The smaller box.
  const Box& box() const { return box_; }

  /// From a node of the smaller box, or one beyond its faces, to that of the whole.
  Cell global(Cell node) const {
    const Index nearest = std::clamp<Index>(node[axis_], 0, box_.nodes[axis_] - 1);
    node[axis_] += halo_.layers[nearest] - nearest;
    return node;
  }
  /// From a node of the slab or the halo to that of the smaller box.
  Cell local(Cell node) const {
    const std::vector<Index>& layers = halo_.layers;
    assert(std::binary_search(layers.begin(), layers.end(), node[axis_]));
    node[axis_] = std::lower_bound(layers.begin(), layers.end(), node[axis_]) - layers.begin();
    return node;
  }

private:
  int axis_;
  bool alone_;
  Index steps_;
  Index depth_;
  std::vector<Span> slabs_;
  HaloPattern halo_;
  Piece own_;
  Box box_;
};

}  // namespace elbm::lattice
