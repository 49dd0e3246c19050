// The gradient and quasi-chemical collisions (model/Collisions.h) on one vector of nodes. They take
// the step of Stages-inl.h with their own Delta in place of feq - f':
//
//   Delta = f' x,   x = -r   or   x = -(1 - P) 2 sinh(r/2),   r = (1 - P) ln(1 + d).
//
// P is the least-squares projection on 1 and c under the weights f'. It takes ln(feq/w) away whole,
// so d stands for f'/w, and a slow flow keeps its digits. With phi as in Alpha-inl.h, alpha solves
//
//   H(f' + alpha Delta) - H(f') = alpha sum f' x r + sum f' phi(alpha x) = 0.
//
// Highway includes this file once for each instruction set.
#if defined(ELBM_LATTICE_DESCENT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ELBM_LATTICE_DESCENT_INL_H
#undef ELBM_LATTICE_DESCENT_INL_H
#else
#define ELBM_LATTICE_DESCENT_INL_H
#endif

#include <cmath>

#include "lattice/kernel/Alpha-inl.h"
#include "model/Stencil.h"
#include "problem/Choices.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

template <class Real, int D>
class Descent {
public:
  static constexpr int Q = stencil::directions(D);
  using Vec = VecOf<Real>;
  using Node = VecsOf<Real, Q>;

  /// Sets the change to Delta in the form of Stages-inl.h's deficit. The scale is 4^D rho.
  static HWY_NOINLINE void descend(Collision kind, Vec scale, const Node& g, const Node& d,
                                   Node& change, Vec& alpha) {
    Node f;  // f' / rho
    Node r;
    Vec farthest = all(0);
#pragma GCC unroll 27
    for (int i = 0; i < Q; ++i) {
      change[i] = hn::MulAdd(g[i], d[i], g[i]);
      f[i] = change[i] * all(stencil::weight(D, i));
      farthest = hn::Max(farthest, hn::Abs(d[i]));
    }
    const bool near = hn::AllTrue(TagOf<Real>(), farthest < all(kNear));
#pragma GCC unroll 1
    for (int i = 0; i < Q; ++i) {
      r[i] = near ? d[i] * polynomial<8>(d[i],
                                         [](int k) { return (k % 2 == 0 ? 1.0 : -1.0) / (k + 1); })
                  : logarithm(d[i]);
    }
    const Fit fit(f);
    fit.subtractFrom(r);
    Node minusX = r;
    if (kind == Collision::QuasiChemical) {
#pragma GCC unroll 1
      for (int i = 0; i < Q; ++i) {
        constexpr double kSinh[] = {1, 1.0 / 24, 1.0 / 1920};
        minusX[i] = near ? r[i] * polynomial<3>(r[i] * r[i], [&](int k) { return kSinh[k]; })
                         : all(2) * hn::CallSinh(TagOf<Real>(), r[i] * all(0.5));
      }
      fit.subtractFrom(minusX);
    }
    alpha = near ? seriesAlpha(f, r, minusX) : searchedAlpha(f, r, minusX);
#pragma GCC unroll 27
    for (int i = 0; i < Q; ++i) {
      change[i] = scale * all(-1.0 / (1 << stencil::speedSquared(D, i))) * change[i] * minusX[i];
    }
  }

private:
  static constexpr auto all = everywhere<Real>;
  /// Below this |d| the series of ln(1 + d) and sinh are exact to rounding, and alpha's to 3e-10.
  static constexpr double kNear = 0.0125;

  template <int Terms, class Coefficient>
  static HWY_INLINE Vec polynomial(Vec x, const Coefficient& coefficient) {
    Vec sum = all(coefficient(Terms - 1));
#pragma GCC unroll 12
    for (int k = Terms - 2; k >= 0; --k) {
      sum = hn::MulAdd(sum, x, all(coefficient(k)));
    }
    return sum;
  }

  /// A population that is not positive has none, and ends the run as diverged.
  static HWY_INLINE Vec logarithm(Vec d) {
    return hn::IfThenElse(d > all(-1), hn::Log1p(TagOf<Real>(), d), all(NAN));
  }

  /// The sum of the values, and those of the values times each c_a, over the first Axes axes.
  template <int Axes, class Values>
  static HWY_INLINE VecsOf<Real, Axes + 1> sumOver(const Values& values, int direction = 0) {
    VecsOf<Real, Axes + 1> sums;
    if constexpr (Axes == 0) {
      sums[0] = values(direction);
    } else {
      constexpr int kStep = stencil::placeValue(Axes - 1);
      const auto back = sumOver<Axes - 1>(values, direction);
      const auto rest = sumOver<Axes - 1>(values, direction + kStep);
      const auto forth = sumOver<Axes - 1>(values, direction + 2 * kStep);
      sums[Axes] = forth[0] - back[0];
#pragma GCC unroll 3
      for (int k = 0; k < Axes; ++k) {
        sums[k] = back[k] + forth[k] + rest[k];
      }
    }
    return sums;
  }

  /// 1 - P, by the factors L D L^T of the Gram matrix, sum f psi psi^T with psi = (1, c).
  class Fit {
  public:
    explicit HWY_INLINE Fit(const Node& f) : f_(f) {
#pragma GCC unroll 4
      for (int a = 0; a <= D; ++a) {
        Vec scaled[D + 1];
#pragma GCC unroll 4
        for (int b = 0; b <= a; ++b) {
          Vec sum = all(0);
#pragma GCC unroll 27
          for (int i = 0; i < Q; ++i) {
            const int sign = stencil::invariant(D, i, a) * stencil::invariant(D, i, b);
            sum = sign == 0 ? sum : sign > 0 ? sum + f[i] : sum - f[i];
          }
#pragma GCC unroll 3
          for (int k = 0; k < b; ++k) {
            sum = hn::NegMulAdd(scaled[k], factor_[b][k], sum);
          }
          scaled[b] = sum;
          factor_[a][b] = b == a ? all(1) / sum : sum * factor_[b][b];
        }
      }
    }

