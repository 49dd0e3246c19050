#pragma once

#include <malloc.h>

#include <algorithm>

#include "problem/Monitor.h"

#ifdef __SANITIZE_ADDRESS__  // which has a heap of its own
extern "C" std::size_t __sanitizer_get_current_allocated_bytes();
#endif

namespace elbm::test {

/// The most that the heap has grown since this was made, seen at each report of progress.
class HeapProbe : public Monitor {
public:
  void progress(double /*fraction*/) override { most_ = std::max(most_, heapBytes() - before_); }
  double most() const { return most_; }

private:
  static double heapBytes() {
#ifdef __SANITIZE_ADDRESS__
    return static_cast<double>(__sanitizer_get_current_allocated_bytes());
#else
    const auto heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd);
#endif
  }

  double before_ = heapBytes();
  double most_ = 0;
};

}  // namespace elbm::test
