#include "lattice/Kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lattice/Kernel.cxx"
#include <hwy/foreach_target.h>

#include "lattice/Collision-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

template <int D, bool Forced>
HWY_NOINLINE HWY_FLATTEN void collideVectors(const Box& box, const RowSlots& slots, Index vectors,
                                             double* alpha) {
  Collision<D, Forced>(box, slots).run(vectors, alpha);
}

template <int D, bool Forced>
void collideNodes(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  const Index whole = count / kLanes * kLanes;
  collideVectors<D, Forced>(box, slots, whole / kLanes, alpha);
  if (whole == count) {
    return;
  }
  // The last nodes go through a buffer, since the slots after them belong to other nodes.
  constexpr int kQ = stencil::directions(D);
  const Index left = count - whole;
  const auto wanted = hn::FirstN(Tag(), left);
  std::array<std::array<double, kLanes>, kQ + 1> buffer;
  RowSlots buffered{};
  for (int i = 0; i < kQ; ++i) {
    buffered[i] = buffer[i].data();
    if constexpr (HWY_MEM_OPS_MIGHT_FAULT && HWY_TARGET != HWY_AVX2) {
      buffer[i].fill(0);
      std::copy_n(slots[i] + whole, left, buffered[i]);
    } else {
      hn::StoreU(hn::MaskedLoad(wanted, Tag(), slots[i] + whole), Tag(), buffered[i]);
    }
  }
  collideVectors<D, Forced>(box, buffered, 1, buffer[kQ].data());
  for (Index x = 0; x < left; ++x) {
    for (int i = 0; i < kQ; ++i) {
      slots[i][whole + x] = buffer[i][x];
    }
    if (alpha != nullptr) {
      alpha[whole + x] = buffer[kQ][x];
    }
  }
}

void collideRowHere(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  const bool forced = box.force != 0;
  if (box.dimension == 2) {
    (forced ? collideNodes<2, true> : collideNodes<2, false>)(box, slots, count, alpha);
  } else {
    (forced ? collideNodes<3, true> : collideNodes<3, false>)(box, slots, count, alpha);
  }
}

/// Evaluates a sum on Count vectors of the tag's width, from x on. Returns the next x.
template <int Count, class Width>
HWY_INLINE Index evaluate(Width width, const RowProgram::Sum& sum, const RowProgram::Term* terms,
                          double* row, Index x) {
  constexpr auto kWidth = static_cast<Index>(hn::MaxLanes(Width()));
  for (; x + Count * kWidth <= sum.count; x += Count * kWidth) {
    hn::Vec<Width> totals[Count];
    for (auto& total : totals) {
      total = hn::Set(width, sum.constant);
    }
    for (std::size_t k = 0; k < sum.terms; ++k) {
      const auto weight = hn::Set(width, terms[k].weight);
      for (int v = 0; v < Count; ++v) {
        totals[v] =
            hn::MulAdd(weight, hn::LoadU(width, row + terms[k].source + x + v * kWidth), totals[v]);
      }
    }
    for (int v = 0; v < Count; ++v) {
      hn::StoreU(totals[v], width, row + sum.target + x + v * kWidth);
    }
  }
  return x;
}

void runProgramHere(const RowProgram& program, double* row) {
  const RowProgram::Term* terms = program.terms.data();
  for (const RowProgram::Sum& sum : program.sums) {
    Index x = 0;
    if (sum.count >= kLanes) {
      x = evaluate<4>(Tag(), sum, terms, row, x);
      x = evaluate<1>(Tag(), sum, terms, row, x);
    }
    evaluate<1>(hn::CappedTag<double, 1>(), sum, terms, row, x);
    terms += sum.terms;
  }
}

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elbm::lattice {

HWY_EXPORT(collideRowHere);
HWY_EXPORT(runProgramHere);

void collideRow(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  HWY_DYNAMIC_DISPATCH(collideRowHere)(box, slots, count, alpha);
}

void runProgram(const RowProgram& program, double* row) {
  HWY_DYNAMIC_DISPATCH(runProgramHere)(program, row);
}

}  // namespace elbm::lattice
#endif
