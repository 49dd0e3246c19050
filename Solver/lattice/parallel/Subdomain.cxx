#include "lattice/parallel/Subdomain.h"

#include "lattice/Wavefront.h"

namespace elbm::lattice {
namespace {

/// The halo's layers are stepped by two ranks, so it is this many times thinner than the slab.
constexpr Index kSlabPerHalo = 16;
/// Beyond this a message's latency is spread so thinly that a deeper halo would gain nothing.
constexpr Index kMostStepsPerExchange = 32;
/// The thinnest halo in which the rules of the smaller box's faces stay clear of the slab.
constexpr Index kLeastHalo = 4;

/// r: streaming moves an error by one layer, a wall's facets by another, and each pass of their
/// pooling by one more. The facets of a slanted wall read a layer further.
Index reachOf(const Box& box, int axis) {
  return box.obstacles ? (box.obstacles->plane ? 3 : 2) + box.obstacles->poolingPasses
                       : reachAlong(box, axis);
}

/// m: the layers in which pooling sees a false step of the wall, or the one that an end copies.
Index marginOf(const Box& box, int axis) {
  return box.obstacles ? 2 + box.obstacles->poolingReach : axis == 0 ? 1 : 0;
}

}  // namespace

Subdomain::Subdomain(const Box& whole, int axis, const Ranks& ranks)
    : axis_(axis),
      alone_(ranks.count() == 1),
      steps_(std::clamp(whole.nodes[axis] / ranks.count() / (kSlabPerHalo * reachOf(whole, axis)),
                        1 + (kLeastHalo - 1) / reachOf(whole, axis), kMostStepsPerExchange)),
      depth_(reachOf(whole, axis) * steps_ + marginOf(whole, axis)),
      slabs_(evenSlabs(whole.nodes[axis], ranks.count())),
      halo_(slabs_, ranks.rank(), whole.faces[axis] == BoxFaces::Periodic, depth_),
      own_{{}, whole.nodes},
      box_(whole) {
  own_.first[axis] = slabs_[ranks.rank()].first;
  own_.cells[axis] = slabs_[ranks.rank()].size();
  box_.nodes[axis] = static_cast<Index>(halo_.layers.size());
  if (whole.obstacles && box_.nodes[axis] < whole.nodes[axis]) {
    const auto self = std::make_shared<const Subdomain>(*this);  // with the whole box's obstacles
    Obstacles local = *whole.obstacles;
    local.isSolid = [self](const Cell& node) {
      return self->box_.obstacles->isSolid(self->global(node));
    };
    local.velocity = [self](const Cell& node) {
      return self->box_.obstacles->velocity(self->global(node));
    };
    if (whole.obstacles->plane) {
      local.plane = [self](const Facet& facet) {
        return self->box_.obstacles->plane({self->global(facet.cell), facet.axis, facet.side});
      };
    }
    if (whole.obstacles->accommodation) {
      local.accommodation = [self](const Cell& node) {
        return self->box_.obstacles->accommodation(self->global(node));
      };
    }
    local.port = [self](const Facet& facet) {
      return self->box_.obstacles->port({self->global(facet.cell), facet.axis, facet.side});
    };
    box_.obstacles = std::make_shared<Obstacles>(std::move(local));
  }
}

}  // namespace elbm::lattice
