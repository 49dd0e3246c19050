#include "numerics/SplitDissection.h"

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
    bytes = {};
  }
  return all;
}

/// Ranks lie in a row.
std::vector<Cell> placesOf(const Ranks& ranks) {
  std::vector<Cell> places(ranks.count());
  for (int rank = 0; rank < ranks.count(); ++rank) {
    places[rank] = {rank, 0, 0};
  }
  return places;
}

}  // namespace

Borders::Borders(Network& network, const std::vector<Index>& names, Ranks& ranks)
    : network_{Bisection(placesOf(ranks)), {0}, {}} {
  const Index unknowns = network.firstUnknown.back();
  inputs_ = gatherAll(std::vector<Index>(names.begin() + unknowns, names.end()), ranks);
  std::unordered_set<Index> wanted;
  for (const std::vector<Index>& inputs : inputs_) {
    wanted.insert(inputs.begin(), inputs.end());
  }
  std::vector<Index> offered;
  for (Index unknown = 0; !wanted.empty() && unknown < unknowns; ++unknown) {
    if (wanted.count(names[unknown]) != 0) {
      network.addReader(unknown, -1);
      outputs_.push_back(unknown);
      offered.push_back(names[unknown]);
    }
  }

  std::unordered_map<Index, Index> numbers;
  for (const std::vector<Index>& outputs : gatherAll(offered, ranks)) {
    for (const Index name : outputs) {
      numbers.emplace(name, numbers.size());
    }
    network_.firstUnknown.push_back(static_cast<Index>(numbers.size()));
  }
  network_.clearReaders();
  for (int rank = 0; rank < ranks.count(); ++rank) {
    // A rank with no outputs has no unknown to be known by, so its inputs are kept to the last.
    const Index first = network_.firstUnknown[rank];
    const Index reader = first < network_.firstUnknown[rank + 1] ? first : -1;
    for (Index& input : inputs_[rank]) {
      input = numbers.at(input);
      network_.addReader(input, reader);
    }
  }
}

SplitDissection::SplitDissection(const Network& network, const Borders& borders,
                                 const std::function<Front(Index)>& element, Ranks& ranks,
                                 Monitor& monitor)
    : network_(network), borders_(borders), ranks_(ranks), own_(network, element, monitor) {
  std::vector<std::vector<double>> weights = gatherAll(own_.front().weights, ranks);
  own_.front() = {};
  const auto frontOf = [&](Index rank) {
    const std::vector<Index>& first = borders.network().firstUnknown;
    const std::vector<Index>& inputs = borders.inputsOf(static_cast<int>(rank));
    Front front{std::vector<Index>(first[rank + 1] - first[rank]), inputs,
                std::vector<double>(weights[rank].size())};
    std::iota(front.outputs.begin(), front.outputs.end(), first[rank]);
    std::sort(front.inputs.begin(), front.inputs.end());
    const Dense matrix = front.matrix();
    for (Index j = 0; j < matrix.columns; ++j) {
      const auto place = std::lower_bound(front.inputs.begin(), front.inputs.end(), inputs[j]);
      std::copy_n(weights[rank].begin() + j * matrix.rows, matrix.rows,
                  matrix.column(place - front.inputs.begin()));
    }
    weights[rank] = {};
    return front;
  };
  shared_.emplace(borders.network(), frontOf, monitor);
}

void SplitDissection::solve(double* values) const {
  own_.condense(values);
  const std::vector<Index>& first = borders_.network().firstUnknown;
  const std::vector<Index>& outputs = borders_.outputs();
  std::vector<double> shared(first.back());
  const auto own = shared.begin() + first[ranks_.rank()];
  std::transform(outputs.begin(), outputs.end(), own, [&](Index k) { return values[k]; });
  ranks_.sum(shared.data(), first.back());
  shared_->condense(shared.data());
  shared_->expand(shared.data());
  for (Index k = 0; k < static_cast<Index>(outputs.size()); ++k) {
    values[outputs[k]] = own[k];
  }
  const std::vector<Index>& inputs = borders_.inputsOf(ranks_.rank());
  std::transform(inputs.begin(), inputs.end(), values + network_.firstUnknown.back(),
                 [&](Index k) { return shared[k]; });
  own_.expand(values);
}

}  // namespace elbm
