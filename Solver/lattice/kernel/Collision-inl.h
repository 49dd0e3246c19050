// The collision of a row of nodes.
//
// One node's collision is a chain of dependent operations that is longer than a processor looks
// ahead. So each turn of the loop runs four stages on four successive vectors, and the loads,
// divisions and stores of one overlap the arithmetic of the others.
//
// A row starts with the quickest series for alpha, and moves on to the next at the first vector
// where it does not hold. So its result depends on nothing but its own nodes.
//
// Highway includes this file once for each instruction set.
#if defined(ELBM_LATTICE_COLLISION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ELBM_LATTICE_COLLISION_INL_H
#undef ELBM_LATTICE_COLLISION_INL_H
#else
#define ELBM_LATTICE_COLLISION_INL_H
#endif

#include <hwy/cache_control.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

#include "lattice/kernel/Kernel.h"
#include "lattice/kernel/Stages-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

/// Slots that are evenly spaced within each line, as the layout's are. A register for each line
/// and each c_x then addresses all of them.
template <int D>
struct EvenSlots {
  std::array<double*, stencil::directions(D) / 3> lines;
  Index spacing;
  Index x;

  HWY_INLINE double* operator[](int i) const { return lines[i / 3] + (x + i % 3 * spacing); }
  HWY_INLINE EvenSlots at(Index place) const { return {lines, spacing, place}; }
};

/// In a shorter row the quickest series saves too little to be worth a trial that may fail.
constexpr Index kLongRow = kPackedNodes + 1;

/// The populations are prefetched this many nodes ahead, which at the end of a row is the start of
/// the next. With narrow vectors, processors follow D2Q9's nine by themselves.
constexpr Index prefetched(int dimension) { return dimension == 2 ? 64 : 40; }

template <int FirstLine, int EndLine, int D>
HWY_INLINE void prefetch([[maybe_unused]] const EvenSlots<D>& slots) {
  if constexpr (D == 3 || kLanes >= 8) {
    constexpr int kEnd = std::min(3 * EndLine, stencil::directions(D));
#pragma GCC unroll 27
    for (int i = 3 * FirstLine; i < kEnd; ++i) {
      hwy::Prefetch(slots[i]);
    }
  }
}

/// Collides the nodes from the first on, as far as the series holds, and returns where that is.
/// The row is at least a vector long. Its last vector overlaps the one before it if need be.
template <int D, bool Forced, Series Kind>
HWY_NOINLINE HWY_FLATTEN Index collideWhileHolds(const Box& box, const EvenSlots<D>& row,
                                                 Index first, Index count, double* alpha) {
  using Stage = Stages<D, Forced, Kind>;
  assert(count >= kLanes && first < count);
  const EvenSlots<D> slots = row;
  const Vec twiceTau = all(2 * box.tau);
  const Vec force = all(box.force / 2 / Stage::kCorner);
  const Index last = count - kLanes;
  Index x = first;
  const auto ahead = [&](int vectors)
                         HWY_ATTR { return slots.at(std::min(x + vectors * kLanes, last)); };

  typename Stage::Momenta momenta;
  typename Stage::Equilibrium equilibrium;
  typename Stage::SeriesMoments moments;
  typename Stage::NodeData inFlight[2];
  auto* now = &inFlight[0];
  auto* next = &inFlight[1];
  typename Stage::Rate rate;
  const auto finish = [&](auto partly, Index place) HWY_ATTR {
    const Index skipped = x - place;
    Stage::template relax<partly>(slots.at(place), *now, rate.omega, skipped);
    if (HWY_UNLIKELY(alpha != nullptr)) {
      const Vec value = rate.omega + rate.omega * twiceTau / rate.density;
      put(hn::IfThenElse(hn::FirstN(Tag(), skipped), get(alpha + place), value), alpha + place);
    }
  };

  prefetch<0, 9>(slots.at(x + prefetched(D) - 8));
  Stage::findMomenta(ahead(0), momenta);
  Stage::findEquilibrium(momenta, force, equilibrium, *now);
  Stage::findMomenta(ahead(1), momenta);
  Stage::findDeparture(ahead(0), equilibrium, *now, moments);
  if (Kind != Series::Thirteenth && !Stage::holds(moments, *now)) {
    return x;
  }
  Stage::findEquilibrium(momenta, force, equilibrium, *next);
  Stage::findMomenta(ahead(2), momenta);
  for (; x < last; x += kLanes, std::swap(now, next)) {
    if (HWY_UNLIKELY(!Stage::beginRate(moments, *now, twiceTau, rate))) {
      return x;
    }
    Stage::findDeparture(ahead(1), equilibrium, *next, moments);
    Stage::endRate(*now, rate);
    Stage::findEquilibrium(momenta, force, equilibrium, *now);
    if constexpr (kLanes >= 8) {
      prefetch<0, 9>(slots.at(x + prefetched(D)));
    } else if ((x & 4) == 0) {  // a cache line lasts for two turns or more
      prefetch<0, 5>(slots.at(x + prefetched(D)));
    } else {
      prefetch<5, 9>(slots.at(x + prefetched(D)));
    }
    Stage::findMomenta(ahead(3), momenta);
    finish(std::false_type(), x);
  }
  if (!Stage::beginRate(moments, *now, twiceTau, rate)) {
    return x;
  }
  Stage::endRate(*now, rate);
  finish(std::true_type(), last);
  return count;
}

