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
//  - ending the series at an odd order K moves the root by less than
//    (4 / ((K+1)(K+2)) + 2 / (3K)) D^K (1 + D/2)^(K+2) / (1 - D).
// The bounds below keep the error under 8e-10. Beyond them the root is searched for.
//
// Highway includes this file once for each instruction set.
#if defined(ELBM_LATTICE_ALPHA_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ELBM_LATTICE_ALPHA_INL_H
#undef ELBM_LATTICE_ALPHA_INL_H
#else
#define ELBM_LATTICE_ALPHA_INL_H
#endif

#include <algorithm>

#include "numerics/Vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

using namespace elbm::HWY_NAMESPACE;

/// The ways to alpha, from the quickest to the most general. Most are named after their last
/// moment. Axial is Third with the feq of a flow along x, and AtRest is 2 + t with that of a gas
/// at rest.
enum class Series { AtRest, Axial, Third, Fifth, Ninth, Thirteenth };

/// The series to try where one has failed.
constexpr Series after(Series series) {
  return std::max(Series::Third, Series{static_cast<int>(series) + 1});
}

/// The last moment that a series takes.
constexpr int orderOf(Series series) {
  constexpr int kOrders[] = {3, 3, 3, 5, 9, 13};
  return kOrders[static_cast<int>(series)];
}

/// The largest |d| for a series.
constexpr double boundOf(Series series) {
  constexpr double kBounds[] = {3e-5, 1.35e-3, 1.35e-3, 0.017, 0.11, 0.2};
  return kBounds[static_cast<int>(series)];
}

/// The largest (3 u d)^2 with a velocity u, of two components, that feq leaves out.
inline constexpr double kNeglectBound = 5e-19;

/// Keeps m_3/m_2 at zero in a node that is exactly at equilibrium.
inline constexpr double kTiny = 1e-100;

/// Newton's error after a step is at worst its square over the distance to the end of the range. So
/// a step of this share of that distance leaves an error of 1e-10, below that of the series.
inline constexpr double kLastSearchStep = 1e-5;
/// This only ends a search that cannot converge, as in a node that is not finite.
inline constexpr int kMostSearchSteps = 50;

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
  auto done = farthest < all(boundOf(Series::Thirteenth));
  const Vec end = all(1 - 1e-13) / largest;
  Vec a = hn::Min(hn::IfThenElse(hn::Abs(alpha - all(2)) < all(0.5), alpha - one, one), end);
  for (int iteration = 0; iteration < kMostSearchSteps && !hn::AllTrue(tag, done); ++iteration) {
    Vec value = hn::Neg(target);
    Vec slope = all(kTiny);
    for (int i = 0; i < Q; ++i) {
      const Vec x = hn::Max(hn::Neg(a * d[i]), least);
      const Vec log = hn::Log1p(tag, x);
      value = hn::MulAdd(feq[i], hn::MulSub(one + x, log, x), value);
      slope = hn::NegMulAdd(feq[i] * d[i], log, slope);
    }
    const Vec next = hn::IfThenElse(done, a, hn::Min(a - value / slope, end));
    const Vec small = hn::MulAdd(all(kLastSearchStep), hn::Min(one, end - next), all(1e-13));
    done = hn::Or(done, hn::Abs(next - a) < small);
    a = next;
  }
  return a + one;
}

/// The root of a series. It comes in two halves, so that other work can fill their long waits.
template <Series Kind>
class SeriesRoot {
public:
  static constexpr int kTerms = orderOf(Kind) - 1;

  /// Takes the moments of -d scale: m_k (-scale)^(k-2) at index k - 2, up to a common factor.
  HWY_INLINE void begin(const Vecs<kTerms>& m, Vec scale) {
    if constexpr (kTerms == 2) {
      const Vec t = m[1] / hn::MulAdd(m[0] * all(3), scale, all(kTiny));
      a_ = hn::MulAdd(t, t, t) + all(1);
    } else {
      const Vec inverse = all(1) / scale;
      const Vec odd = all(1) / hn::MulAdd(m[0], scale, all(kTiny));
      const Vec t = m[1] * all(1.0 / 3) * odd;
      if constexpr (Kind == Series::Ninth) {
        a_ = hn::MulAdd(t, t, t) + all(1);
      } else {
        a_ = fourthPowers(t, m[2] * inverse * odd, m[3] * (inverse * inverse) * odd);
      }
      if constexpr (kRefined) {
        scale_ = scale;
        a_ = a_ * inverse;
        Vec sum = all(0);
#pragma GCC unroll 12
        for (int k = kTerms - 1; k >= 0; --k) {
          series_[k] = k == 0 ? hn::MulAdd(m[0], all(0.5), all(kTiny))
                              : m[k] * all(1.0 / ((k + 1) * (k + 2)));
          sum = k == kTerms - 1 ? series_[k] : hn::MulAdd(sum, inverse, series_[k]);
        }
        target_ = sum * (inverse * inverse);
      }
    }
  }

  HWY_INLINE Vec alpha() const {
    if constexpr (kRefined) {
      // One step of Halley's method, which cubes the error, on a polynomial in -a / scale.
      Vec sum = series_[kTerms - 1];  // the polynomial over the square
      Vec first = sum;                // its derivative
      Vec second = sum;               // half of the next
#pragma GCC unroll 12
      for (int k = kTerms - 2; k >= 0; --k) {
        second = k < kTerms - 3 ? hn::NegMulAdd(second, a_, first) : second;
        first = k < kTerms - 2 ? hn::NegMulAdd(first, a_, sum) : first;
        sum = hn::NegMulAdd(sum, a_, series_[k]);
      }
      const Vec value = hn::MulSub(sum, a_ * a_, target_);
      const Vec slope = a_ * hn::NegMulAdd(first, a_, sum + sum);
      const Vec bend = hn::NegMulAdd(hn::NegMulAdd(second, a_, first + first), a_, sum);
      const Vec step = value * slope / hn::NegMulAdd(value, bend, slope * slope);
      return hn::NegMulAdd(step, scale_, hn::MulAdd(a_, scale_, all(1)));
    } else {
      return a_ + all(1);
    }
  }

private:
  static constexpr bool kRefined = kTerms > 4;

  /// The expansion of a through the fourth power of d, from t, r_4 and -r_5.
  static HWY_INLINE Vec fourthPowers(Vec t, Vec r4, Vec minusR5) {
    const Vec square = t * t;
    const Vec even = hn::MulAdd(t, hn::MulAdd(t, all(4), all(2)), all(1) - r4);
    const Vec odd = hn::MulAdd(r4, all(-1.0 / 3), hn::MulAdd(minusR5, all(0.3), all(1)));
    return hn::MulAdd(square, even, hn::MulAdd(t, odd, hn::MulAdd(minusR5, all(0.1), all(1))));
  }

  Vec a_;  // alpha - 1, and over the scale if it is still to be refined
  Vec scale_;
  Vec target_;
  Vecs<kTerms> series_;
};

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
