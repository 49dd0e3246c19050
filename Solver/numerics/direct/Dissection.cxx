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

template <class First, class Second>
void doBoth(const Network::Region& region, const First& first, const Second& second) {
  if (region.size() >= kLeastTask) {
    std::array<bool, 2> done{};
    const auto task = [](const auto& work, bool& flag) {
      return [&work, &flag] {
        work();
        flag = true;
      };
    };
    tbb::parallel_invoke(task(first, done[0]), task(second, done[1]));
    // After a throw in another region TBB skips these without a word. That first error is kept.
    if (!done[0] || !done[1]) {
      throw std::runtime_error("The solve was abandoned.");
    }
  } else {
    first();
    second();
  }
}

}  // namespace

/// Sorts the regions into kinds, and works out the weights of one region of each kind.
class Dissection::Factoring {
public:
  Factoring(Dissection& dissection, const Elements& elements, Monitor& monitor)
      : dissection_(dissection),
        network_(dissection.network_),
        elements_(elements),
        monitor_(monitor) {}

  std::vector<double> run() {
    const Index whole = classify(network_.elements().whole());
    dissection_.weights_ = allocatePages(weights_);
    // What several kinds are made of comes first, and is kept. The rest is made where it is used.
    std::vector<std::vector<Kind*>> shared(kinds_[whole].height);
    for (Kind& kind : kinds_) {
      if (kind.uses > 1) {
        shared[kind.height].push_back(&kind);
      }
    }
    for (const std::vector<Kind*>& level : shared) {
      tbb::parallel_for_each(level, [&](Kind* kind) { make(*kind); });
    }
    make(kinds_[whole]);
    return std::move(kinds_[whole].front);
  }

private:
  struct Kind {
    Region example;
    std::array<Index, 2> parts;  // their kinds; of an element, its sort
    Index firstWeight;
    int height = 0;
    Index uses = 0;
    std::vector<double> front{};
  };

  Index classify(const Region& region) {
    std::array<Index, 2> parts{};
    if (region.size() == 1) {
      parts = elements_.sortOf(region.begin);
    } else {
      const std::array<Region, 2> halves = network_.elements().halves(region);
      parts = {classify(halves[0]), classify(halves[1])};
    }
    const Index junction = network_.junctionNumber(region);
    const auto [number, isNew] = catalogue_.add(junction).add(parts).intern();
    if (isNew) {
      Kind& kind = kinds_.emplace_back(Kind{region, parts, weights_});
      weights_ += network_.junction(junction).weights();
      for (int s = 0; s < 2 && region.size() > 1; ++s) {
        ++kinds_[parts[s]].uses;
        kind.height = std::max(kind.height, kinds_[parts[s]].height + 1);
      }
    }
    dissection_.firstWeight_[Network::numberOf(region)] = kinds_[number].firstWeight;
    return number;
  }

  void make(Kind& kind) {
    const Region& region = kind.example;
    const Junction& junction = network_.junction(network_.junctionNumber(region));
    double* weights = dissection_.weights_.get() + kind.firstWeight;
    if (region.size() == 1) {
      kind.front = junction.join({elements_.weightsOf(region.begin).data(), nullptr}, weights);
      return;
    }
    Kind& first = kinds_[kind.parts[0]];
    Kind& second = kinds_[kind.parts[1]];
    const auto makeOwn = [&](Kind& part) {
      if (part.uses == 1) {
        make(part);
      }
    };
    doBoth(
        region, [&] { makeOwn(first); }, [&] { makeOwn(second); });
    if (region.size() >= kLeastTask && std::this_thread::get_id() == caller_) {
      monitor_.checkIn(0);
    }
    kind.front = junction.join({first.front.data(), second.front.data()}, weights);
    for (Kind* part : {&first, &second}) {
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
  std::vector<Kind> kinds_;
  Index weights_ = 0;
};

Dissection::Dissection(const Network& network, const Elements& elements, Monitor& monitor)
    : network_(network), firstWeight_(2 * network.size()) {
  if (network.size() > 0) {
    front_ = Factoring(*this, elements, monitor).run();
  }
}

void Dissection::condense(const Region& region, double* values) const {
  if (region.size() > 1) {
    const std::array<Region, 2> halves = network_.elements().halves(region);
    doBoth(
        region, [&] { condense(halves[0], values); }, [&] { condense(halves[1], values); });
  }
  if (region.size() > 0) {
    network_.junction(network_.junctionNumber(region))
        .condense(network_.unknownsOf(region),
                  weights_.get() + firstWeight_[Network::numberOf(region)], values);
  }
}

void Dissection::expand(const Region& region, double* values) const {
  if (region.size() > 0) {
    network_.junction(network_.junctionNumber(region))
        .expand(network_.unknownsOf(region),
                weights_.get() + firstWeight_[Network::numberOf(region)], values);
  }
  if (region.size() > 1) {
    const std::array<Region, 2> halves = network_.elements().halves(region);
    doBoth(
        region, [&] { expand(halves[0], values); }, [&] { expand(halves[1], values); });
  }
}

}  // namespace elbm
