#include "linear/Multigrid.h"

#include <algorithm>
#include <cstring>

namespace elbm::linear {
namespace {

/// The sum of the conductances between two aggregates is twice what a smooth x feels. Dividing it
/// by less than 2 keeps a cycle convergent.
constexpr double kOverCorrection = 1.8;
/// The least nodes that are worth a thread.
constexpr Id kSlabNodes = 16384;
/// A level of up to this many nodes takes less time than the messages that would share it.
constexpr double kMostGatheredNodes = 3000;

Place blockOf(const Place& place) { return {place[0] / 2, place[1] / 2, place[2] / 2}; }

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

Multigrid::Multigrid(Network network, const Ghosts& ghosts) {
  Level next{std::move(network), ghosts};
  do {
    Level& level = levels_.emplace_back(std::move(next));
    prepare(level);
    next = coarsened(level);
    if (level.ghosts.any()) {
      const auto total = [&](const Level& each) {
        return ghosts.slabs().ranks().sum(static_cast<double>(each.ghosts.own().size()));
      };
      // Pieces that only the cuts part stop the levels from shrinking.
      const double nodes = total(next);
      if (const double before = total(level); nodes <= kMostGatheredNodes || nodes > before / 1.5) {
        gather(level, next);
      }
    }
    level.network.places_ = std::vector<Place>();
    level.b.resize(levels_.size() > 1 ? level.network.size() : 0);
    level.x.resize(level.b.size());
  } while (next.ghosts.any() || next.network.size() > 0);
}

void Multigrid::prepare(Level& level) {
  const Network& network = level.network;
  const auto first = static_cast<Id>(level.ghosts.own().first);
  const auto end = static_cast<Id>(level.ghosts.own().end);
  level.inverses.resize(network.size());
  level.slabs = {first};
  for (Id node = first; node < end; ++node) {
    double diagonal = network.grounds_[node];
    for (const auto* link = network.linksOf(node); link != network.linksOf(node + 1); ++link) {
      diagonal += link->conductance;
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
  level.slabs.push_back(end);
}

std::vector<Id> Multigrid::aggregate(Level& level, std::vector<Id>& members) {
  const Network& fine = level.network;
  const Span& own = level.ghosts.own();
  std::vector<Id>& parents = level.parents;
  parents.assign(fine.size(), -1);
  std::vector<Id> firsts = {0};
  members.reserve(own.size());
  for (auto seed = static_cast<Id>(own.first); seed < own.end; ++seed) {
    if (parents[seed] >= 0 || fine.linksOf(seed) == fine.linksOf(seed + 1)) {
      continue;
    }
    const Place block = blockOf(fine.places_[seed]);
    parents[seed] = static_cast<Id>(firsts.size()) - 1;
    members.push_back(seed);
    for (std::size_t k = firsts.back(); k < members.size(); ++k) {
      for (const auto* link = fine.linksOf(members[k]); link != fine.linksOf(members[k] + 1);
           ++link) {
        if (parents[link->node] < 0 && own.holds(link->node) &&
            blockOf(fine.places_[link->node]) == block) {
          parents[link->node] = parents[seed];
          members.push_back(link->node);
        }
      }
    }
    firsts.push_back(static_cast<Id>(members.size()));
  }
  return firsts;
}

Ghosts Multigrid::shareParents(Level& level, Id aggregates) {
  const Ghosts& fine = level.ghosts;
  if (!fine.any()) {
    return Ghosts(aggregates);
  }
  std::vector<Id>& parents = level.parents;
  std::array<Index, 2> sent{};
  for (const int side : {0, 1}) {
    for (Index node = fine.sent(side).first; node < fine.sent(side).end; ++node) {
      if (const Id parent = parents[node]; parent >= 0) {
        sent.at(side) =
            std::max<Index>(sent.at(side), side == 0 ? parent + 1 : aggregates - parent);
      }
    }
  }
  Ghosts coarse(fine.slabs(), {0, aggregates}, sent);
  coarse.startAtZero();
  fine.fill(parents.data());
  const std::vector<Index> starts = fine.slabs().starts(aggregates);
  const int below = std::max(neighbourOf(fine.slabs(), 0), 0);
  const auto shift = [&](const Span& nodes, Index by) {
    for (Index node = nodes.first; node < nodes.end; ++node) {
      parents[node] += parents[node] >= 0 ? static_cast<Id>(by) : 0;
    }
  };
  shift(fine.received(0), coarse.own().first - (starts[below + 1] - starts[below]));
  shift(fine.own(), coarse.own().first);
  shift(fine.received(1), coarse.own().end);
  return coarse;
}

Multigrid::Level Multigrid::coarsened(Level& level) {
  const Network& fine = level.network;
  std::vector<Id> members;
  const std::vector<Id> firsts = aggregate(level, members);
  const Ghosts ghosts = shareParents(level, static_cast<Id>(firsts.size()) - 1);
  Network coarse;
  coarse.reserve(static_cast<Id>(ghosts.received(1).end));
  const auto addGhostsUpTo = [&](Index end) {
    while (coarse.size() < end) {
      coarse.finishNode({}, 0);
    }
  };
  addGhostsUpTo(ghosts.own().first);
  for (std::size_t parent = 0; parent + 1 < firsts.size(); ++parent) {
    double ground = 0;
    for (Id k = firsts[parent]; k < firsts[parent + 1]; ++k) {
      ground += fine.grounds_[members[k]];
      for (const auto* link = fine.linksOf(members[k]); link != fine.linksOf(members[k] + 1);
           ++link) {
        coarse.link(level.parents[link->node], link->conductance / kOverCorrection);
      }
    }
    coarse.finishNode(blockOf(fine.places_[members[firsts[parent]]]), ground / kOverCorrection);
  }
  addGhostsUpTo(ghosts.received(1).end);
  return {std::move(coarse), ghosts};
}

void Multigrid::gather(Level& fine, Level& coarse) {
  const Network& part = coarse.network;
  const Span own = coarse.ghosts.own();
  Ranks& ranks = coarse.ghosts.slabs().ranks();
  const Index start = coarse.ghosts.slabs().starts(own.size())[ranks.rank()];
  std::vector<Id> numbers(part.size());  // in the whole network
  for (Index node = own.first; node < own.end; ++node) {
    numbers[node] = static_cast<Id>(start + node - own.first);
  }
  coarse.ghosts.fill(numbers.data());
  for (Id& parent : fine.parents) {
    parent = parent >= 0 ? numbers[parent] : -1;
  }
  // A node's links, and then one to no node, for its ground.
  struct Entry {
    Network::Link link;
    Place place;
  };
  std::vector<Entry> entries;
  for (auto node = static_cast<Id>(own.first); node < own.end; ++node) {
    for (const auto* link = part.linksOf(node); link != part.linksOf(node + 1); ++link) {
      entries.push_back({{numbers[link->node], link->conductance}, {}});
    }
    entries.push_back({{-1, part.grounds_[node]}, part.places_[node]});
  }
  Network whole;
  for (const std::string& bytes : ranks.gather(
           {reinterpret_cast<const char*>(entries.data()), entries.size() * sizeof(Entry)})) {
    for (std::size_t at = 0; at < bytes.size(); at += sizeof(Entry)) {
      Entry entry{};
      std::memcpy(&entry, &bytes[at], sizeof(Entry));
      if (entry.link.node >= 0) {
        whole.link(entry.link.node, entry.link.conductance);
      } else {
        whole.finishNode(entry.place, entry.link.conductance);
      }
    }
  }
  const Ghosts none(whole.size());
  coarse = {std::move(whole), none};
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
  level.ghosts.fill(x);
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
  if (level.ghosts.any() && !coarse.ghosts.any()) {
    std::vector<double> sums(coarse.b.begin(), coarse.b.end());
    level.ghosts.slabs().ranks().sum(sums.data(), static_cast<Index>(sums.size()));
    std::copy(sums.begin(), sums.end(), coarse.b.begin());
  }
  cycle(depth + 1, coarse.b.data(), coarse.x.data());
  cycle(depth + 1, coarse.b.data(), coarse.x.data());
  forNodesWithParent([&](Id node, Id parent) { x[node] += coarse.x[parent]; });
  level.ghosts.fill(x);
  for (const int parity : {1, 0}) {
    forSlabs(level.slabs, parity, [&](Id first, Id end) {
      for (Id node = end - 1; node >= first; --node) {
        relax(node);
      }
    });
  }
  level.ghosts.fill(x);
}

}  // namespace elbm::linear
