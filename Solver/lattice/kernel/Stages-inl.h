// The stages of the ELBGK collision on one vector of nodes. With the symbols of lattice/Lattice.h,
//
//   f' = f + G/2,   f* = f' + alpha beta (feq(f') - f') + G/2,
//   G_i = F (3 c_x + (9 c_x^2 - 3) u_x) feq_i(1, (0, u_y, u_z)).
//
// G is the forcing term for a force F along x: F dfeq/d(rho u_x), to first order in u_x, which is
// the scheme of Guo, Zheng and Shi (2002). The equilibrium is a product over the axes,
//
//   feq/w = rho g,   g = prod {1 + 3q - 3u, 1 - 3q/2, 1 + 3q + 3u} for c = {-1, 0, 1},
//   q = 2 (sqrt(1 + 3u^2) - 1) / 3.
//
// So feq - f' is taken in moments, an axis at a time. Along one, those of f/w = {a, b, c} are
//
//   {a + 4b + c,  c - a,  a + c},   and in equilibrium 6 {1, u, 1/3 + q}.
//
// The mass and the momentum of feq - f' are then zero by construction, and the way back has no
// rounded factor. A rounded 1/36 would instead drain a fixed share of the momentum in each step,
// which in single precision adds up to an error of the flow. (D3Q27 in double precision subtracts
// the populations themselves, which is quicker.)
//
// A float also stalls once a step would change it by less than half its last digit, which in a gap
// of 400 nodes is 3e-4 short of the steady flow. So in single precision the highest moment, which
// carries no mass, momentum or stress, gets a dither of about that digit.
//
// The "deficit" is 4^D (feq - f')/w, halved for each axis along which its direction moves. d is
// f'/feq - 1, as in Alpha-inl.h. A "line" is a triple of directions that differ in c_x alone.
//
// Highway includes this file once for each instruction set.
#if defined(ELBM_LATTICE_STAGES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ELBM_LATTICE_STAGES_INL_H
#undef ELBM_LATTICE_STAGES_INL_H
#else
#define ELBM_LATTICE_STAGES_INL_H
#endif

#include "lattice/kernel/Alpha-inl.h"
#include "model/Stencil.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

template <class Real, int D, bool Forced, Series Kind>
struct Stages {
  using Vec = VecOf<Real>;
  template <int Count>
  using Vecs = VecsOf<Real, Count>;
  static constexpr auto all = everywhere<Real>;

  static constexpr int Q = stencil::directions(D);
  static constexpr int kLines = Q / 3;
  static constexpr int kTerms = orderOf(Kind) - 1;
  static constexpr double kScale = D == 2 ? 36 : 216;        // 6^D
  static constexpr double kDeficitScale = D == 2 ? 16 : 64;  // 4^D
  static constexpr double kRatio = kScale / kDeficitScale;
  static constexpr bool kSlowest = Kind <= Series::Creeping;
  /// The greatest (3u)^2 for Axial and Third, and for the series before them. Up to these the
  /// polynomials of secondMoment keep their accuracy.
  static constexpr double kSlowSpeed = 2e-3;
  static constexpr double kSlowestSpeed = kIsSingle<Real> ? kSlowSpeed : 4e-7;

  struct Flow {
    Vec mass;     // 6^D rho
    Vec inverse;  // of that
    Vecs<D> u;
    Vecs<D> q;
  };

  struct SeriesMoments {
    Vecs<kTerms> m;  // as seriesRoot takes them
    Vec farthest;    // a bound on d^2, with the factors that holds() takes off
  };

  /// G/w, as the product of a factor for each line and one for each c_x.
  struct Forcing {
    Vecs<kLines> lines;
    Vecs<3> x;
  };

