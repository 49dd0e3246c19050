#include "numerics/direct/SplitDissection.h"

#include <algorithm>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

namespace elbm {
namespace {

template <class Value>
std::vector<std::vector<Value>> gatherAll(const std::vector<Value>& own, Ranks& ranks) {
  std::vector<std::vector<Value>> all;
  for (std::string& bytes :
       ranks.gather({reinterpret_cast<const char*>(own.data()), own.size() * sizeof(Value)})) {
    all.emplace_back(bytes.size() / sizeof(Value));
    std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(all.back().data()));
    bytes = std::string();
  }
  return all;
}

}  // namespace

Borders::Borders(const std::vector<Index>& names, Index unknowns, Ranks& ranks)
    : inputs_(gatherAll(std::vector<Index>(names.begin() + unknowns, names.end()), ranks)) {
  std::unordered_set<Index> wanted;
  for (const std::vector<Index>& inputs : inputs_) {
    wanted.insert(inputs.begin(), inputs.end());
  }
  std::vector<Index> offered;
  for (Index unknown = 0; !wanted.empty() && unknown < unknowns; ++unknown) {
    if (wanted.count(names[unknown]) != 0) {
      outputs_.push_back(unknown);
      offered.push_back(names[unknown]);
    }
  }

  std::unordered_map<Index, Index> numbers;
  std::vector<Index> firstUnknown = {0};
  for (const std::vector<Index>& outputs : gatherAll(offered, ranks)) {
    for (const Index name : outputs) {
      numbers.emplace(name, numbers.size());
    }
    firstUnknown.push_back(static_cast<Index>(numbers.size()));
  }
  for (std::vector<Index>& inputs : inputs_) {
    for (Index& input : inputs) {
      input = numbers.at(input);
    }
  }
  const auto sortedInputs = [&](Index rank, std::vector<Index>& inputs) {
    inputs = inputs_[rank];
    std::sort(inputs.begin(), inputs.end());
  };
  std::vector<Cell> places(ranks.count());
  for (int rank = 0; rank < ranks.count(); ++rank) {
    places[rank] = {rank, 0, 0};  // the ranks lie in a row
  }
  network_.emplace(Bisection(places), firstUnknown, sortedInputs, std::vector<Index>());
}

SplitDissection::SplitDissection(const Network& network, const Borders& borders,
                                 const Dissection::Elements& elements, Ranks& ranks,
                                 Monitor& monitor)
    : network_(network), borders_(borders), ranks_(ranks), own_(network, elements, monitor) {
  ELBM_ASSERT(borders.network().size() == ranks.count());
  std::vector<std::vector<double>> fronts = gatherAll(own_.takeFront(), ranks);
  const auto classOf = [](Index rank) { return std::array<Index, 2>{rank, 0}; };
  const auto rowsOf = [&](Index rank) {
    const std::vector<double> front = std::move(fronts[rank]);
    const std::vector<Index>& inputs = borders.inputsOf(rank);
    std::vector<Index> order(inputs.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](Index a, Index b) { return inputs[a] < inputs[b]; });
    const Index rows =
        borders.network().firstUnknown(rank + 1) - borders.network().firstUnknown(rank);
    std::vector<double> sorted;
    sorted.reserve(front.size());
    for (const Index j : order) {
      sorted.insert(sorted.end(), front.begin() + j * rows, front.begin() + (j + 1) * rows);
    }
    return sorted;
  };
  shared_.emplace(borders.network(), Dissection::Elements{classOf, rowsOf}, monitor);
}

void SplitDissection::solve(double* values) const {
  own_.condense(values);
  const std::vector<Index>& outputs = borders_.outputs();
  const Index size = borders_.network().firstUnknown(ranks_.count());
  std::vector<double> shared(size);
  const auto own = shared.begin() + borders_.network().firstUnknown(ranks_.rank());
  std::transform(outputs.begin(), outputs.end(), own, [&](Index k) { return values[k]; });
  ranks_.sum(shared.data(), size);
  shared_->condense(shared.data());
  shared_->expand(shared.data());
  for (Index k = 0; k < static_cast<Index>(outputs.size()); ++k) {
    values[outputs[k]] = own[k];
  }
  const std::vector<Index>& inputs = borders_.inputsOf(ranks_.rank());
  std::transform(inputs.begin(), inputs.end(), values + network_.firstUnknown(network_.size()),
                 [&](Index k) { return shared[k]; });
  own_.expand(values);
}

}  // namespace elbm
