#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <memory>
#include <new>

#include "problem/Grid.h"

namespace elbm {

using Pages = std::unique_ptr<double, decltype(&std::free)>;

/// Uninitialised doubles, on huge pages where they fill many, else aligned to a cache line.
inline Pages allocatePages(Index count) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  const std::size_t bytes = count * sizeof(double);
  const bool huge = bytes >= 16 * kHugePage;  // so a part-filled last page adds 1/16 at most
  void* memory = nullptr;
  if (posix_memalign(&memory, huge ? kHugePage : 64, bytes) != 0) {
    throw std::bad_alloc();
  }
#ifdef MADV_HUGEPAGE
  if (huge) {
    madvise(memory, bytes, MADV_HUGEPAGE);
  }
#endif
  return {static_cast<double*>(memory), &std::free};
}

/// Zeros, of which a page takes no memory until it is written. They may start anywhere in a cache
/// line.
inline Pages allocateSparsePages(Index count) {
  const std::size_t bytes = count * sizeof(double);
  Pages pages(static_cast<double*>(std::calloc(count, sizeof(double))), &std::free);
  if (!pages) {
    throw std::bad_alloc();
  }
#ifdef MADV_NOHUGEPAGE
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  void* first = pages.get();
  if (std::size_t left = bytes; std::align(page, page, first, left) != nullptr) {
    madvise(first, left / page * page, MADV_NOHUGEPAGE);
  }
#endif
  return pages;
}

}  // namespace elbm
