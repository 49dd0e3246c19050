#pragma once

#include <vector>

#include "problem/Grid.h"

namespace elbm {

/// Distinct places, put in an order in which halving a range again and again gives compact regions
/// with short cuts between them.
class Bisection {
public:
  /// The places at [begin, end) of the order.
  struct Region {
    Index begin;
    Index middle;  // where its second half begins; of a single place, begin
    Index end;
    Index size() const { return end - begin; }
  };

  explicit Bisection(const std::vector<Cell>& places);

  /// The places' numbers.
  const std::vector<Index>& order() const { return order_; }
  Region whole() const { return {0, root_, static_cast<Index>(order_.size())}; }
  std::array<Region, 2> halves(const Region& region) const {
    const auto [first, second] = middles_[region.middle];
    return {{{region.begin, first, region.middle}, {region.middle, second, region.end}}};
  }

private:
  Index split(const std::vector<Cell>& places, Index begin, Index end);

  std::vector<Index> order_;
  std::vector<std::array<Index, 2>> middles_;  // those of its halves, by a region's middle
  Index root_ = 0;
};

}  // namespace elbm
