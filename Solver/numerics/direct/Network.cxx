#include "numerics/direct/Network.h"

#include <algorithm>
#include <deque>
#include <iterator>
#include <numeric>

#include "numerics/Catalogue.h"

namespace elbm {

class Network::Analysis {
public:
  /// A region's unknowns as the rest sees them, in rising order.
  struct Interface {
    std::vector<Index> outputs;
    std::vector<Index> inputs;
  };

  Analysis(Network& network, const InputsOf& inputsOf, const std::vector<Index>& outputs)
      : network_(network),
        inputsOf_(inputsOf),
        readers_(network.firstUnknown_.back(), {network.size(), -1}) {
    std::vector<Index> inputs;
    for (Index element = 0; element < network.size(); ++element) {
      inputsOf(element, inputs);
      for (const Index unknown : inputs) {
        if (unknown < static_cast<Index>(readers_.size())) {
          readers_[unknown] = {std::min(readers_[unknown][0], element), element};
        }
      }
    }
    for (const Index unknown : outputs) {
      readers_[unknown][0] = -1;
    }
  }

  /// Works out the region's junctions, and sets its interface.
  void analyse(const Region& region, Interface& interface, std::size_t depth = 0) {
    if (depth == parts_.size()) {
      parts_.emplace_back();
    }
    std::array<Interface, 2>& parts = parts_[depth];
    const Index begin = network_.firstUnknown(region.begin);
    const Index end = network_.firstUnknown(region.end);
    std::array<std::array<Index, 2>, 2> sources = {{{begin, end}, {begin, end}}};
    if (region.size() == 1) {
      parts[0].outputs.resize(end - begin);
      std::iota(parts[0].outputs.begin(), parts[0].outputs.end(), begin);
      inputsOf_(region.begin, parts[0].inputs);
      parts[1].inputs.assign(find(parts[0].inputs, begin), find(parts[0].inputs, end));
      parts[1].outputs = parts[1].inputs;
    } else {
      const std::array<Region, 2> halves = network_.elements_.halves(region);
      analyse(halves[0], parts[0], depth + 1);
      analyse(halves[1], parts[1], depth + 1);
      sources[0][0] = sources[1][1] = network_.firstUnknown(region.middle);
    }
    join(region, parts, sources, interface);
  }

private:
  using List = std::vector<Index>;

  static List::const_iterator find(const List& list, Index unknown) {
    return std::lower_bound(list.begin(), list.end(), unknown);
  }

  /// Each part takes the unknowns in its range of `sources` from the other.
  void join(const Region& region, const std::array<Interface, 2>& parts,
            const std::array<std::array<Index, 2>, 2>& sources, Interface& interface) {
    const auto isOuter = [&](Index unknown) {
      return readers_[unknown][0] < region.begin || readers_[unknown][1] >= region.end;
    };
    Junction& junction = junction_;
    junction.closes = region.size() == 1;
    for (int s = 0; s < 2; ++s) {
      const List& inputs = parts[s].inputs;
      const auto first = find(inputs, sources[s][0]);
      const auto last = find(inputs, sources[s][1]);
      inner_[1 - s].assign(first, last);
      inputs_[s].assign(inputs.begin(), first);
      inputs_[s].insert(inputs_[s].end(), last, inputs.end());
      outer_[s].clear();
      if (s == 0 || !junction.closes) {
        std::copy_if(parts[s].outputs.begin(), parts[s].outputs.end(),
                     std::back_inserter(outer_[s]), isOuter);
      }
      junction.sides[s].firstInner = first - inputs.begin();
    }
    interface.outputs = outer_[0];
    interface.outputs.insert(interface.outputs.end(), outer_[1].begin(), outer_[1].end());
    interface.inputs.clear();
    std::set_union(inputs_[0].begin(), inputs_[0].end(), inputs_[1].begin(), inputs_[1].end(),
                   std::back_inserter(interface.inputs));
    junction.width = static_cast<Index>(interface.inputs.size());

    List& unknowns = network_.unknowns_;
    const auto firstUnknown = static_cast<Index>(unknowns.size());
    junction.positions.clear();
    const auto list = [&](const List& some, const List& among) {
      Index position = 0;
      for (const Index unknown : some) {
        while (among[position] != unknown) {
          ++position;
        }
        junction.positions.push_back(position);
      }
      unknowns.insert(unknowns.end(), some.begin(), some.end());
      return static_cast<Index>(some.size());
    };
    for (int s = 0; s < 2; ++s) {
      junction.sides[s].inner = list(inner_[s], parts[s].outputs);
      junction.sides[s].outputs = static_cast<Index>(parts[s].outputs.size());
    }
    std::for_each(unknowns.begin() + firstUnknown, unknowns.end(),
                  [&](Index& unknown) { unknown = isOuter(unknown) ? ~unknown : unknown; });
    for (int s = 0; s < 2; ++s) {
      junction.sides[s].outer = list(outer_[s], parts[s].outputs);
    }
    for (int s = 0; s < 2; ++s) {
      junction.sides[s].inputs = list(inputs_[s], interface.inputs);
    }

    catalogue_.add(junction.sides).add(junction.closes);
    const auto [number, isNew] =
        catalogue_.add(junction.positions.data(), junction.positions.size()).intern();
    if (isNew) {
      network_.junctions_.push_back(junction);
    }
    network_.joints_[numberOf(region)] = {number, firstUnknown};
  }

  Network& network_;
  const InputsOf& inputsOf_;
  std::vector<std::array<Index, 2>> readers_;  // the first and the last element, of each unknown
  Catalogue catalogue_;
  // Work space, kept for its capacity.
  std::deque<std::array<Interface, 2>> parts_;
  std::array<List, 2> inner_, outer_, inputs_;
  Junction junction_{};
};

Network::Network(Bisection elements, std::vector<Index> firstUnknown, const InputsOf& inputsOf,
                 const std::vector<Index>& outputs)
    : elements_(std::move(elements)), firstUnknown_(std::move(firstUnknown)), joints_(2 * size()) {
  ELBM_ASSERT(static_cast<Index>(firstUnknown_.size()) == size() + 1);
  if (size() > 0) {
    unknowns_.reserve(12 * firstUnknown_.back());  // each is listed by several junctions
    Analysis::Interface whole;
    Analysis(*this, inputsOf, outputs).analyse(elements_.whole(), whole);
  }
}

}  // namespace elbm
