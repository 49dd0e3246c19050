// The collision of a stretch of nodes.
//
// One node's collision is a chain of dependent operations that is longer than a processor looks
// ahead. So the next vector's moments are taken while this one waits for its alpha.
//
// A stretch starts with the quickest series for alpha, and moves on to the next at the first vector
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

#include <array>

#include "lattice/kernel/Descent-inl.h"
#include "lattice/kernel/Kernel.h"
#include "lattice/kernel/Stages-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

/// A vector of a stretch's nodes. In 3D a register for each line and each c_x addresses all its
/// slots.
template <class Real, int D>
struct Cursor {
  static constexpr int Q = stencil::directions(D);
  static constexpr Index kLanes = kLanesOf<Real>;

  static constexpr int kShared = D == 2 ? 1 : 3;  // the directions that share a pointer

  std::array<Real*, Q / kShared> firsts;
  Index spacing;
  Index count;
  const std::uint8_t* bits;
  Index x;
  GasLanes<Real> gas;

  /// At the first vector with gas from that node on.
  HWY_INLINE Cursor(const Stretch<Real>& stretch, Index first)
      : spacing(stretch.strides[0]), count(stretch.count), bits(stretch.gas), x(first - kLanes) {
#pragma GCC unroll 9
    for (int i = 0; i < Q; i += kShared) {
      firsts[i / kShared] = stretch.rest + stencil::velocity(D, i, 0) * spacing +
                            stencil::velocity(D, i, 1) * stretch.strides[1] +
                            stencil::velocity(D, i, 2) * stretch.strides[2];
    }
    advance();
  }

  HWY_INLINE Real* operator[](int i) const {
    return firsts[i / kShared] + (x + i % kShared * spacing);
  }
  HWY_INLINE Cursor at(Index place) const {
    Cursor other = *this;
    other.x = place;
    return other;
  }
  HWY_INLINE bool ended() const { return x >= count; }

  HWY_INLINE void advance() {
    x += kLanes;
    if (bits == nullptr) {
      gas.bits = x + kLanes <= count ? gas.kAll : gas.kAll >> (x + kLanes - count);
      return;
    }
    for (; x < count; x += kLanes) {
      const std::uint8_t* byte = bits + (x >> 3);
      gas.bits = kLanes > 8 ? byte[0] | byte[1] << 8 : byte[0] >> (x & 7) & gas.kAll;
      if (gas.bits != 0) {
        return;
      }
    }
  }

  /// At the end of a row this reaches into the next. With narrow vectors, processors follow D2Q9's
  /// nine arrays by themselves.
  HWY_INLINE void prefetch() const {
    constexpr Index kAhead = (D == 2 ? 16 : 4) * kLineOf<Real>;
    if (kLanes >= kLineOf<Real> || (D == 3 && x % kLineOf<Real> == 0)) {
#pragma GCC unroll 27
      for (int i = 0; i < Q; ++i) {
        hwy::Prefetch((*this)[i] + kAhead);
      }
    }
  }
};

