#pragma once

#include <string>
#include <unordered_map>

#include "problem/Grid.h"

namespace elbm {

/// Numbers things by their bytes, in the order in which they are first seen.
class Catalogue {
public:
  /// Adds values without padding to the description of the next thing.
  template <class Value>
  Catalogue& add(const Value* values, std::size_t count) {
    key_.append(reinterpret_cast<const char*>(values), count * sizeof(Value));
    return *this;
  }
  template <class Value>
  Catalogue& add(const Value& value) {
    return add(&value, 1);
  }

  /// The number of the thing described, and whether it is new.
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
