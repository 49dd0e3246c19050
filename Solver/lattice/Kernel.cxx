#include "lattice/Kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lattice/Kernel.cxx"
#include <hwy/foreach_target.h>

#include "numerics/Vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

using namespace elbm::HWY_NAMESPACE;

/// Evaluates a sum on Count vectors at a time, from x on, and then on fewer. Returns the next x.
template <int Count>
HWY_INLINE Index evaluate(const RowProgram::Sum& sum, const RowProgram::Term* terms, double* row,
                          Index x) {
  for (; x + Count * kLanes <= sum.count; x += Count * kLanes) {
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
    return evaluate<Count / 2>(sum, terms, row, x);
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

HWY_NOINLINE void evaluateSpan(const RowProgram::Sum& sum, const RowProgram::Term* terms,
                               double* row) {
  for (Index x = evaluate<8>(sum, terms, row, 0); x < sum.count; ++x) {
    evaluate(sum, terms, row + x);
  }
}

HWY_FLATTEN void runProgramHere(const RowProgram& program, double* row) {
  const RowProgram::Term* terms = program.terms.data();
  for (const RowProgram::Sum& sum : program.sums) {
    if (HWY_LIKELY(sum.count == 1)) {
      evaluate(sum, terms, row);
    } else {
      evaluateSpan(sum, terms, row);
    }
    terms += sum.terms;
  }
}

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elbm::lattice {

HWY_EXPORT(runProgramHere);

void collideRow(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  (box.dimension == 2 ? collideD2Q9 : collideD3Q27)(box, slots, count, alpha);
}

void runProgram(const RowProgram& program, double* row) {
  HWY_DYNAMIC_DISPATCH(runProgramHere)(program, row);
}

}  // namespace elbm::lattice
#endif
