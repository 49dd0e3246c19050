#include "lattice/kernel/Kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lattice/kernel/Kernel.cxx"
#include <hwy/foreach_target.h>

#include "numerics/Vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

using namespace elbm::HWY_NAMESPACE;

/// Evaluates a sum on Count vectors at a time, from x on, and then on fewer. Returns the next x.
template <int Count>
HWY_INLINE Index evaluate(const RowProgram::Sum& sum, const RowProgram::Term* terms, double* row,
                          Index x, Index end) {
  for (; x + Count * kLanes <= end; x += Count * kLanes) {
    Vecs<Count> totals;
#pragma GCC unroll 8
    for (int v = 0; v < Count; ++v) {
      totals[v] = all(sum.constant);
    }
    for (std::size_t k = 0; k < sum.terms; ++k) {
      const double* source = row + terms[k].source + x;
#pragma GCC unroll 8
      for (int v = 0; v < Count; ++v) {
        totals[v] = hn::MulAdd(all(terms[k].weight), get(source + v * kLanes), totals[v]);
      }
    }
#pragma GCC unroll 8
    for (int v = 0; v < Count; ++v) {
      put(totals[v], row + sum.target + x + v * kLanes);
    }
  }
  if constexpr (Count > 1) {
    return evaluate<Count / 2>(sum, terms, row, x, end);
  }
  return x;
}

/// Evaluates a sum on one node. Most have very few terms; the others go in four chains.
HWY_INLINE void evaluate(const RowProgram::Sum& sum, const RowProgram::Term* terms, double* node) {
  const auto term = [&](std::size_t k) { return terms[k].weight * node[terms[k].source]; };
  double total = sum.constant;
  std::size_t left = sum.terms;
  if (left >= 4) {
    std::array<double, 3> others{};
    for (; left >= 4; left -= 4, terms += 4) {
      total += term(0);
      others = {others[0] + term(1), others[1] + term(2), others[2] + term(3)};
    }
    total = (total + others[0]) + (others[1] + others[2]);
  }
  if (left >= 1) {
    total += term(0);
    if (left >= 2) {
      total += term(1);
      if (left == 3) {
        total += term(2);
      }
    }
  }
  node[sum.target] = total;
}

HWY_NOINLINE void evaluateMany(const RowProgram::Sum& sum, const RowProgram::Term* terms,
                               double* row, Index count) {
  for (Index x = evaluate<8>(sum, terms, row, 0, count); x < count; ++x) {
    evaluate(sum, terms, row + x);
  }
}

HWY_FLATTEN void runCallsHere(const Call* call, const Call* end, int parity, double* storage) {
  for (; call != end; ++call) {
    const RowProgram& program = (*call->programs)[parity];
    const RowProgram::Term* terms = program.terms.data();
    double* row = storage + call->origin;
    for (const RowProgram::Sum& sum : program.sums) {
      if (const Index count = sum.count * call->nodes; HWY_LIKELY(count == 1)) {
        evaluate(sum, terms, row);
      } else {
        evaluateMany(sum, terms, row, count);
      }
      terms += sum.terms;
    }
  }
}

/// Only AVX-512 moves a part of a vector quickly, and leaves the memory beside it alone.
HWY_INLINE void copyFew(const double* from, Index count, double* to) {
  if constexpr (HWY_ARCH_X86 && kLanes == 8) {
    const auto first = hn::FirstN(Tag(), count);
    hn::BlendedStore(hn::MaskedLoad(first, Tag(), from), first, Tag(), to);
  } else {
    static_assert(kLanes <= 4 || HWY_ARCH_X86);
    to[0] = from[0];
    to[count / 2] = from[count / 2];
    to[count - 1] = from[count - 1];
  }
}

template <Packing Way>
HWY_INLINE void copyRun(const RowSlots& slots, Index offset, Index count, int directions,
                        double* packed) {
  const auto move = [&](Index x, const auto& copy) HWY_ATTR {
    for (int first = 0; first < directions; first += 9) {
#pragma GCC unroll 9
      for (int i = 0; i < 9; ++i) {
        double* slot = slots[first + i] + offset + x;
        double* place = packed + x + (first + i) * kPackedSpacing;
        if constexpr (Way == Packing::Unpack) {
          copy(place, slot);
          __builtin_prefetch(slot + kPackedSpacing, 0, 2);  // about where the next group lies
        } else {
          copy(slot, place);
        }
      }
    }
  };
  if (count < kLanes) {
    move(0, [&](const double* from, double* to) HWY_ATTR { copyFew(from, count, to); });
    return;
  }
  for (Index x = 0; x < count; x += kLanes) {
    move(std::min(x, count - kLanes),
         [](const double* from, double* to) HWY_ATTR { put(get(from), to); });
  }
}

HWY_FLATTEN void copyPackedHere(Packing way, const RowSlots& slots, Index offset, Index count,
                                int directions, double* packed) {
  if (way == Packing::Pack) {
    copyRun<Packing::Pack>(slots, offset, count, directions, packed);
  } else {
    copyRun<Packing::Unpack>(slots, offset, count, directions, packed);
  }
}

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elbm::lattice {

HWY_EXPORT(runCallsHere);
HWY_EXPORT(copyPackedHere);

void runCalls(const Call* first, const Call* end, int parity, double* storage) {
  HWY_DYNAMIC_DISPATCH(runCallsHere)(first, end, parity, storage);
}

void copyPacked(Packing way, const RowSlots& slots, Index offset, Index count, int directions,
                double* packed) {
  HWY_DYNAMIC_DISPATCH(copyPackedHere)(way, slots, offset, count, directions, packed);
}

}  // namespace elbm::lattice
#endif