  /// The moments of h, and the mass. The base-3 digits of an index are the orders along the axes.
  template <class Slots>
  static HWY_INLINE void findMoments(const Slots& slots, Vecs<Q>& m, Flow& flow) {
    const auto transform = [&](int first, int step) HWY_ATTR {
      const Vec sum = m[first] + m[first + 2 * step];
      const Vec rest = m[first + step];
      m[first + step] = m[first + 2 * step] - m[first];
      m[first] = hn::MulAdd(all(4), rest, sum);
      m[first + 2 * step] = sum;
    };
#pragma GCC unroll 3
    for (int plane = 0; plane < Q; plane += 9) {
#pragma GCC unroll 3
      for (int i = plane; i < plane + 9; i += 3) {
        m[i] = load(slots[i]);
        m[i + 1] = load(slots[i + 1]);
        m[i + 2] = load(slots[i + 2]);
        transform(i, 1);
      }
#pragma GCC unroll 3
      for (int i = plane; i < plane + 3; ++i) {
        transform(i, 3);
      }
    }
#pragma GCC unroll 9
    for (int i = 0; i < (D == 3 ? 9 : 0); ++i) {
      transform(i, 9);
    }
    flow.mass = m[0] + all(kScale);
    flow.inverse = all(1) / flow.mass;
  }

  /// q, from the square of u, with the digits that the root alone would lose in a slow flow. Up to
  /// their greatest speeds the polynomials are within 2e-15, or within the rounding of a float.
  static HWY_INLINE Vec secondMoment(Vec s) {
    if constexpr (Kind == Series::Creeping) {
      return s;
    } else if constexpr (kTerms == 2 && kIsSingle<Real>) {
      return s * hn::MulAdd(s, all(-0.75), all(1));
    } else if constexpr (kTerms == 2) {
      // The term in s^4 is replaced by the nearest mix of the two before it.
      constexpr double kEnd = kSlowSpeed / 9;
      constexpr double kFourth = -135.0 / 64;
      constexpr double kThird = 9.0 / 8 + 1.5 * kEnd * kFourth;
      constexpr double kSecond = -0.75 - 0.525 * kEnd * kEnd * kFourth;
      return s * hn::MulAdd(s, hn::MulAdd(s, all(kThird), all(kSecond)), all(1));
    } else {
      const Vec rise = hn::Sqrt(hn::MulAdd(s, all(3), all(1))) - all(1);
      return hn::NegMulAdd(rise * all(1.0 / 3), rise, s);
    }
  }

  /// The push is 6^D F/2.
  static HWY_INLINE void findFlow(const Vecs<Q>& m, Vec push, Flow& flow) {
#pragma GCC unroll 3
    for (int a = 0; a < D; ++a) {
      flow.u[a] = (Forced && a == 0 ? m[1] + push : m[stencil::placeValue(a)]) * flow.inverse;
      flow.q[a] = secondMoment(flow.u[a] * flow.u[a]);
    }
  }

  template <class Slots>
  static HWY_INLINE void findDeficit(const Slots& slots, const Vecs<Q>& m, const Flow& flow,
                                     Vec push, Vec dither, Vecs<Q>& deficit) {
    if constexpr (D == 3 && !kIsSingle<Real>) {
      subtractPopulations(slots, m[0], flow, push, deficit);
    } else {
      subtractMoments(m, flow, push, dither, deficit);
    }
  }

  /// Doubles can afford the rounding, and 27 moments would not stay in the registers.
  template <class Slots>
  static HWY_INLINE void subtractPopulations(const Slots& slots, Vec massExcess, const Flow& flow,
                                             Vec push, Vecs<Q>& deficit) {
    // A factor of g, less 1, times what the deficit's scale gains beyond 2 along that axis.
    const auto excessAlong = [&](Vec u, Vec q) HWY_ATTR {
      return Vecs<3>{{(q - u) * all(3), q * all(-3), (q + u) * all(3)}};
    };
    const Vec half = push * flow.inverse;
    const Vecs<3> x = Forced ? excessAlong(flow.u[0] - half, flow.q[0] - (half + half) * flow.u[0])
                             : excessAlong(flow.u[0], flow.q[0]);
    const Vecs<3> y = excessAlong(flow.u[1], flow.q[1]);
    const Vecs<3> z = excessAlong(flow.u[2], flow.q[2]);
    // Multiplies scale + excess by such a factor, and keeps the two apart.
    const auto times = [](double scale, Vec excess, const Vecs<3>& factors, int c) HWY_ATTR {
      return hn::MulAdd(excess + all(scale), factors[c], c == 1 ? excess + excess : excess);
    };
    const Vec density = massExcess * all(8 / kScale);
#pragma GCC unroll 9
    for (int k = 0; k < kLines; ++k) {
      const double planeScale = k / 3 == 1 ? 16 : 8;
      const double scale = k % 3 == 1 ? 2 * planeScale : planeScale;
      const Vec line = times(planeScale, times(8, density, z, k / 3), y, k % 3);
#pragma GCC unroll 3
      for (int c = 0; c < 3; ++c) {
        const Vec even = hn::NegMulAdd(all(scale), load(slots[3 * k + c]), line);
        deficit[3 * k + c] = hn::MulAdd(line + all(scale), x[c], c == 1 ? even + even : even);
      }
    }
  }

