// Collides nodes that lie outside a lattice, by way of a copy in the layout that the kernel needs.
#include <algorithm>

#include "lattice/kernel/Kernel.h"

namespace elbm::lattice {
namespace {

template <class Real>
void collideCopies(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  constexpr Index kChunk = 64;
  const int directions = stencil::directions(box.dimension);
  alignas(64) std::array<Real, (stencil::kMostDirections + 1) * kChunk> buffer;
  Real* const alphas = &buffer[directions * kChunk];
  for (Index first = 0; first < count; first += kChunk) {
    const Index nodes = std::min(kChunk, count - first);
    for (int i = 0; i < directions; ++i) {
      Real* const end = std::copy_n(slots[i] + first, nodes, &buffer[i * kChunk]);
      std::fill_n(end, -nodes & (kLineOf<Real> - 1), 0);
    }
    collide(box, Stretch<Real>{&buffer[directions / 2 * kChunk],
                               {kChunk, 3 * kChunk, 9 * kChunk},
                               nodes,
                               nullptr,
                               alpha != nullptr ? alphas : nullptr});
    for (int i = 0; i < directions; ++i) {
      std::copy_n(&buffer[i * kChunk], nodes, slots[i] + first);
    }
    if (alpha != nullptr) {
      std::copy_n(alphas, nodes, alpha + first);
    }
  }
}

}  // namespace

void collide(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  (box.single() ? collideCopies<float> : collideCopies<double>)(box, slots, count, alpha);
}

}  // namespace elbm::lattice
