// The over-relaxation alpha: the root of the entropy condition H(f - alpha (f - feq)) = H(f).
//
// With d = f/feq - 1 and phi(x) = (1 + x) ln(1 + x) - x the condition reads
// sum feq phi((1 - alpha) d) = sum feq phi(d), which has none of the cancellation of H itself.
// In the moments m_k = sum feq d^k and a = alpha - 1 that is the series
//
//   sum over k >= 2 of m_k (a^k - (-1)^k) / (k (k - 1)) = 0.
//
// With r_k = m_k/m_2 and t = -r_3/3, its root in rising powers of d is
//
//   alpha = 2 + t + t^2 + (2t^3 - t r_4/3 - r_5/10) + (4t^4 - t^2 r_4 - 3t r_5/10) + ...
//
// If every |d| <= D then |r_k| <= D^(k-2), which bounds all that is left out:
//  - the terms in d^2, d^3 and d^5 are at most D^2/9, 0.29 D^3 and 0.47 D^5;
//  - leaving components u of the velocity out of feq moves t by at most 2/3 D sum 3|u|;
//  - keeping u_x to first order moves it by at most D (3u)^2;
//  - ending the series at an odd order K moves the root by less than
//    (4 / ((K+1)(K+2)) + 2 / (3K)) D^K (1 + D/2)^(K+2) / (1 - D).
// The bounds below keep the error under 8e-10, or in single precision under 2e-7, which is the
// rounding of alpha itself. Beyond them the root is searched for.
//
// Highway includes this file once for each instruction set.
#if defined(ELBM_LATTICE_ALPHA_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ELBM_LATTICE_ALPHA_INL_H
#undef ELBM_LATTICE_ALPHA_INL_H
#else
#define ELBM_LATTICE_ALPHA_INL_H
#endif

#include <algorithm>
#include <limits>

#include "lattice/kernel/Reals-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

/// The ways to alpha, from the quickest to the most general. Most are named after their last
/// moment. Axial is Third with the feq of a flow along x. Creeping is 2 + t with that feq to first
/// order in the speed, and AtRest with the feq of a gas at rest.
enum class Series { AtRest, Creeping, Axial, Third, Fifth, Ninth, Thirteenth };

/// The series to try where one has failed. In single precision the bounds are wider, and fewer do.
template <class Real>
constexpr Series after(Series series) {
  if (kIsSingle<Real> && series != Series::Third) {
    return series == Series::AtRest ? Series::Third : Series::Thirteenth;
  }
  return Series{static_cast<int>(series) + 1};
}

/// The last moment that a series takes.
constexpr int orderOf(Series series) {
  constexpr int kOrders[] = {3, 3, 3, 3, 5, 9, 13};
  return kOrders[static_cast<int>(series)];
}

/// The largest |d| for a series. It is 0 for those that a precision does not take.
template <class Real>
constexpr double boundOf(Series series) {
  constexpr double kDouble[] = {0, 7e-5, 1.35e-3, 1.35e-3, 0.017, 0.11, 0.2};
  constexpr double kSingle[] = {7e-4, 0, 0, 8e-3, 0.05, 0, 0.2};
  return (kIsSingle<Real> ? kSingle : kDouble)[static_cast<int>(series)];
}

/// The largest (3 u d)^2 with a velocity u that feq leaves out: of two components, or in single
/// precision of three.
template <class Real>
inline constexpr double kNeglectBound = kIsSingle<Real> ? 1.5e-14 : 5e-19;

/// Keeps m_3/m_2 at zero in a node that is exactly at equilibrium.
template <class Real>
inline constexpr double kTiny = kIsSingle<Real> ? 1e-30 : 1e-100;

/// Newton's error after a step is at worst its square over the distance to the end of the range. So
/// a step of this share of that distance leaves an error below that of the series.
template <class Real>
inline constexpr double kLastSearchStep = kIsSingle<Real> ? 3e-4 : 1e-5;
/// Keeps a vanishing population above zero after rounding.
template <class Real>
inline constexpr double kPositiveMargin = kIsSingle<Real> ? 1e-5 : 1e-13;
/// This only ends a search that cannot converge, as in a node that is not finite.
inline constexpr int kMostSearchSteps = 60;

/// Whether a step of the search, to a point that far from the end of its range, is the last.
template <class Real>
HWY_INLINE MaskOf<Real> isLastStep(VecOf<Real> step, VecOf<Real> room) {
  constexpr auto all = everywhere<Real>;
  return hn::Abs(step) <
         hn::MulAdd(all(kLastSearchStep<Real>), hn::Min(all(1), room), all(kPositiveMargin<Real>));
}