/// Collides the nodes from the first on, as far as the series holds, and returns where that is.
template <class Real, int D, bool Forced, Series Kind, bool Descends = false>
HWY_NOINLINE HWY_FLATTEN Index collideWhileHolds(const Box& box, const Stretch<Real>& stretch,
                                                 Index first) {
  using Stage = Stages<Real, D, Forced, Kind>;
  using Node = VecsOf<Real, Stage::Q>;
  // Whether the registers hold the deficits of two vectors, so that the next can be a stage
  // further.
  constexpr bool kTwoFit = D == 2 && Kind != Series::Thirteenth;
  const VecOf<Real> lag = Stage::all(Stage::kScale * Stage::kDeficitScale * box.tau);
  const VecOf<Real> push = Stage::all(Stage::kScale * box.force / 2);
  const VecOf<Real> dither = Stage::all(stretch.dither);
  Real* const alphas = stretch.alpha;
  Cursor<Real, D> next(stretch, first);
  Node moments;
  Node deficit;
  typename Stage::Flow flow;
  Stage::findMoments(next, moments, flow);
  Stage::findFlow(moments, push, flow);
  if constexpr (kTwoFit) {
    Stage::findDeficit(next, moments, flow, push, dither, deficit);
  }
  do {
    const Cursor<Real, D> now = next;
    next.advance();
    typename Stage::Flow nextFlow = flow;
    if constexpr (kTwoFit) {
      Stage::findMoments(now.at(next.ended() ? now.x : next.x), moments, nextFlow);
    } else {
      Stage::findDeficit(now, moments, flow, push, dither, deficit);
    }

    VecOf<Real> rate;
    if constexpr (Descends) {
      Node g;
      Node d;
      VecOf<Real> alpha;
      Stage::findDepartures(deficit, flow, now.gas, g, d);
      Descent<Real, D>::descend(box.collision, flow.mass * Stage::all(1 / Stage::kRatio), g, d,
                                deficit, alpha);
      rate = Stage::rateOf(alpha, flow, lag);
    } else {
      typename Stage::SeriesMoments series;
      Stage::findSeries(deficit, flow, series);
      if constexpr (kTwoFit) {
        Stage::findFlow(moments, push, nextFlow);
      }
      if (Kind != Series::Thirteenth &&
          HWY_UNLIKELY(!now.gas.satisfy(Stage::holds(series, flow)))) {
        return now.x;
      }
      rate = Stage::rateOf(series, deficit, flow, lag, now.gas);
    }
    if (HWY_UNLIKELY(alphas != nullptr)) {
      now.gas.write(rate / Stage::rateOf(Stage::all(1), flow, lag), alphas + now.x);
    }
    typename Stage::Forcing forcing;
    if constexpr (Forced) {
      Stage::findForcing(flow, push, forcing);
    }

    now.prefetch();
    if constexpr (kTwoFit) {
      Node nextDeficit;
      Stage::findDeficit(next, moments, nextFlow, push, dither, nextDeficit);
      Stage::relax(now, deficit, rate, forcing, now.gas);
      deficit = nextDeficit;
    } else {
      if (HWY_LIKELY(!next.ended())) {
        Stage::findMoments(next, moments, nextFlow);
        Stage::findFlow(moments, push, nextFlow);
      }
      Stage::relax(now, deficit, rate, forcing, now.gas);
    }
    flow = nextFlow;
  } while (!next.ended());
  return stretch.count;
}

/// Collides the nodes from the first on, with that series and the later ones.
template <int D, Series Kind, class Real>
void collideFrom(const Box& box, const Stretch<Real>& stretch, Index first) {
  // A force of zero has no code of its own for the longest series, nor for old processors.
  constexpr bool kAlways = Kind == Series::Thirteenth || (HWY_ARCH_X86 && sizeof(VecOf<Real>) < 32);
  first = box.force != 0 ? collideWhileHolds<Real, D, true, Kind>(box, stretch, first)
                         : collideWhileHolds<Real, D, kAlways, Kind>(box, stretch, first);
  if constexpr (Kind != Series::Thirteenth) {
    if (first < stretch.count) {
      collideFrom<D, after<Real>(Kind)>(box, stretch, first);
    }
  }
}

template <int D, class Real>
void collideNodes(const Box& box, const Stretch<Real>& stretch) {
  // In a shorter stretch the quickest series saves too little to be worth a trial that may fail.
  constexpr Index kLongStretch = 64;
  constexpr Series kQuickest = kIsSingle<Real> ? Series::AtRest
                               : D == 2        ? Series::Creeping
                                               : Series::Axial;
  if (isBuiltOnH(box.collision)) {
    collideWhileHolds<Real, D, true, Series::Thirteenth, true>(box, stretch, 0);
  } else if (stretch.count < kLongStretch) {
    collideFrom<D, Series::Third>(box, stretch, 0);
  } else {
    collideFrom<D, kQuickest>(box, stretch, 0);
  }
}

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
