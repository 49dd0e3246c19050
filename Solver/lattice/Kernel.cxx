// GCC would put off each sum until its total is wanted, and keep the terms on the stack till then.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC optimize("no-tree-ter", "no-tree-sink")
#endif

#include "lattice/Kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lattice/Kernel.cxx"
#include <hwy/foreach_target.h>

#include "lattice/Collision-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

void collideRowHere(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  (box.dimension == 2 ? collideNodes<2> : collideNodes<3>)(box, slots, count, alpha);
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
