#include "linear/Multigrid.h"

#include <algorithm>
#include <numeric>

#include "numerics/Loops.h"

namespace elbm::linear {
namespace {

/// The sum of the conductances between two aggregates is twice what a smooth x feels. Dividing it
/// by less than 2 keeps a cycle convergent.
constexpr double kOverCorrection = 1.8;
/// The least nodes that are worth a thread.
constexpr Id kSlabNodes = 16384;

/// Calls work(first, end) for the slabs of one parity, on all threads.
template <class Work>
void forSlabs(const std::vector<Id>& slabs, int parity, const Work& work) {
  const auto count = static_cast<Index>(slabs.size() - parity) / 2;
  const auto visit = [&](Index k) { work(slabs[2 * k + parity], slabs[2 * k + parity + 1]); };
  if (count == 1) {
    visit(0);
  } else if (count > 1) {
    parallelFor(count, visit, 1);
  }
}

}  // namespace

void Network::reserve(Id nodes) {
  starts_.reserve(nodes + 1);
  links_.reserve(Index{kGroup} * nodes);
  grounds_.reserve(nodes);
  places_.reserve(nodes);
}

void Network::link(Id node, double conductance) {
  if (node == size()) {
    return;
  }
  for (auto known = links_.begin() + Index{kGroup} * starts_.back(); known != links_.end();
       ++known) {
    if (known->node == node) {
      known->conductance += conductance;
      return;
    }
  }
  links_.push_back({node, static_cast<float>(conductance)});
}

void Network::finishNode(const Place& place, double ground) {
  while (links_.size() % kGroup != 0) {
    links_.push_back({size(), 0});
  }
  starts_.push_back(static_cast<Id>(links_.size() / kGroup));
  grounds_.push_back(ground);
  places_.push_back(place);
}

Multigrid::Multigrid(Network network) {
  do {
    Level& level = levels_.emplace_back(Level{std::move(network)});
    prepare(level);
    network = coarsened(level);
    level.network.places_ = std::vector<Place>();
    level.b.resize(levels_.size() > 1 ? level.network.size() : 0);
    level.x.resize(level.b.size());
  } while (network.size() > 0);
}

void Multigrid::prepare(Level& level) {
  const Network& network = level.network;
  level.inverses.resize(network.size());
  level.slabs = {0};
  for (Id node = 0; node < network.size(); ++node) {
    double diagonal = network.grounds_[node];
    for (Index k = Index{Network::kGroup} * network.starts_[node];
         k < Index{Network::kGroup} * network.starts_[node + 1]; ++k) {
      diagonal += network.links_[k].conductance;
    }
    level.inverses[node] = diagonal > 0 ? 1 / diagonal : 0;
    // A slab holds whole aggregates.
    if (node - level.slabs.back() >= kSlabNodes &&
        network.places_[node][0] / 2 != network.places_[node - 1][0] / 2) {
      level.slabs.push_back(node);
    }
  }
  // The first and the last slab may be joined, so they must differ in parity.
  if (level.slabs.size() > 1 && level.slabs.size() % 2 == 1) {
    level.slabs.pop_back();
  }
  level.slabs.push_back(network.size());
}

Network Multigrid::coarsened(Level& level) {
  const Network& fine = level.network;
  const auto linksOf = [&](Id node) {
    return fine.links_.data() + Index{Network::kGroup} * fine.starts_[node];
  };
  const auto blockOf = [&](Id node) {
    const Place& place = fine.places_[node];
    return Place{place[0] / 2, place[1] / 2, place[2] / 2};
  };
  std::vector<Id>& parents = level.parents;
  parents.assign(fine.size(), -1);
  std::vector<Id> members;
  std::vector<Id> firsts = {0};
  members.reserve(fine.size());
  for (Id seed = 0; seed < fine.size(); ++seed) {
    if (parents[seed] >= 0 || linksOf(seed) == linksOf(seed + 1)) {
      continue;
    }
    const Place block = blockOf(seed);
    parents[seed] = static_cast<Id>(firsts.size()) - 1;
    members.push_back(seed);
    for (std::size_t k = firsts.back(); k < members.size(); ++k) {
      for (const auto* link = linksOf(members[k]); link != linksOf(members[k] + 1); ++link) {
        if (parents[link->node] < 0 && blockOf(link->node) == block) {
          parents[link->node] = parents[seed];
          members.push_back(link->node);
        }
      }
    }
    firsts.push_back(static_cast<Id>(members.size()));
  }
  Network coarse;
  coarse.reserve(static_cast<Id>(firsts.size()));
  for (std::size_t aggregate = 0; aggregate + 1 < firsts.size(); ++aggregate) {
    double ground = 0;
    for (Id k = firsts[aggregate]; k < firsts[aggregate + 1]; ++k) {
      ground += fine.grounds_[members[k]];
      for (const auto* link = linksOf(members[k]); link != linksOf(members[k] + 1); ++link) {
        coarse.link(parents[link->node], link->conductance / kOverCorrection);
      }
    }
    coarse.finishNode(blockOf(members[firsts[aggregate]]), ground / kOverCorrection);
  }
  return coarse;
}

void Multigrid::solve(const float* b, float* x, int cycles) {
  std::fill_n(x, network().size(), 0);
  for (int turn = 0; turn < cycles; ++turn) {
    cycle(0, b, x);
  }
}

void Multigrid::cycle(std::size_t depth, const float* b, float* x) {
  const Level& level = levels_[depth];
  const Network& network = level.network;
  const auto relax = [&](Id node) {  // Gauss-Seidel
    float sum = b[node];
    for (Id group = network.starts_[node]; group < network.starts_[node + 1]; ++group) {
      const Network::Link* links = &network.links_[Index{Network::kGroup} * group];
      const auto pull = [&](int k) { return links[k].conductance * x[links[k].node]; };
      sum = (sum + pull(0) + pull(1)) + (pull(2) + pull(3)) + (pull(4) + pull(5));
    }
    x[node] = sum * level.inverses[node];
  };
  for (const int parity : {0, 1}) {
    forSlabs(level.slabs, parity, [&](Id first, Id end) {
      for (Id node = first; node < end; ++node) {
        relax(node);
      }
    });
  }
  if (depth + 1 == levels_.size()) {
    return;
  }
  Level& coarse = levels_[depth + 1];
  std::fill(coarse.b.begin(), coarse.b.end(), 0);
  std::fill(coarse.x.begin(), coarse.x.end(), 0);
  const auto forNodesWithParent = [&](const auto& visit) {
    for (const int parity : {0, 1}) {
      forSlabs(level.slabs, parity, [&](Id first, Id end) {
        for (Id node = first; node < end; ++node) {
          if (const Id parent = level.parents[node]; parent >= 0) {
            visit(node, parent);
          }
        }
      });
    }
  };
  forNodesWithParent(
      [&](Id node, Id parent) { coarse.b[parent] += b[node] - network.outflow(node, x); });
  cycle(depth + 1, coarse.b.data(), coarse.x.data());
  cycle(depth + 1, coarse.b.data(), coarse.x.data());
  forNodesWithParent([&](Id node, Id parent) { x[node] += coarse.x[parent]; });
  for (const int parity : {1, 0}) {
    forSlabs(level.slabs, parity, [&](Id first, Id end) {
      for (Id node = end - 1; node >= first; --node) {
        relax(node);
      }
    });
  }
}

}  // namespace elbm::linear