  static HWY_INLINE void subtractMoments(const Vecs<Q>& m, const Flow& flow, Vec push, Vec dither,
                                         Vecs<Q>& h) {
    // The moments of feq - G/2 along all axes but the last: whole, and as an excess over rest.
    constexpr int kLast = Q / 3;
    const Vec third = all(1.0 / 3);
    const auto isEven = [](int i) { return i % 3 != 1 && i / 3 != 1; };
    Vecs<kLast> excess;
    excess[0] = m[0];
    excess[1] = m[1];
    excess[2] = hn::MulAdd(flow.mass, flow.q[0], m[0] * third);
    if constexpr (Forced) {
      excess[2] = hn::NegMulAdd(push + push, flow.u[0], excess[2]);
    }
    Vecs<kLast> whole;
    whole[0] = flow.mass;
    whole[1] = m[1];
    whole[2] = excess[2] + all(kScale / 3);
#pragma GCC unroll 6
    for (int i = 3; i < kLast; ++i) {
      whole[i] = i == 3 ? m[3] : whole[i % 3] * (i < 6 ? flow.u[1] : flow.q[1] + third);
      excess[i] = isEven(i) ? hn::MulAdd(whole[i % 3], flow.q[1], excess[i % 3] * third) : whole[i];
    }
    const auto restore = [&](int first, int step) HWY_ATTR {
      const Vec odd = h[first + step];
      const Vec even = h[first + 2 * step];
      h[first + step] = h[first] - even;
      h[first] = even - odd;
      h[first + 2 * step] = even + odd;
    };
    const Vec q = flow.q[D - 1];
#pragma GCC unroll 9
    for (int i = 0; i < kLast; ++i) {
      const Vec second = m[i + 2 * kLast];
      h[i + 2 * kLast] = isEven(i) ? hn::MulAdd(whole[i], q, hn::MulSub(excess[i], third, second))
                                   : hn::MulSub(whole[i], q + third, second);
      if (kIsSingle<Real> && i == kLast - 1) {
        const Vec size = D == 2 ? m[0] + m[1] + m[3] : (m[0] + m[1]) + (m[3] + m[kLast]);
        h[Q - 1] = hn::MulAdd(dither, size, h[Q - 1]);
      }
      if (i == 0) {
        h[0] = h[2 * kLast];
        h[kLast] = hn::Neg(h[0]);
      } else {
        h[i + kLast] = hn::MulSub(whole[i], flow.u[D - 1], m[i + kLast]);
        h[i] = i == 1 || i == 3 ? all(0) : excess[i] - m[i];
        restore(i, kLast);
      }
    }
#pragma GCC unroll 3
    for (int plane = 0; plane < Q; plane += 9) {
#pragma GCC unroll 3
      for (int i = plane; i < (D == 3 ? plane + 3 : 0); ++i) {
        restore(i, 3);
      }
#pragma GCC unroll 3
      for (int i = plane; i < plane + 9; i += 3) {
        restore(i, 1);
      }
    }
  }

  /// The factors of g along an axis, with those of the moving directions that many times.
  static HWY_INLINE Vecs<3> factorsOf(const Flow& flow, int axis, double times = 1) {
    const Vec even = hn::MulAdd(all(3 * times), flow.q[axis], all(times));
    return {{hn::NegMulAdd(all(3 * times), flow.u[axis], even),
             hn::NegMulAdd(all(1.5), flow.q[axis], all(1)),
             hn::MulAdd(all(3 * times), flow.u[axis], even)}};
  }

  /// For each line, the product of those factors across x.
  static HWY_INLINE Vecs<kLines> linesOf(const Flow& flow, double times = 1) {
    const Vecs<3> y = factorsOf(flow, 1, times);
    const Vecs<3> z = factorsOf(flow, D - 1, times);
    Vecs<kLines> lines;
#pragma GCC unroll 9
    for (int k = 0; k < kLines; ++k) {
      lines[k] = D == 2 ? y[k] : y[k % 3] * z[k / 3];
    }
    return lines;
  }

