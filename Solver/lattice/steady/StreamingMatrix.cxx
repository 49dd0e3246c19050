#include "lattice/steady/StreamingMatrix.h"

#include <algorithm>
#include <unordered_map>

#include "geometry/Pooling.h"
#include "numerics/Catalogue.h"

namespace elbm::lattice {
namespace {

using Sum = std::vector<StreamingMatrix::Term>;

/// A node has a name for each population and each face.
constexpr Index kNamesPerNode = stencil::kMostDirections + 6;

void checkIn(Monitor& monitor, Index element) {
  constexpr Index kElementsPerCheck = 8192;  // often enough to cancel, and too seldom to cost time
  if (element % kElementsPerCheck == 0) {
    monitor.checkIn(0);
  }
}

/// Runs the boundary programs of a lattice on symbols. A symbol is the address, after an even
/// number of steps, of a population that has just streamed or of a facet's density.
class Symbols {
public:
  explicit Symbols(const Lattice& lattice) : layout_(lattice.layout()) {
    const Boundary& boundary = lattice.boundary();
    for (const BoundarySums& sums : boundary.facetSums) {
      run(sums);
    }
    densities_.swap(assigned_);  // so that what follows sees them as symbols
    const auto& [rowStarts, columns, values] = boundary.pooling;
    const auto facets = static_cast<Index>(boundary.facets.size());
    const Pooling once = Eigen::Map<const Pooling>(facets, facets, rowStarts.back(),
                                                   rowStarts.data(), columns.data(), values.data());
    Pooling pooling = once;
    for (int pass = 1; facets > 0 && pass < lattice.box().obstacles->poolingPasses; ++pass) {
      pooling = pooling * once;
    }
    for (Index k = 0; k < pooling.rows(); ++k) {
      Sum& pooled = assigned_[boundary.facetAddresses[k]];
      for (Pooling::InnerIterator entry(pooling, k); entry; ++entry) {
        pooled.push_back({boundary.facetAddresses[entry.col()], entry.value()});
      }
    }
    for (const RunGroup& group : boundary.groups) {
      run(group.sums);
    }
  }

  Index of(const Slot& slot) const { return layout_.address(slot, 0); }
  const Sum& density(const Facet& facet) const { return densities_.at(of(slotOf(facet))); }

  /// Adds factor times what the address now holds.
  void add(Sum& sum, Index address, double factor) const {
    const auto addTerm = [&](Index symbol, double weight) {
      const auto same = std::find_if(sum.begin(), sum.end(),
                                     [&](const auto& term) { return term.unknown == symbol; });
      (same == sum.end() ? sum.emplace_back(StreamingMatrix::Term{symbol, 0}) : *same).weight +=
          weight;
    };
    const auto found = assigned_.find(address);
    if (found == assigned_.end()) {
      addTerm(address, factor);
      return;
    }
    for (const StreamingMatrix::Term& term : found->second) {
      addTerm(term.unknown, factor * term.weight);
    }
  }

private:
  void run(const BoundarySums& sums) {
    constexpr std::size_t kWidth = SumTable::kWidth;
    const SumTable& table = sums.table;
    std::size_t first = 0;
    for (const int terms : table.terms) {
      const std::size_t end = first + (terms + 1) * kWidth;
      for (std::size_t lane = first; lane < first + kWidth; ++lane) {
        Sum sum;
        for (std::size_t k = lane + kWidth; k < end; k += kWidth) {
          if (table.numbers[k] != 0) {
            add(sum, table.addresses[0][k], table.numbers[k]);
          }
        }
        assigned_[table.addresses[0][lane]] = std::move(sum);
      }
      first = end;
    }
    for (const Call& call : sums.calls) {
      run(call);
    }
  }

  void run(const Call& call) {
    const RowProgram& program = (*call.programs)[0];
    const RowProgram::Term* terms = program.terms.data();
    for (const RowProgram::Sum& assignment : program.sums) {
      for (Index x = call.origin; x < call.origin + assignment.count * call.nodes; ++x) {
        Sum sum;
        for (std::size_t k = 0; k < assignment.terms; ++k) {
          add(sum, x + terms[k].source, terms[k].weight);
        }
        assigned_[x + assignment.target] = std::move(sum);
      }
      terms += assignment.terms;
    }
  }

