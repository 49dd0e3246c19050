#pragma once

#include <algorithm>

#include "problem/Grid.h"

namespace elbm::lattice {

/// Consecutive numbers that are stored in either precision, and read and written as doubles.
class SlotArray {
public:
  class Reference;

  SlotArray() = default;
  explicit SlotArray(double* first) : doubles_(first) {}
  explicit SlotArray(float* first) : floats_(first) {}

  inline Reference operator[](Index x) const;
  SlotArray operator+(Index x) const {
    return floats_ != nullptr ? SlotArray(floats_ + x) : SlotArray(doubles_ + x);
  }

  /// Calls work(pointer to the first number), and returns what that does.
  template <class Work>
  auto visit(const Work& work) const {
    return floats_ != nullptr ? work(floats_) : work(doubles_);
  }
  void read(Index count, double* to) const {
    visit([&](const auto* first) { std::copy_n(first, count, to); });
  }
  void write(Index count, const double* from) const {
    visit([&](auto* first) { std::copy_n(from, count, first); });
  }

private:
  double* doubles_ = nullptr;
  float* floats_ = nullptr;
};

class SlotArray::Reference {
public:
  Reference(const SlotArray& array, Index x) : array_(array), x_(x) {}
  Reference(const Reference&) = delete;
  Reference& operator=(const Reference&) = delete;

  operator double() const {
    return array_.visit([&](const auto* first) -> double { return first[x_]; });
  }
  Reference& operator=(double value) {
    array_.visit([&](auto* first) { first[x_] = value; });
    return *this;
  }
  Reference& operator+=(double value) { return *this = *this + value; }

private:
  SlotArray array_;
  Index x_;
};

SlotArray::Reference SlotArray::operator[](Index x) const { return {*this, x}; }

}  // namespace elbm::lattice