  /// 1 / (4^D rho g_rest^2), with the factors of g along that many axes. The entropic equilibrium
  /// has g_i g_opposite = g_rest^2, so d needs no division of its own.
  static HWY_INLINE Vec normOf(const Flow& flow, int axes = D) {
    if constexpr (kTerms == 2) {
      Vec sum = flow.q[0];
#pragma GCC unroll 2
      for (int a = 1; a < axes; ++a) {
        sum = sum + flow.q[a];
      }
      return flow.inverse *
             hn::MulAdd(sum, hn::MulAdd(sum, all(6 * kRatio), all(3 * kRatio)), all(kRatio));
    } else {
      const Vec rest = linesOf(flow)[kLines / 2] * factorsOf(flow, 0)[1];
      return all(kRatio) / (flow.mass * (rest * rest));
    }
  }

  static HWY_INLINE void findForcing(const Flow& flow, Vec push, Forcing& forcing) {
    const Vec odd = push * all(6 / kScale);
    const Vec rest = hn::Neg(odd * flow.u[0]);
    forcing.lines = linesOf(flow);
    forcing.x = {{hn::NegMulSub(all(2), rest, odd), rest, hn::NegMulAdd(all(2), rest, odd)}};
  }

  /// Adds the deficit's square, and its cube, to the sums. The first call sets them.
  static HWY_INLINE void addPowers(Vec deficit, bool first, Vecs<2>& sums) {
    const Vec square = deficit * deficit;
    sums[0] = first ? square : sums[0] + square;
    sums[1] = first ? square * deficit : hn::MulAdd(square, deficit, sums[1]);
  }

  /// The moments of 4^D (feq - f')/w in a gas at rest, over every Step-th direction from the first.
  /// With a Step of 3 they leave out the weight and the halving along x.
  template <int Step>
  static HWY_INLINE Vecs<2> sumAtRest(const Vecs<Q>& deficit, int first) {
    constexpr int kSets = Step == 1 ? D + 1 : D;
    Vecs<2> sums[kSets];
    bool begun[kSets] = {};
#pragma GCC unroll 27
    for (int i = first; i < Q; i += Step) {
      const int set = stencil::speedSquared(D, Step == 1 ? i : i - first + 1);
      addPowers(deficit[i], !begun[set], sums[set]);
      begun[set] = true;
    }
#pragma GCC unroll 3
    for (int set = kSets - 2; set >= 0; --set) {
      sums[set] = {
          {sums[set][0] + sums[set + 1][0], hn::MulAdd(all(2), sums[set + 1][1], sums[set][1])}};
    }
    return sums[0];
  }

  /// In a flow along x the directions with the same c_x share their g, which can wait till the end.
  static HWY_INLINE void sumByColumns(const Vecs<Q>& deficit, const Flow& flow,
                                      SeriesMoments& moments) {
    const Vecs<2> back = sumAtRest<3>(deficit, 0);
    const Vecs<2> rest = sumAtRest<3>(deficit, 1);
    const Vecs<2> forth = sumAtRest<3>(deficit, 2);
    if constexpr (Kind == Series::Creeping) {
      const Vec second = back[0] + forth[0] + rest[0];
      const Vec third = hn::MulAdd(all(2), back[1] + forth[1], rest[1]);
      moments.m = {{hn::MulAdd(flow.u[0] * all(3), back[0] - forth[0], second),
                    hn::MulAdd(flow.u[0] * all(12), back[1] - forth[1], third)}};
      moments.farthest = second;
      return;
    }
    const Vecs<3> x = factorsOf(flow, 0);
    const Vec norm = normOf(flow, 1);
    const Vec second = back[0] * x[2] + rest[0] * x[1] + forth[0] * x[0];
    const Vec moving = back[1] * (x[2] * x[2]) + forth[1] * (x[0] * x[0]);
    moments.m = {{second, hn::MulAdd(rest[1], x[1] * x[1], moving + moving) * norm}};
    moments.farthest = second * norm;
  }