/// Newton's method on G(a) = sum feq (phi(-a d) - phi(d)) for a = alpha - 1. G is convex and
/// negative at 0, so the iterates close in on the root from above, inside (0, 1/max d). That end
/// is where a population would vanish; it is the answer if G has no root before it.
/// The given alpha is that of the longest series, and is kept where that series holds.
template <class Real, int Q>
HWY_NOINLINE void searchAlpha(const VecsOf<Real, Q>& feq, const VecsOf<Real, Q>& d,
                              VecOf<Real>& alpha) {
  using Vec = VecOf<Real>;
  constexpr auto all = everywhere<Real>;
  const TagOf<Real> tag;
  const Vec one = all(1);
  const Vec least = all(-1 + 4.0 * std::numeric_limits<Real>::epsilon());
  Vec target = all(0);
  Vec largest = all(kTiny<Real>);
  Vec farthest = all(0);
#pragma GCC unroll 1
  for (int i = 0; i < Q; ++i) {
    const Vec x = hn::Max(d[i], least);
    target = hn::MulAdd(feq[i], hn::MulSub(one + x, hn::Log1p(tag, x), x), target);
    largest = hn::Max(largest, x);
    farthest = hn::Max(farthest, hn::Abs(x));
  }
  auto done = farthest < all(boundOf<Real>(Series::Thirteenth));
  const Vec end = all(1 - kPositiveMargin<Real>) / largest;
  Vec a = hn::Min(hn::IfThenElse(hn::Abs(alpha - all(2)) < all(0.5), alpha - one, one), end);
  for (int iteration = 0; iteration < kMostSearchSteps && !hn::AllTrue(tag, done); ++iteration) {
    Vec value = hn::Neg(target);
    Vec slope = all(kTiny<Real>);
#pragma GCC unroll 1
    for (int i = 0; i < Q; ++i) {
      const Vec x = hn::Max(hn::Neg(a * d[i]), least);
      const Vec log = hn::Log1p(tag, x);
      value = hn::MulAdd(feq[i], hn::MulSub(one + x, log, x), value);
      slope = hn::NegMulAdd(feq[i] * d[i], log, slope);
    }
    const Vec next = hn::IfThenElse(done, a, hn::Min(a - value / slope, end));
    done = hn::Or(done, isLastStep<Real>(next - a, end - next));
    a = next;
  }
  alpha = a + one;
}

/// The root of a series beyond Third, from the moments of -d up to a common factor: m_k (-1)^k at
/// index k - 2.
template <class Real, int Terms>
HWY_INLINE VecOf<Real> seriesRoot(const VecsOf<Real, Terms>& m) {
  using Vec = VecOf<Real>;
  constexpr auto all = everywhere<Real>;
  const Vec inverse = all(1) / (m[0] + all(kTiny<Real>));
  const Vec t = m[1] * all(1.0 / 3) * inverse;
  Vec rise = hn::MulAdd(t, t, t);  // alpha - 2
  if constexpr (Terms != orderOf(Series::Ninth) - 1) {
    const Vec r4 = m[2] * inverse;
    const Vec minusR5 = m[3] * inverse;
    const Vec even = hn::MulAdd(t, hn::MulAdd(t, all(4), all(2)), all(1) - r4);
    const Vec odd = hn::MulAdd(r4, all(-1.0 / 3), hn::MulAdd(minusR5, all(0.3), all(1)));
    rise = hn::MulAdd(t * t, even, hn::MulAdd(t, odd, minusR5 * all(0.1)));
  }
  if constexpr (Terms > 4) {
    // One step of Halley's method, which cubes the error, on a polynomial in -a.
    const Vec a = rise + all(1);
    Vec sum = m[Terms - 1] * all(1.0 / (Terms * (Terms + 1))) * inverse;  // it over the square
    Vec first = sum;                                                      // the derivative of that
    Vec second = sum;                                                     // half of the next
    Vec target = sum;
#pragma GCC unroll 12
    for (int k = Terms - 2; k >= 0; --k) {
      const Vec term = k == 0 ? all(0.5) : m[k] * all(1.0 / ((k + 1) * (k + 2))) * inverse;
      second = k < Terms - 3 ? hn::NegMulAdd(second, a, first) : second;
      first = k < Terms - 2 ? hn::NegMulAdd(first, a, sum) : first;
      sum = hn::NegMulAdd(sum, a, term);
      target = target + term;
    }
    const Vec value = hn::MulSub(sum, a * a, target);
    const Vec slope = a * hn::NegMulAdd(first, a, sum + sum);
    const Vec bend = hn::NegMulAdd(hn::NegMulAdd(second, a, first + first), a, sum);
    rise = rise - value * slope / hn::NegMulAdd(value, bend, slope * slope);
  }
  return rise + all(2);
}

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