  const SlotLayout& layout_;
  std::unordered_map<Index, Sum> densities_;
  std::unordered_map<Index, Sum> assigned_;
};

/// For every symbol, the name by which all ranks know it; -1 where no node sends anything.
std::vector<Index> namesOf(const SplitLattice& lattice, const Symbols& symbols) {
  const Lattice& local = *lattice.local();
  const Box& box = lattice.box();
  const Grid grid{3, {box.nodes[0] + 2, box.nodes[1], box.nodes[2]}};  // facets lie beyond the ends
  const auto nameOf = [&](const Cell& node, int part) {
    return (grid.index(lattice.subdomain().global(node)) + 1) * kNamesPerNode + part;
  };
  std::vector<Index> names(local.layout().storage(), -1);
  for (const GasRun& run : local.boundary().gasRuns) {
    for (int i = 0; i < lattice.directions(); ++i) {
      const Index first = symbols.of({moved(run.start, box.dimension, i, 1), i});
      Cell node = run.start;
      for (Index x = 0; x < run.length; ++x, ++node[local.layout().rowAxis()]) {
        names[first + x] = nameOf(node, i);
      }
    }
  }
  for (const Facet& facet : local.boundary().facets) {
    const int face = 2 * facet.axis + (facet.side + 1) / 2;
    names[symbols.of(slotOf(facet))] = nameOf(facet.cell, stencil::kMostDirections + face);
  }
  return names;
}

/// The range of a node's facets.
auto facetsAt(const std::vector<Facet>& facets, const Cell& node) {
  const auto find = [&](int axis) {
    return std::lower_bound(facets.begin(), facets.end(), Facet{node, axis, -1});
  };
  return std::pair(find(0), find(3));
}

}  // namespace

StreamingMatrix::StreamingMatrix(SplitLattice& lattice, Monitor& monitor) {
  std::vector<Cell> nodes;
  lattice.forEachNode([&](const Row& row, Index x) { nodes.push_back(row.node(x)); });
  Bisection elements(nodes);
  const std::vector<Index> names =
      nodes.empty() ? std::vector<Index>() : readRows(lattice, nodes, elements, monitor);
  size_ = static_cast<Index>(names.size());
  borders_.emplace(names, firstUnknown_.back(), lattice.ranks());
  network_.emplace(
      std::move(elements), firstUnknown_,
      [&](Index element, std::vector<Index>& inputs) {
        checkIn(monitor, element);
        findInputs(element, inputs);
      },
      borders_->outputs());
  classifyElements(monitor);
}

std::vector<Index> StreamingMatrix::readRows(SplitLattice& lattice, const std::vector<Cell>& nodes,
                                             const Bisection& elements, Monitor& monitor) {
  std::vector<Index> names;
  const Lattice& local = *lattice.local();
  const Box& box = local.box();
  const Symbols symbols(local);
  const std::vector<Index> symbolNames = namesOf(lattice, symbols);
  std::vector<Index> unknowns(symbolNames.size(), -1);
  Sum sum;
  const auto addUnknown = [&](Index symbol, const Sum& row) {
    unknowns[symbol] = static_cast<Index>(names.size());
    names.push_back(symbolNames[symbol]);
    std::copy_if(row.begin(), row.end(), std::back_inserter(terms_),
                 [&](const Term& term) { return symbolNames[term.unknown] >= 0; });
    firstTerm_.push_back(static_cast<Index>(terms_.size()));
  };
  for (const Index number : elements.order()) {
    checkIn(monitor, number);
    const Cell node = lattice.subdomain().local(nodes[number]);
    for (int i = 0; i < lattice.directions(); ++i) {
      sum.clear();
      symbols.add(sum, symbols.of({node, i}), 1);
      addUnknown(symbols.of({moved(node, box.dimension, i, 1), i}), sum);
    }
    // The facets just beyond an open end belong to the node at that end.
    const Index last = node[0] + (node[0] == box.nodes[0] - 1 ? 1 : 0);
    for (Index x = node[0] == 0 ? -1 : node[0]; x <= last; ++x) {
      const auto [first, end] = facetsAt(local.boundary().facets, {x, node[1], node[2]});
      for (auto facet = first; facet != end; ++facet) {
        addUnknown(symbols.of(slotOf(*facet)), symbols.density(*facet));
      }
    }
    firstUnknown_.push_back(static_cast<Index>(names.size()));
  }
  for (Term& term : terms_) {
    if (unknowns[term.unknown] < 0) {  // another rank's
      unknowns[term.unknown] = static_cast<Index>(names.size());
      names.push_back(symbolNames[term.unknown]);
    }
    term.unknown = unknowns[term.unknown];
  }
  return names;
}

void StreamingMatrix::findInputs(Index element, std::vector<Index>& inputs) const {
  inputs.clear();
  std::for_each(begin(firstUnknown_[element]), begin(firstUnknown_[element + 1]),
                [&](const Term& term) { inputs.push_back(term.unknown); });
  std::sort(inputs.begin(), inputs.end());
  inputs.erase(std::unique(inputs.begin(), inputs.end()), inputs.end());
}

void StreamingMatrix::classifyElements(Monitor& monitor) {
  Catalogue catalogue;
  std::vector<Index> inputs;
  for (Index element = 0; element < network_->size(); ++element) {
    checkIn(monitor, element);
    findInputs(element, inputs);
    for (Index row = firstUnknown_[element]; row < firstUnknown_[element + 1]; ++row) {
      catalogue.add(end(row) - begin(row));
      std::for_each(begin(row), end(row), [&](const Term& term) {
        catalogue.add(std::lower_bound(inputs.begin(), inputs.end(), term.unknown) - inputs.begin())
            .add(term.weight);
      });
    }
    classes_.push_back(catalogue.intern().first);
  }
}

}  // namespace elbm::lattice