  static HWY_INLINE void sumByWeights(const Vecs<Q>& deficit, const Flow& flow,
                                      SeriesMoments& moments) {
    // The short series have registers enough to sum the directions of each weight apart.
    constexpr int kSets = kTerms <= 4 ? D + 1 : 1;
    const Vecs<kLines> lines = linesOf(flow, 2);
    const Vec norm = normOf(flow);
    Vecs<3> x = factorsOf(flow, 0, 2);
    x = {{x[0] * norm, x[1] * norm, x[2] * norm}};
    Vecs<kTerms> sums[kSets];
    bool begun[kSets] = {};
    Vec farthest = all(0);
#pragma GCC unroll 27
    for (int i = 0; i < Q; ++i) {
      const Vec d = deficit[i] * lines[kLines - 1 - i / 3] * x[2 - i % 3];
      const int moving = stencil::speedSquared(D, i);
      const int set = kSets == 1 ? 0 : moving;
      const int weight = kSets == 1 ? 1 << (D - moving) : 1;
      Vec term = weight == 1 ? deficit[i] : deficit[i] * all(weight);
      const Vec square = d * d;
      farthest = hn::Max(farthest, square);
      Vecs<kTerms>& sum = sums[set];
#pragma GCC unroll 6
      for (int k = 0; k < kTerms; k += 2) {
        sum[k] = begun[set] ? hn::MulAdd(term, d, sum[k]) : term * d;
        sum[k + 1] = begun[set] ? hn::MulAdd(term, square, sum[k + 1]) : term * square;
        term = term * square;
      }
      begun[set] = true;
    }
    moments.m = sums[0];
    moments.farthest = kTerms == 2 ? sums[0][0] * all(1 / kDeficitScale) : farthest;
#pragma GCC unroll 3
    for (int set = 1; set < kSets; ++set) {
#pragma GCC unroll 4
      for (int k = 0; k < kTerms; ++k) {  // each moving axis quarters the weight
        moments.m[k] = hn::MulAdd(moments.m[k], all(2), sums[set][k]);
      }
      if constexpr (kTerms == 2) {
        moments.farthest =
            hn::Max(moments.farthest, sums[set][0] * all((1 << set) / kDeficitScale));
      }
    }
  }

  static HWY_INLINE void findSeries(const Vecs<Q>& deficit, const Flow& flow,
                                    SeriesMoments& moments) {
    if constexpr (Kind == Series::AtRest) {
      moments.m = sumAtRest<1>(deficit, 0);
      moments.farthest = moments.m[0];
    } else if constexpr (Kind <= Series::Axial) {
      sumByColumns(deficit, flow, moments);
    } else {
      sumByWeights(deficit, flow, moments);
    }
  }

  /// Where the series holds. The short ones bound d by a sum: AtRest and Creeping by one of
  /// (mass d)^2 / 9^D, and Axial and Third by one of rho g d^2.
  static HWY_INLINE MaskOf<Real> holds(const SeriesMoments& moments, const Flow& flow) {
    constexpr double kSquare = boundOf<Real>(Kind) * boundOf<Real>(Kind);
    constexpr double kNeglect = kNeglectBound<Real>;
    const Vec up = flow.u[1] * flow.u[1];
    const Vec across = D == 2 ? up : up + flow.u[D - 1] * flow.u[D - 1];
    const Vec speed = flow.u[0] * flow.u[0] + across;
    if constexpr (kSlowest) {
      // One product bounds d, the speed, and d times the speed that is left out.
      constexpr double kShare = 1 / (kScale * kRatio);
      Vec floor = all(kShare * kNeglect / kSlowestSpeed);
      if constexpr (Kind == Series::Creeping) {
        floor = hn::MulAdd(flow.u[0] * flow.u[0], all(9 * kShare * kSquare / kSlowestSpeed), floor);
      }
      return hn::MulAdd(moments.farthest, flow.inverse * flow.inverse, floor) *
                 ((Kind == Series::AtRest ? speed : across) + all(kNeglect / kSquare / 9)) <
             all(kShare * kNeglect / 9);
    } else if constexpr (kTerms == 2) {
      // g is at least 0.92. The last factor also rules out a greater speed.
      constexpr double kLeast = 0.92 * kSquare / kScale;
      const Vec least = hn::NegMulAdd(speed, all(9 * kLeast / kSlowSpeed), all(kLeast));
      Vec departure = moments.farthest;
      if constexpr (Kind == Series::Axial) {  // its two errors share what is allowed
        departure = departure * hn::MulAdd(across, all(9 * kSquare / kNeglect), all(1));
      }
      return hn::Abs(departure) < least * flow.mass;
    } else {
      return moments.farthest < all(kSquare);
    }
  }

