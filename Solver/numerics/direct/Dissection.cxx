#include "numerics/direct/Dissection.h"

#include <tbb/parallel_for_each.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <stdexcept>
#include <thread>

#include "numerics/Catalogue.h"

namespace elbm {
namespace {

/// Smaller regions are not worth a task, or a word to the monitor.
constexpr Index kLeastTask = 500;

/// Calls work(0) and work(1), for the two halves of a region.
template <class Work>
void forBothHalves(const Network::Region& region, const Work& work) {
  std::array<bool, 2> done{};
  const auto half = [&](int s) {
    work(s);
    done[s] = true;
  };
  if (region.size() >= kLeastTask) {
    tbb::parallel_invoke([&] { half(0); }, [&] { half(1); });
  } else if (region.size() > 1) {
    half(0);
    half(1);
  }
  // After a throw in another region TBB skips tasks without a word. That first error is kept.
  if (region.size() > 1 && !(done[0] && done[1])) {
    throw std::runtime_error("The solve was abandoned.");
  }
}

}  // namespace

/// Sorts the regions into classes that are alike, and works out the factors of one region of each.
class Dissection::Factoring {
public:
  Factoring(Dissection& dissection, const Elements& elements, Monitor& monitor)
      : dissection_(dissection),
        network_(dissection.network_),
        elements_(elements),
        monitor_(monitor) {}

  std::vector<double> run() {
    const Index whole = classify(network_.elements().whole());
    dissection_.factors_ = allocatePages(factors_);
    // What several classes are made of comes first, and is kept. The rest is made where it is used.
    std::vector<std::vector<RegionClass*>> shared(classes_[whole].height);
    for (RegionClass& alike : classes_) {
      if (alike.uses > 1) {
        shared[alike.height].push_back(&alike);
      }
    }
    for (const std::vector<RegionClass*>& level : shared) {
      tbb::parallel_for_each(level, [&](RegionClass* alike) { factor(*alike); });
    }
    factor(classes_[whole]);
    return std::move(classes_[whole].front);
  }

private:
  struct RegionClass {
    Region example;
    std::array<Index, 2> parts;  // their classes; of an element, what classOf gives
    Index firstFactor;
    int height = 0;
    Index uses = 0;
    std::vector<double> front{};
  };

  Index classify(const Region& region) {
    std::array<Index, 2> parts{};
    if (region.size() == 1) {
      parts = elements_.classOf(region.begin);
    } else {
      const std::array<Region, 2> halves = network_.elements().halves(region);
      parts = {classify(halves[0]), classify(halves[1])};
    }
    const Index junction = network_.junctionNumber(region);
    const auto [number, isNew] = catalogue_.add(junction).add(parts).intern();
    if (isNew) {
      RegionClass& alike = classes_.emplace_back(RegionClass{region, parts, factors_});
      factors_ += network_.junctionOf(region).factors();
      for (int s = 0; s < 2 && region.size() > 1; ++s) {
        ++classes_[parts[s]].uses;
        alike.height = std::max(alike.height, classes_[parts[s]].height + 1);
      }
    }
    dissection_.firstFactor_[Network::numberOf(region)] = classes_[number].firstFactor;
    return number;
  }

  void factor(RegionClass& alike) {
    const Region& region = alike.example;
    const Junction& junction = network_.junctionOf(region);
    double* factors = dissection_.factorsOf(region);
    if (region.size() == 1) {
      alike.front = junction.join({elements_.rowsOf(region.begin).data(), nullptr}, factors);
      return;
    }
    RegionClass& first = classes_[alike.parts[0]];
    RegionClass& second = classes_[alike.parts[1]];
    forBothHalves(region, [&](int s) {
      if (RegionClass& part = s == 0 ? first : second; part.uses == 1) {
        factor(part);
      }
    });
    if (region.size() >= kLeastTask && std::this_thread::get_id() == caller_) {
      monitor_.checkIn(0);
    }
    alike.front = junction.join({first.front.data(), second.front.data()}, factors);
    for (RegionClass* part : {&first, &second}) {
      if (part->uses == 1) {
        part->front = std::vector<double>();
      }
    }
  }

  Dissection& dissection_;
  const Network& network_;
  const Elements& elements_;
  Monitor& monitor_;
  std::thread::id caller_ = std::this_thread::get_id();
  Catalogue catalogue_;
  std::vector<RegionClass> classes_;
  Index factors_ = 0;
};

Dissection::Dissection(const Network& network, const Elements& elements, Monitor& monitor)
    : network_(network), firstFactor_(2 * network.size()) {
  if (network.size() > 0) {
    front_ = Factoring(*this, elements, monitor).run();
  }
}

void Dissection::condense(const Region& region, double* values) const {
  forBothHalves(region, [&](int s) { condense(network_.elements().halves(region)[s], values); });
  if (region.size() > 0) {
    network_.junctionOf(region).condense(network_.unknownsOf(region), factorsOf(region), values);
  }
}

void Dissection::expand(const Region& region, double* values) const {
  if (region.size() > 0) {
    network_.junctionOf(region).expand(network_.unknownsOf(region), factorsOf(region), values);
  }
  forBothHalves(region, [&](int s) { expand(network_.elements().halves(region)[s], values); });
}

}  // namespace elbm