    HWY_NOINLINE HWY_FLATTEN void subtractFrom(Node& values) const {
      auto fit = sumOver<D>([&](int i) HWY_ATTR { return f_[i] * values[i]; });
#pragma GCC unroll 4
      for (int a = 0; a <= D; ++a) {
#pragma GCC unroll 3
        for (int b = 0; b < a; ++b) {
          fit[a] = hn::NegMulAdd(factor_[a][b], fit[b], fit[a]);
        }
      }
#pragma GCC unroll 4
      for (int a = D; a >= 0; --a) {
        fit[a] = fit[a] * factor_[a][a];
#pragma GCC unroll 3
        for (int b = a + 1; b <= D; ++b) {
          fit[a] = hn::NegMulAdd(factor_[b][a], fit[b], fit[a]);
        }
      }
#pragma GCC unroll 27
      for (int i = 0; i < Q; ++i) {
        Vec sum = fit[0];
#pragma GCC unroll 3
        for (int a = D; a > 0; --a) {
          const int c = stencil::invariant(D, i, a);
          sum = c == 0 ? sum : c > 0 ? sum + fit[a] : sum - fit[a];
        }
        values[i] = values[i] - sum;
      }
    }

  private:
    const Node& f_;
    Vec factor_[D + 1][D + 1];  // L, with the inverse of D on the diagonal
  };

  /// Newton's method on the series sum over k of alpha^(k+1) m_(k+2) / ((k+1)(k+2)) = -sum f x r,
  /// in the moments m of -x.
  static HWY_INLINE Vec seriesAlpha(const Node& f, const Node& r, const Node& minusX) {
    constexpr int kTerms = 6;
    VecsOf<Real, kTerms> m = {{all(kTiny<Real>), all(0), all(0), all(0), all(0), all(0)}};
    Vec production = all(kTiny<Real>);
#pragma GCC unroll 1
    for (int i = 0; i < Q; ++i) {
      Vec term = f[i] * minusX[i];
      production = hn::MulAdd(term, r[i], production);
#pragma GCC unroll 6
      for (int k = 0; k < kTerms; ++k) {
        term = term * minusX[i];
        m[k] = m[k] + term;
      }
    }
    Vec alpha = all(2);
    for (int iteration = 0; iteration < 2; ++iteration) {
      Vec value = all(0);
      Vec slope = all(0);
#pragma GCC unroll 6
      for (int k = kTerms - 1; k >= 0; --k) {
        value = hn::MulAdd(value, alpha, m[k] * all(1.0 / ((k + 1) * (k + 2))));
        slope = hn::MulAdd(slope, alpha, m[k] * all(1.0 / (k + 2)));
      }
      alpha = alpha - hn::MulSub(value, alpha, production) / slope;
    }
    return alpha;
  }

  /// The condition is convex in alpha, so Newton's method closes in on the root from above once it
  /// is past the minimum. The range ends where a population would vanish.
  static HWY_INLINE Vec searchedAlpha(const Node& f, const Node& r, const Node& minusX) {
    const TagOf<Real> tag;
    constexpr double kCancels = kIsSingle<Real> ? 0.1 : 3e-3;  // below this phi needs its series
    Vec production = all(0);
    Vec steepest = all(kTiny<Real>);
    Vec farthest = all(0);
#pragma GCC unroll 1
    for (int i = 0; i < Q; ++i) {
      production = hn::MulAdd(f[i] * minusX[i], r[i], production);
      steepest = hn::Max(steepest, minusX[i]);
      farthest = hn::Max(farthest, hn::Abs(minusX[i]));
    }
    const Vec end = all(1 - kPositiveMargin<Real>) / steepest;
    const Vec guess = seriesAlpha(f, r, minusX);
    auto done = hn::Or(farthest < all(kNear), hn::IsNaN(production));
    Vec alpha = hn::Min(hn::IfThenElse(hn::Abs(guess - all(2)) < all(0.5), guess, all(2)), end);
    for (int iteration = 0; iteration < kMostSearchSteps && !hn::AllTrue(tag, done); ++iteration) {
      Vec slope = hn::Neg(production);
      Vec value = alpha * slope;
#pragma GCC unroll 1
      for (int i = 0; i < Q; ++i) {
        const Vec y = hn::Neg(alpha * minusX[i]);
        const Vec log = hn::Log1p(tag, y);
        const Vec series = y * y * polynomial<6>(y, [](int k) {
                             return (k % 2 == 0 ? 1.0 : -1.0) / ((k + 1) * (k + 2));
                           });
        const Vec phi =
            hn::IfThenElse(hn::Abs(y) < all(kCancels), series, hn::MulSub(all(1) + y, log, y));
        value = hn::MulAdd(f[i], phi, value);
        slope = hn::NegMulAdd(f[i] * minusX[i], log, slope);
      }
      const Vec newton = hn::IfThenElse(slope > all(0), alpha - value / slope, alpha + alpha);
      const Vec next = hn::IfThenElse(done, alpha, hn::Min(newton, end));
      done = hn::Or(done, isLastStep<Real>(next - alpha, end - next));
      alpha = next;
    }
    return alpha;
  }
};

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