  /// g and d of each direction. Beside the gas d is zero.
  static HWY_INLINE void findDepartures(const Vecs<Q>& deficit, const Flow& flow,
                                        GasLanes<Real> gas, Vecs<Q>& g, Vecs<Q>& d) {
    const Vecs<kLines> lines = linesOf(flow);
    const Vecs<3> x = factorsOf(flow, 0);
    const Vec norm = normOf(flow);
#pragma GCC unroll 27
    for (int i = 0; i < Q; ++i) {
      g[i] = lines[i / 3] * x[i % 3];
      d[Q - 1 - i] =
          hn::IfThenElseZero(gas.mask(), deficit[Q - 1 - i] * g[i] *
                                             (norm * all(-(1 << stencil::speedSquared(D, i)))));
    }
  }

  /// alpha beta / 4^D. The lag is 4^D 6^D tau.
  static HWY_INLINE Vec rateOf(Vec alpha, const Flow& flow, Vec lag) {
    return alpha * (flow.mass / hn::MulAdd(flow.mass, all(kDeficitScale), lag + lag));
  }

  /// The same, where the series holds or is the last.
  static HWY_INLINE Vec rateOf(const SeriesMoments& moments, const Vecs<Q>& deficit,
                               const Flow& flow, Vec lag, GasLanes<Real> gas) {
    if constexpr (kSlowest) {
      const Vec divisor = hn::MulAdd(moments.m[0], all(6 / kRatio), all(kTiny<Real>));
      return hn::MulAdd(divisor, flow.mass, moments.m[1]) /
             (divisor * hn::MulAdd(flow.mass, all(kDeficitScale / 2), lag));
    } else if constexpr (kTerms == 2) {
      // 1 + 1 / (1 - t) is 2 + t + t^2 to that order, and shares its division with beta.
      const Vec divisor = hn::MulAdd(moments.m[0], all(3), all(kTiny<Real>));
      const Vec less = divisor - moments.m[1];
      return (divisor + less) * flow.mass /
             (less * hn::MulAdd(flow.mass, all(kDeficitScale), lag + lag));
    } else {
      Vec alpha = seriesRoot(moments.m);
      if constexpr (Kind == Series::Thirteenth) {
        if (HWY_UNLIKELY(!gas.satisfy(holds(moments, flow)))) {
          Vecs<Q> feq;
          Vecs<Q> d;
          findDepartures(deficit, flow, gas, feq, d);
          for (int i = 0; i < Q; ++i) {
            feq[i] = feq[i] * all(stencil::weight(D, i));
          }
          searchAlpha(feq, d, alpha);
        }
      }
      return rateOf(alpha, flow, lag);
    }
  }

  /// Each population is rounded once, so that a force far below its last digit still counts.
  template <class Slots>
  static HWY_INLINE void relax(const Slots& slots, const Vecs<Q>& deficit, Vec rate,
                               const Forcing& forcing, GasLanes<Real> gas) {
    Vecs<D + 1> rates;
#pragma GCC unroll 4
    for (int moving = 0; moving <= D; ++moving) {
      rates[moving] = moving == 0 ? rate : rates[moving - 1] + rates[moving - 1];
    }
    const auto collided = [&](int i) HWY_ATTR {
      const Vec own = rates[stencil::speedSquared(D, i)];
      if constexpr (Forced) {
        return load(slots[i]) +
               hn::MulAdd(forcing.lines[i / 3], forcing.x[i % 3], own * deficit[i]);
      } else {
        return hn::MulAdd(own, deficit[i], load(slots[i]));
      }
    };
    const auto swap = [&](const auto& write) HWY_ATTR {
#pragma GCC unroll 13
      for (int i = 0; i < Q / 2; ++i) {
        const Vec own = collided(i);
        const Vec opposite = collided(Q - 1 - i);
        write(own, slots[Q - 1 - i]);
        write(opposite, slots[i]);
      }
      write(collided(Q / 2), slots[Q / 2]);
    };
    if (kLanesOf<Real> == 1 || (!gas.kMasksAreFree && gas.bits == gas.kAll)) {
      swap([](Vec value, Real* to) HWY_ATTR { store(value, to); });
    } else {
      swap([gas](Vec value, Real* to) HWY_ATTR { gas.write(value, to); });
    }
  }
};

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
