#include "numerics/Dissection.h"

#include <tbb/parallel_invoke.h>

#include <thread>

namespace elbm {
namespace {

using Region = Bisection::Region;

/// Smaller regions are not worth a task, or a word to the monitor.
constexpr Index kLeastTask = 500;

/// Elements and the joints between them take turns.
Index junctionOf(const Region& region) {
  return region.size() == 1 ? 2 * region.begin : 2 * region.middle - 1;
}

template <class Visit>
void visitHalves(const Bisection& elements, const Region& region, const Visit& visit) {
  if (region.size() == 1) {
    return;
  }
  const std::array<Region, 2> halves = elements.halves(region);
  if (region.size() >= kLeastTask) {
    tbb::parallel_invoke([&] { visit(halves[0], 0); }, [&] { visit(halves[1], 1); });
  } else {
    visit(halves[0], 0);
    visit(halves[1], 1);
  }
}

}  // namespace

Dissection::Dissection(const Network& network, const std::function<Front(Index)>& element,
                       Monitor& monitor)
    : network_(network), junctions_(2 * network.elements.order().size()) {
  const auto checkIn = [&, caller = std::this_thread::get_id()] {
    if (std::this_thread::get_id() == caller) {
      monitor.checkIn(0);
    }
  };
  if (!junctions_.empty()) {
    front_ = factor(network.elements.whole(), element, checkIn);
  }
}

Front Dissection::factor(const Region& region, const std::function<Front(Index)>& element,
                         const std::function<void()>& checkIn) {
  const std::vector<Index>& first = network_.firstUnknown;
  const Scope scope{first[region.begin], first[region.end], network_.readers};
  Junction& junction = junctions_[junctionOf(region)];
  if (region.size() == 1) {
    return junction.close(element(region.begin), scope);
  }
  std::array<Front, 2> fronts;
  visitHalves(network_.elements, region,
              [&](const Region& half, int k) { fronts[k] = factor(half, element, checkIn); });
  if (region.size() >= kLeastTask) {
    checkIn();
  }
  return junction.join(std::move(fronts[0]), std::move(fronts[1]), scope, first[region.middle]);
}

void Dissection::condense(const Region& region, double* values) const {
  if (region.size() > 0) {
    visitHalves(network_.elements, region,
                [&](const Region& half, int) { condense(half, values); });
    junctions_[junctionOf(region)].condense(values);
  }
}

void Dissection::expand(const Region& region, double* values) const {
  if (region.size() > 0) {
    junctions_[junctionOf(region)].expand(values);
    visitHalves(network_.elements, region, [&](const Region& half, int) { expand(half, values); });
  }
}

}  // namespace elbm