/// Collides the nodes from the first on, with that series and the later ones.
template <Series Kind, int D>
void collideFrom(const Box& box, const EvenSlots<D>& slots, Index first, Index count,
                 double* alpha) {
  // A force of zero has no code of its own for the longest series, nor for old processors.
  constexpr bool kAlways = Kind == Series::Thirteenth || (HWY_ARCH_X86 && kLanes < 4);
  first = box.force != 0 ? collideWhileHolds<D, true, Kind>(box, slots, first, count, alpha)
                         : collideWhileHolds<D, kAlways, Kind>(box, slots, first, count, alpha);
  if constexpr (Kind != Series::Thirteenth) {
    if (first < count) {
      collideFrom<after(Kind)>(box, slots, first, count, alpha);
    }
  }
}

/// For a row that is shorter than a vector, or whose slots are not evenly spaced.
template <int D>
void collideInBuffer(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  constexpr int kQ = stencil::directions(D);
  alignas(64) std::array<double, (kQ + 1) * kLanes> buffer{};
  EvenSlots<D> buffered{{}, kLanes, 0};
  for (int k = 0; k < kQ / 3; ++k) {
    buffered.lines[k] = &buffer[3 * k * kLanes];
  }
  double* alphas = alpha == nullptr ? nullptr : &buffer[kQ * kLanes];
  for (Index first = 0; first < count; first += kLanes) {
    const Index nodes = std::min(kLanes, count - first);
    for (int i = 0; i < kQ; ++i) {
      if constexpr (HWY_MEM_OPS_MIGHT_FAULT && HWY_TARGET != HWY_AVX2) {
        put(all(0), buffered[i]);
        std::copy_n(slots[i] + first, nodes, buffered[i]);
      } else {
        put(hn::MaskedLoad(hn::FirstN(Tag(), nodes), Tag(), slots[i] + first), buffered[i]);
      }
    }
    collideFrom<Series::Third>(box, buffered, 0, kLanes, alphas);
    for (Index x = 0; x < nodes; ++x) {
      for (int i = 0; i < kQ; ++i) {
        slots[i][first + x] = buffered[i][x];
      }
      if (alpha != nullptr) {
        alpha[first + x] = alphas[x];
      }
    }
  }
}

template <int D>
void collideNodes(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  const auto gap = [&](int i) {
    return reinterpret_cast<std::intptr_t>(slots[i + 1]) -
           reinterpret_cast<std::intptr_t>(slots[i]);
  };
  EvenSlots<D> even{{}, gap(0) / Index{sizeof(double)}, 0};
  bool direct = count >= kLanes;
  for (int k = 0; k < stencil::directions(D) / 3; ++k) {
    even.lines[k] = slots[3 * k];
    direct = direct && gap(3 * k) == gap(0) && gap(3 * k + 1) == gap(0);
  }
  constexpr Series kQuickest = D == 2 ? Series::AtRest : Series::Axial;
  if (!direct) {
    collideInBuffer<D>(box, slots, count, alpha);
  } else if (count < kLongRow) {
    collideFrom<Series::Third>(box, even, 0, count, alpha);
  } else {
    collideFrom<kQuickest>(box, even, 0, count, alpha);
  }
}

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
