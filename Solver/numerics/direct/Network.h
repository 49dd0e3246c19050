#pragma once

#include <functional>

#include "numerics/direct/Bisection.h"
#include "numerics/direct/Junction.h"

namespace elbm {

/// The symbolic analysis of a linear system x = M x + sources: its sparsity, and its elimination
/// tree. It is made of elements that each own some unknowns. An element's inputs are the unknowns
/// in its rows of M. Junctions join neighbouring regions of elements in pairs, up to the whole.
class Network {
public:
  using Region = Bisection::Region;
  /// Sets the unknowns that an element reads, in rising order.
  using InputsOf = std::function<void(Index, std::vector<Index>&)>;

  /// Takes the first unknown of each element in the bisection's order, and then their count.
  /// Greater numbers are inputs from outside. The outside reads the `outputs`.
  Network(Bisection elements, std::vector<Index> firstUnknown, const InputsOf& inputsOf,
          const std::vector<Index>& outputs);

  const Bisection& elements() const { return elements_; }
  Index size() const { return static_cast<Index>(elements_.order().size()); }
  Index firstUnknown(Index element) const { return firstUnknown_[element]; }

  /// A number for each region: elements and the joints between them take turns.
  static Index numberOf(const Region& region) {
    return region.size() == 1 ? 2 * region.begin : 2 * region.middle - 1;
  }
  /// Regions that are joined in the same way share a junction.
  Index junctionNumber(const Region& region) const { return joints_[numberOf(region)].junction; }
  const Junction& junctionOf(const Region& region) const {
    return junctions_[junctionNumber(region)];
  }
  const Index* unknownsOf(const Region& region) const {
    return unknowns_.data() + joints_[numberOf(region)].firstUnknown;
  }

private:
  class Analysis;
  struct Joint {
    Index junction;
    Index firstUnknown;
  };

  Bisection elements_;
  std::vector<Index> firstUnknown_;
  std::vector<Junction> junctions_;
  std::vector<Joint> joints_;
  std::vector<Index> unknowns_;
};

}  // namespace elbm
