// Solves, roughly, the equations of a network of conductances w, with g to the ground:
//
//   g_i x_i + sum_j w_ij (x_i - x_j) = b_i
//
// by W-cycles of aggregation multigrid with over-correction (Braess, Computing 55, 379). An
// aggregate is a set of nodes in one block of 2 x 2 x 2 places that are joined within that block,
// so none reaches across a wall. A cycle is a fixed linear map, and the same on any threads. A part
// of the network that has no ground needs sum b = 0, and gets an arbitrary constant.
//
// On several ranks, aggregates stay within a slab, and a relaxation sees the ghosts as they were
// before it. The small levels are whole on every rank.
#pragma once

#include "linear/mesh/PoreMesh.h"

namespace elbm::linear {

class Network {
public:
  struct Link {
    Id node;
    float conductance;
  };
  /// A node's links are padded to a multiple of this, so that loops over them seldom branch.
  static constexpr int kGroup = 6;

  void reserve(Id nodes);
  /// Adds a link to the node that `finishNode` will add. Each link is given from both its ends.
  void link(Id node, double conductance);
  /// Nodes come in the order of their x, and link to those at most one place away.
  void finishNode(const Place& place, double ground);

  Id size() const { return static_cast<Id>(grounds_.size()); }
  /// The left-hand side of a node's equation.
  template <class Real>
  Real outflow(Id node, const Real* x) const {
    const Real own = x[node];
    Real sum = grounds_[node] * own;
    for (Id group = starts_[node]; group < starts_[node + 1]; ++group) {
      const Link* links = &links_[Index{kGroup} * group];
      const auto flow = [&](int k) { return links[k].conductance * (own - x[links[k].node]); };
      sum += (flow(0) + flow(1)) + (flow(2) + flow(3)) + (flow(4) + flow(5));
    }
    return sum;
  }

private:
  friend class Multigrid;
  const Link* linksOf(Id node) const { return links_.data() + Index{kGroup} * starts_[node]; }

  std::vector<Id> starts_ = {0};  // in groups
  std::vector<Link> links_;
  std::vector<float> grounds_;
  std::vector<Place> places_;
};

class Multigrid {
public:
  Multigrid() = default;
  /// The ghosts' own equations are not used. Collective, like a solve.
  Multigrid(Network network, const Ghosts& ghosts);

  const Network& network() const { return levels_.front().network; }
  /// Starts from x = 0, and fills its ghosts.
  void solve(const float* b, float* x, int cycles);

private:
  struct Level {
    Network network;
    Ghosts ghosts;
    std::vector<float> inverses{};  // of the diagonal; 0 where that is
    std::vector<Id> slabs{};        // their first nodes. Every other slab can be relaxed at once
    std::vector<Id> parents{};      // -1 for a node with no link
    std::vector<float> b{}, x{};
  };

  static void prepare(Level& level);
  /// Sets the own nodes' parents, from 0. Lists their members, and returns where each starts.
  static std::vector<Id> aggregate(Level& level, std::vector<Id>& members);
  /// Adds the ghosts' parents, and numbers all as the next level does.
  static Ghosts shareParents(Level& level, Id aggregates);
  static Level coarsened(Level& level);
  /// Makes the coarse level whole on every rank.
  static void gather(Level& fine, Level& coarse);
  void cycle(std::size_t depth, const float* b, float* x);

  std::vector<Level> levels_;
};

}  // namespace elbm::linear
