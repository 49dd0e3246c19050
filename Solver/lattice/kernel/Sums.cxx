#include "lattice/kernel/Sums.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lattice/kernel/Sums.cxx"
#include <hwy/foreach_target.h>

#include "numerics/Vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

using namespace elbm::HWY_NAMESPACE;

template <class Real>
HWY_INLINE Vec widened(const Real* from) {
  if constexpr (std::is_same_v<Real, float>) {
    return hn::PromoteTo(Tag(), hn::LoadU(hn::Rebind<float, Tag>(), from));
  } else {
    return get(from);
  }
}

template <class Real>
HWY_INLINE void putRounded(Vec value, Real* to) {
  if constexpr (std::is_same_v<Real, float>) {
    const hn::Rebind<float, Tag> floats;
    hn::StoreU(hn::DemoteTo(floats, value), floats, to);
  } else {
    put(value, to);
  }
}

/// Evaluates a sum on Count vectors at a time, from x on, and then on fewer. Returns the next x.
template <int Count, class Real>
HWY_INLINE Index evaluate(const RowProgram::Sum& sum, const RowProgram::Term* terms, Real* row,
                          Index x, Index end) {
  for (; x + Count * kLanes <= end; x += Count * kLanes) {
    Vecs<Count> totals;
#pragma GCC unroll 8
    for (int v = 0; v < Count; ++v) {
      totals[v] = all(sum.constant);
    }
    for (std::size_t k = 0; k < sum.terms; ++k) {
      const Real* source = row + terms[k].source + x;
#pragma GCC unroll 8
      for (int v = 0; v < Count; ++v) {
        totals[v] = hn::MulAdd(all(terms[k].weight), widened(source + v * kLanes), totals[v]);
      }
    }
#pragma GCC unroll 8
    for (int v = 0; v < Count; ++v) {
      putRounded(totals[v], row + sum.target + x + v * kLanes);
    }
  }
  if constexpr (Count > 1) {
    return evaluate<Count / 2>(sum, terms, row, x, end);
  }
  return x;
}

/// Evaluates a sum on one node. Most have very few terms; the others go in four chains.
template <class Real>
HWY_INLINE void evaluate(const RowProgram::Sum& sum, const RowProgram::Term* terms, Real* node) {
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

template <class Real>
HWY_NOINLINE void evaluateMany(const RowProgram::Sum& sum, const RowProgram::Term* terms, Real* row,
                               Index count) {
  for (Index x = evaluate<8>(sum, terms, row, 0, count); x < count; ++x) {
    evaluate(sum, terms, row + x);
  }
}

template <class Real>
HWY_NOINLINE HWY_FLATTEN void runCalls(const std::vector<Call>& calls, int parity, Real* storage) {
  for (const Call& call : calls) {
    const RowProgram& program = (*call.programs)[parity];
    const RowProgram::Term* terms = program.terms.data();
    Real* row = storage + call.origin;
    for (const RowProgram::Sum& sum : program.sums) {
      if (const Index count = sum.count * call.nodes; HWY_LIKELY(count == 1)) {
        evaluate(sum, terms, row);
      } else {
        evaluateMany(sum, terms, row, count);
      }
      terms += sum.terms;
    }
  }
}

/// Two sums share a vector. Wider ones would need gathers, which gain nothing on single loads.
template <class Real>
HWY_NOINLINE HWY_FLATTEN void runTable(const SumTable& table, int parity, Real* storage) {
  constexpr int kWidth = SumTable::kWidth;
  const SumTable::Address* addresses = table.addresses[parity].data();
  const double* numbers = table.numbers.data();
  const hn::CappedTag<double, 2> pair;
  constexpr int kPair = hn::MaxLanes(pair);
  for (const int terms : table.terms) {
    const SumTable::Address* targets = addresses;
    hn::Vec<decltype(pair)> totals[kWidth / kPair];
#pragma GCC unroll 8
    for (int k = 0; k < kWidth; k += kPair) {
      totals[k / kPair] = hn::LoadU(pair, numbers + k);
    }
    for (int term = 0; term < terms; ++term) {
      addresses += kWidth;
      numbers += kWidth;
#pragma GCC unroll 8
      for (int k = 0; k < kWidth; k += kPair) {
        const double values[] = {storage[addresses[k]], storage[addresses[k + kPair - 1]]};
        totals[k / kPair] =
            hn::MulAdd(hn::LoadU(pair, numbers + k), hn::LoadU(pair, values), totals[k / kPair]);
      }
    }
#pragma GCC unroll 8
    for (int k = 0; k < kWidth; ++k) {
      storage[targets[k]] = static_cast<Real>(hn::ExtractLane(totals[k / kPair], k % kPair));
    }
    addresses += kWidth;
    numbers += kWidth;
  }
}

void runTableHere(const SumTable& table, int parity, const SlotArray& storage) {
  storage.visit([&](auto* first) HWY_ATTR { runTable(table, parity, first); });
}

void runCallsHere(const std::vector<Call>& calls, int parity, const SlotArray& storage) {
  storage.visit([&](auto* first) HWY_ATTR { runCalls(calls, parity, first); });
}

/// Both arrays have a finite number before their first and after their last.
HWY_FLATTEN void diffuseHere(const Chains& chains, const double* from, double* to) {
  const double* before = chains.before.data();
  const double* after = chains.after.data();
  const auto count = static_cast<Index>(chains.addresses.size());
  for (Index k = 0; k < count; k += kLanes) {
    // Both products are rounded alike, so that a chain gives the same from either end.
    const Vec own = get(from + k);
    put(own + (hn::MulAdd(get(before + k), get(from + k - 1) - own, all(0)) +
               hn::MulAdd(get(after + k), get(from + k + 1) - own, all(0))),
        to + k);
  }
  for (const auto& [copy, original] : chains.copies) {
    to[copy] = to[original];
  }
}

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elbm::lattice {

HWY_EXPORT(runTableHere);
HWY_EXPORT(runCallsHere);
HWY_EXPORT(diffuseHere);

void run(const SumTable& table, int parity, const SlotArray& storage) {
  if (!table.terms.empty()) {
    HWY_DYNAMIC_DISPATCH(runTableHere)(table, parity, storage);
  }
}

void run(const BoundarySums& sums, int parity, const SlotArray& storage) {
  run(sums.table, parity, storage);
  if (!sums.calls.empty()) {
    HWY_DYNAMIC_DISPATCH(runCallsHere)(sums.calls, parity, storage);
  }
}

void diffuse(const Chains& chains, int passes, const SlotArray& storage) {
  constexpr std::size_t kLine = SumTable::kWidth;
  const std::size_t count = chains.addresses.size();
  thread_local std::vector<double> scratch;
  scratch.resize(std::max(scratch.size(), 2 * count + 4 * kLine));
  double* from = scratch.data() + kLine -
                 reinterpret_cast<std::uintptr_t>(scratch.data()) / sizeof(double) % kLine;
  double* to = from + count + kLine;
  from[-1] = from[count] = to[-1] = to[count] = 0;
  storage.visit([&](auto* slots) {
    for (std::size_t k = 0; k < count; ++k) {
      from[k] = slots[chains.addresses[k]];
    }
    for (int pass = 0; pass < passes; ++pass, std::swap(from, to)) {
      HWY_DYNAMIC_DISPATCH(diffuseHere)(chains, from, to);
    }
    for (std::size_t k = 0; k < count; ++k) {
      slots[chains.addresses[k]] = from[k];
    }
  });
}

}  // namespace elbm::lattice
#endif
