#pragma once

#include <string>
#include <unordered_map>

#include "problem/Grid.h"

namespace elbm {

/// Interns keys, so that equal objects can be stored once. A key is built by calls of add and ended
/// by intern. Equal keys get the same number, counted from 0 in the order of first appearance.
class Catalogue {
public:
  /// Appends values to the key. Keys are compared by their bytes, so Value must have no padding.
  template <class Value>
  Catalogue& add(const Value* values, std::size_t count) {
    key_.append(reinterpret_cast<const char*>(values), count * sizeof(Value));
    return *this;
  }
  template <class Value>
  Catalogue& add(const Value& value) {
    return add(&value, 1);
  }

  /// The key's number, and whether it is new. The next add begins another key.
  std::pair<Index, bool> intern() {
    const auto [entry, isNew] = numbers_.try_emplace(key_, numbers_.size());
    key_.clear();
    return {entry->second, isNew};
  }

private:
  std::string key_;
  std::unordered_map<std::string, Index> numbers_;
};

}  // namespace elbm
