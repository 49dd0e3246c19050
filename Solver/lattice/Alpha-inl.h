// The over-relaxation alpha: the root of the entropy condition H(f - alpha (f - feq)) = H(f).
//
// With d = f/feq - 1 and phi(x) = (1 + x) ln(1 + x) - x the condition reads
// sum feq phi((1 - alpha) d) = sum feq phi(d), which has none of the cancellation of H itself.
// In the moments m_k = sum feq d^k and a = alpha - 1 that is the series
//
//   sum over k >= 2 of m_k (a^k - (-1)^k) / (k (k - 1)) = 0.
//
// If every |d| <= D then |m_k| <= m_2 D^(k-2), which bounds all that is left out:
//  - alpha = 2 + t + t^2 with t = -m_3/(3 m_2) is within 0.29 D^3 of the root;
//  - ending the series at an odd order K moves the root by less than
//    (4 / ((K+1)(K+2)) + 2 / (3K)) D^K (1 + D/2)^(K+2) / (1 - D).
// The bounds on D below keep the error under 8e-10. Beyond them the root is searched for.
//
// Highway includes this file once for each instruction set.
#if defined(ELBM_LATTICE_ALPHA_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ELBM_LATTICE_ALPHA_INL_H
#undef ELBM_LATTICE_ALPHA_INL_H
#else
#define ELBM_LATTICE_ALPHA_INL_H
#endif

#include "numerics/Vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

using namespace elbm::HWY_NAMESPACE;

/// The largest |d| for 2 + t + t^2, and for the series ended at an order.
inline constexpr double kShortSeriesBound = 1.35e-3;
constexpr double seriesBound(int order) { return order == 5 ? 0.019 : order == 9 ? 0.11 : 0.2; }
inline constexpr int kHighestOrder = 13;

/// Keeps m_3/m_2 at zero in a node that is exactly at equilibrium.
inline constexpr double kTiny = 1e-290;

HWY_INLINE Vec shortSeries(Vec t) { return hn::MulAdd(t, t, t) + all(2); }

/// Newton's method on G(a) = sum feq (phi(-a d) - phi(d)) for a = alpha - 1. G is convex and
/// negative at 0, so the iterates close in on the root from above, inside (0, 1/max d). That end
/// is where a population would vanish; it is the answer if G has no root before it.
/// The given alpha is that of the longest series, and is kept where that series holds.
template <int Q>
HWY_INLINE Vec searchAlpha(const Vecs<Q>& feq, const Vecs<Q>& d, Vec alpha) {
  const Tag tag;
  const Vec one = all(1);
  const Vec least = all(-1 + 1e-15);
  Vec target = hn::Zero(tag);
  Vec largest = all(kTiny);
  Vec farthest = all(0);
  for (int i = 0; i < Q; ++i) {
    const Vec x = hn::Max(d[i], least);
    target = hn::MulAdd(feq[i], hn::MulSub(one + x, hn::Log1p(tag, x), x), target);
    largest = hn::Max(largest, x);
    farthest = hn::Max(farthest, hn::Abs(x));
  }
  auto done = farthest < all(seriesBound(kHighestOrder));
  const Vec end = all(1 - 1e-13) / largest;
  Vec a = hn::Min(hn::IfThenElse(hn::Abs(alpha - all(2)) < all(0.5), alpha - one, one), end);
  for (int iteration = 0; iteration < 50 && !hn::AllTrue(tag, done); ++iteration) {
    Vec value = hn::Neg(target);
    Vec slope = all(kTiny);
    for (int i = 0; i < Q; ++i) {
      const Vec x = hn::Max(hn::Neg(a * d[i]), least);
      const Vec log = hn::Log1p(tag, x);
      value = hn::MulAdd(feq[i], hn::MulSub(one + x, log, x), value);
      slope = hn::NegMulAdd(feq[i] * d[i], log, slope);
    }
    const Vec next = hn::IfThenElse(done, a, hn::Min(a - value / slope, end));
    // The error after a step is its square over the distance to the end, at worst.
    const Vec small = hn::MulAdd(all(1e-5), hn::Min(one, end - next), all(1e-13));
    done = hn::Or(done, hn::Abs(next - a) < small);
    a = next;
  }
  return a + one;
}

/// The series' coefficients m_k / (k (k - 1)), at index k - 2.
template <int Order, int Q>
HWY_INLINE Vecs<Order - 1> seriesOf(const Vecs<Q>& feq, const Vecs<Q>& d) {
  Vecs<Order - 1> m;
#pragma GCC unroll 12
  for (int k = 0; k < Order - 1; ++k) {
    m[k] = all(k == 0 ? kTiny : 0);
  }
  for (int i = 0; i < Q; ++i) {
    const Vec square = d[i] * d[i];
    Vec term = feq[i];
#pragma GCC unroll 6
    for (int k = 0; k < Order - 1; k += 2) {
      term = term * square;
      m[k] = m[k] + term;
      m[k + 1] = hn::MulAdd(term, d[i], m[k + 1]);
    }
  }
#pragma GCC unroll 12
  for (int k = 0; k < Order - 1; ++k) {
    m[k] = m[k] * all(1.0 / ((k + 1) * (k + 2)));
  }
  return m;
}

/// One step of Newton's method on the series, which squares the error of alpha.
template <int Terms>
HWY_INLINE Vec refineAlpha(const Vecs<Terms>& series, Vec alpha) {
  const Vec a = alpha - all(1);
  Vec sum = series[Terms - 1];  // the series over a^2
  Vec derivative = all(0);
  Vec atMinusOne = series[Terms - 1];
#pragma GCC unroll 12
  for (int k = Terms - 2; k >= 0; --k) {
    derivative = hn::MulAdd(derivative, a, sum);
    sum = hn::MulAdd(sum, a, series[k]);
    atMinusOne = series[k] - atMinusOne;
  }
  return alpha - hn::MulSub(sum, a * a, atMinusOne) / (a * hn::MulAdd(derivative, a, sum + sum));
}

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
