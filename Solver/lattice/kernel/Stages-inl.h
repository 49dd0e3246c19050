// The stages of the ELBGK collision on one vector of nodes. With the symbols of lattice/Lattice.h,
//
//   f' = f + G/2,   f* = f' + alpha beta (feq(f') - f') + G/2,
//   G_i = F (3 c_x + (9 c_x^2 - 3) u_x) feq_i(1, (0, u_y, u_z)).
//
// G is the forcing term for a force F along x: F dfeq/d(rho u_x), to first order in u_x, which is
// the scheme of Guo, Zheng and Shi (2002). The equilibrium is a product over the axes,
//
//   g = feq/w = rho prod (1 + e),   e = {s - 3u, -s/2, s + 3u} for c = {-1, 0, 1},
//   s = 2 (sqrt(1 + 3u^2) - 1).
//
// An "excess" is a quantity less its value at rest, such as e. The "deficit" is (feq - f')/w, and d
// is f'/feq - 1, as in Alpha-inl.h. A "line" is a triple of directions that differ in c_x alone.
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

template <int D, bool Forced, Series Kind>
struct Stages {
  static constexpr int Q = stencil::directions(D);
  static constexpr int kLines = Q / 3;
  static constexpr int kTerms = orderOf(Kind) - 1;
  static constexpr double kCorner = stencil::weight(D, 0);
  /// The greatest (3u)^2 for the series AtRest, and for the two after it. Up to these the
  /// polynomials of secondMoment keep their accuracy.
  static constexpr double kAtRestSpeed = 4e-6;
  static constexpr double kSlowSpeed = 2e-3;

  struct Momenta {
    Vec excess;   // of the density
    Vec inverse;  // 3 w_corner / density
    Vecs<D> sums;
  };

  struct Equilibrium {
    Vecs<kLines> lineExcess;  // of the density times the factors of g along y and z
    Vecs<3> xExcess;          // of the factor of g along x
    Vecs<3> forcing;          // half the force's change of that factor
  };

  struct SeriesMoments {
    Vecs<kTerms> m;  // as SeriesRoot takes them
    Vec scale;       // what d is multiplied by in them
    Vec farthest;    // the greatest (d scale)^2
  };

  /// What has to last until the nodes are written.
  struct NodeData {
    Vec density;
    Vec speed;        // (3u)^2
    Vec across;       // its part across x
    Vecs<Q> deficit;  // (feq - f)/w
    Equilibrium equilibrium;
  };

  struct Rate {
    SeriesRoot<Kind> root;
    bool beyond;  // whether a node lies beyond the longest series
    Vec density;
    Vec omega;  // alpha beta; until the rate is ended, beta
  };

  /// Sums h over the first Axes axes, from a direction on: the mass, then the momenta, each
  /// times 6^Axes.
  template <int Axes, class Slots>
  static HWY_INLINE Vecs<Axes + 1> sumOver(const Slots& slots, int direction) {
    Vecs<Axes + 1> sums;
    if constexpr (Axes == 0) {
      sums[0] = get(slots[direction]);
    } else {
      constexpr int kStep = stencil::placeValue(Axes - 1);
      const Vecs<Axes> back = sumOver<Axes - 1>(slots, direction);
      const Vecs<Axes> forth = sumOver<Axes - 1>(slots, direction + 2 * kStep);
      sums[Axes] = forth[0] - back[0];
#pragma GCC unroll 3
      for (int k = 0; k < Axes; ++k) {
        sums[k] = back[k] + forth[k];
      }
      const Vecs<Axes> rest = sumOver<Axes - 1>(slots, direction + kStep);
#pragma GCC unroll 3
      for (int k = 0; k < Axes; ++k) {
        sums[k] = hn::MulAdd(all(4), rest[k], sums[k]);
      }
    }
    return sums;
  }

  template <class Slots>
  static HWY_INLINE void findMomenta(const Slots& slots, Momenta& momenta) {
    const Vecs<D + 1> sums = sumOver<D>(slots, 0);
    momenta.excess = sums[0] * all(kCorner);
    momenta.inverse = all(3) / (sums[0] + all(1 / kCorner));
#pragma GCC unroll 3
    for (int a = 0; a < D; ++a) {
      momenta.sums[a] = sums[a + 1];
    }
  }

  /// 2 (sqrt(1 + 3u^2) - 1), from the square of 3u. The polynomials keep the digits that the root
  /// would lose in a slow flow. Up to their greatest speeds they are within 5e-16, and within 4e-14
  /// u.
  static HWY_INLINE Vec secondMoment(Vec s) {
    if constexpr (Kind == Series::AtRest) {
      return s * hn::MulAdd(s, all(-1.0 / 36), all(1.0 / 3));
    } else if constexpr (kTerms == 2) {
      // The term in s^4 is replaced by the nearest mix of the two before it.
      constexpr double kFourth = -5.0 / 5184;
      constexpr double kThird = 1.0 / 216 + 1.5 * kSlowSpeed * kFourth;
      constexpr double kSecond = -1.0 / 36 - 0.525 * kSlowSpeed * kSlowSpeed * kFourth;
      return s * hn::MulAdd(s, hn::MulAdd(s, all(kThird), all(kSecond)), all(1.0 / 3));
    } else {
      return hn::Sqrt(hn::MulAdd(s, all(4.0 / 3), all(4))) - all(2);
    }
  }

  /// The excess of the factors of g along an axis, from v = 3u.
  static HWY_INLINE Vecs<3> factorsOf(Vec v) {
    const Vec s = secondMoment(v * v);
    return {{s - v, s * all(-0.5), s + v}};
  }

  /// The excess of a product, from those of its factors.
  static HWY_INLINE Vec product(Vec first, Vec second) {
    return hn::MulAdd(first + all(1), second, first);
  }

  /// The force is half of F over w_corner.
  static HWY_INLINE void findEquilibrium(const Momenta& momenta, Vec force, Equilibrium& g,
                                         NodeData& data) {
    const Vec along = (Forced ? momenta.sums[0] + force : momenta.sums[0]) * momenta.inverse;
    const Vec up = momenta.sums[1] * momenta.inverse;
    const Vec aside = momenta.sums[D - 1] * momenta.inverse;
    const Vec across = D == 2 ? up * up : up * up + aside * aside;
    data.density = momenta.excess + all(1);
    data.speed = along * along + across;
    if constexpr (Kind == Series::Axial) {
      data.across = across;
    }
    const Vecs<3> x = factorsOf(along);
    const Vecs<3> y = factorsOf(up);
    const Vecs<3> z = factorsOf(aside);
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      g.xExcess[c] = x[c];
      const Vec plane = product(momenta.excess, y[c]);
#pragma GCC unroll 3
      for (int k = 0; k < kLines / 3; ++k) {
        g.lineExcess[3 * k + c] = D == 2 ? plane : product(plane, z[k]);
      }
    }
    if constexpr (Forced) {
      const Vec half = momenta.inverse * force;  // 3F / (2 rho)
      const Vec slope = half * along * all(2.0 / 3);
      g.forcing[0] = slope - half;
      g.forcing[1] = slope * all(-0.5);
      g.forcing[2] = slope + half;
    }
  }

  /// The entropic equilibrium has g_i g_opposite = g_rest^2, so d needs no division of its own.
  template <class Slots>
  static HWY_INLINE void sumByPairs(const Slots& slots, const Equilibrium& g, NodeData& data,
                                    SeriesMoments& moments) {
    // The short series have registers enough to sum the directions of each weight apart.
    constexpr int kSets = kTerms == 2 ? D + 1 : kTerms == 4 ? 2 : 1;
    Vecs<kTerms> sums[kSets];
    bool begun[kSets] = {};
    Vec farthest = all(0);
    const auto take = [&](int i, Vec deficit, Vec opposite) HWY_ATTR {
      if constexpr (Forced) {
        deficit = hn::NegMulAdd(g.lineExcess[i / 3] + all(1), g.forcing[i % 3], deficit);
      }
      data.deficit[i] = deficit;
      const Vec d = Kind == Series::AtRest ? deficit : hn::MulAdd(deficit, opposite, deficit);
      const int moving = stencil::speedSquared(D, i);
      const int set = kTerms == 2 ? moving : kSets == 2 && i % 3 == 1 ? 1 : 0;
      const int weight = kTerms == 2 ? 1 : 1 << 2 * (D - moving - set);
      Vec term = weight == 1 ? deficit * d : deficit * all(weight) * d;
      const Vec square = d * d;
      farthest = hn::Max(farthest, square);
      Vecs<kTerms>& sum = sums[set];
#pragma GCC unroll 6
      for (int k = 0; k < kTerms; k += 2) {
        sum[k] = begun[set] ? sum[k] + term : term;
        sum[k + 1] = begun[set] ? hn::MulAdd(term, d, sum[k + 1]) : term * d;
        term = term * square;
      }
      begun[set] = true;
    };
    const auto excess = [&](int i)
                            HWY_ATTR { return product(g.lineExcess[i / 3], g.xExcess[i % 3]); };
    const auto deficit = [&](int i) HWY_ATTR {
      const Vec line = g.lineExcess[i / 3];
      return Kind == Series::AtRest
                 ? hn::MulAdd(line + all(1), g.xExcess[i % 3], line - get(slots[i]))
                 : excess(i) - get(slots[i]);
    };
#pragma GCC unroll 14
    for (int i = 0; i < Q / 2; ++i) {
      const Vec own = excess(i);
      const Vec opposite = excess(Q - 1 - i);
      const Vec first = deficit(i);
      const Vec second = deficit(Q - 1 - i);
      take(i, first, opposite);
      take(Q - 1 - i, second, own);
    }
    const Vec rest = excess(Q / 2);
    take(Q / 2, deficit(Q / 2), rest);
    moments.scale = (rest + all(1)) * (rest + all(1));
    moments.farthest = farthest;
#pragma GCC unroll 12
    for (int k = 0; k < kTerms; ++k) {
      Vec total = sums[kSets == 2 ? 1 : 0][k];
#pragma GCC unroll 3
      for (int set = 1; set < kSets; ++set) {  // each moving axis quarters the weight
        total = hn::MulAdd(total, all(4), sums[kSets == 2 ? 0 : set][k]);
      }
      moments.m[k] = total;
    }
  }

  /// In a flow along x the directions with the same c_x share their g, which can wait till the end.
  template <class Slots>
  static HWY_INLINE void sumByColumns(const Slots& slots, const Equilibrium& g, NodeData& data,
                                      SeriesMoments& moments) {
    Vecs<3> second;
    Vecs<3> third;
#pragma GCC unroll 3
    for (int moving = 0; moving < D; ++moving) {
#pragma GCC unroll 3
      for (int c = 0; c < 3; ++c) {  // each moving axis quarters the weight
        second[c] = moving == 0 ? all(0) : second[c] * all(4);
        third[c] = moving == 0 ? all(0) : third[c] * all(4);
      }
#pragma GCC unroll 27
      for (int i = 0; i < Q; ++i) {
        if (stencil::speedSquared(D, i / 3 * 3 + 1) == moving) {
          const int c = i % 3;
          const Vec line = g.lineExcess[i / 3];
          const Vec factor = Forced ? g.xExcess[c] - g.forcing[c] : g.xExcess[c];
          const Vec deficit = hn::MulAdd(line + all(1), factor, line - get(slots[i]));
          data.deficit[i] = deficit;
          second[c] = moving == 0 ? deficit * deficit : second[c] + deficit * deficit;
          third[c] = moving == 0 ? deficit * deficit * deficit
                                 : hn::MulAdd(deficit * deficit, deficit, third[c]);
        }
      }
    }
#pragma GCC unroll 3
    for (int c = 0; c < 3; ++c) {
      const Vec opposite = g.xExcess[2 - c] + all(1);
      second[c] = second[c] * opposite;
      third[c] = third[c] * (opposite * opposite);
    }
    moments.m[0] = hn::MulAdd(second[1], all(4), second[0] + second[2]);
    moments.m[1] = hn::MulAdd(third[1], all(4), third[0] + third[2]);
    moments.scale = (g.xExcess[1] + all(1)) * (g.xExcess[1] + all(1)) * data.density;
  }

  template <class Slots>
  static HWY_INLINE void findDeparture(const Slots& slots, const Equilibrium& g, NodeData& data,
                                       SeriesMoments& moments) {
    if constexpr (Kind == Series::Axial) {
      sumByColumns(slots, g, data, moments);
    } else {
      sumByPairs(slots, g, data, moments);
    }
    if constexpr (Forced) {
#pragma GCC unroll 9
      for (int k = 0; k < kLines; ++k) {
        data.equilibrium.lineExcess[k] = g.lineExcess[k];
      }
#pragma GCC unroll 3
      for (int c = 0; c < 3; ++c) {
        data.equilibrium.forcing[c] = g.forcing[c];
        if constexpr (Kind == Series::Thirteenth) {
          data.equilibrium.xExcess[c] = g.xExcess[c];
        }
      }
    }
  }

  /// Whether the series holds in every node. The short ones bound d by their last even moment, in
  /// which no direction weighs less than the least g.
  static HWY_INLINE bool holds(const SeriesMoments& moments, const NodeData& data) {
    constexpr double kSquare = boundOf(Kind) * boundOf(Kind);
    const Vec scale = moments.scale;
    if constexpr (Kind == Series::AtRest) {
      // One product bounds d, the speed and d times the speed.
      const Vec square = data.density * data.density;
      const Vec departure = hn::MulAdd(square, all(kNeglectBound / kAtRestSpeed), moments.m[0]);
      const Vec speed = data.speed + all(kNeglectBound / kSquare);
      return hn::AllTrue(Tag(), departure * speed < square * all(kNeglectBound));
    } else if constexpr (kTerms == 2) {
      // g is at least 0.92 of the density. The last factor also rules out a greater speed.
      const Vec least =
          hn::NegMulAdd(data.speed, all(0.92 * kSquare / kSlowSpeed), all(0.92 * kSquare));
      Vec departure = moments.m[0];
      if constexpr (Kind == Series::Axial) {  // its two errors share what is allowed
        departure = departure * hn::MulAdd(data.across, all(kSquare / kNeglectBound), all(1));
      }
      return hn::AllTrue(Tag(), departure < least * data.density * scale);
    } else if constexpr (Kind == Series::Fifth) {
      // g over the density is at least 1 - sum 3|u|, and so at least 0.9 - 2.5 D (3u)^2.
      constexpr double kFourth = kSquare * kSquare;
      const Vec least = hn::NegMulAdd(data.speed, all(2.5 * D * kFourth), all(0.9 * kFourth));
      return hn::AllTrue(Tag(), moments.m[2] < least * data.density * scale * (scale * scale));
    } else {
      return hn::AllTrue(Tag(), moments.farthest < scale * scale * all(kSquare));
    }
  }

  /// Returns false if the nodes need a later series.
  static HWY_INLINE bool beginRate(const SeriesMoments& moments, const NodeData& data, Vec twiceTau,
                                   Rate& rate) {
    rate.beyond = !holds(moments, data);
    if (Kind != Series::Thirteenth && rate.beyond) {
      return false;
    }
    const Vec density = rate.density = data.density;  // beta = 1 / (2 tau / density + 1)
    if constexpr (Kind == Series::AtRest) {
      const Vec divisor = hn::MulAdd(moments.m[0], all(3), all(kTiny));
      rate.omega =
          hn::MulAdd(divisor, density + density, moments.m[1]) / (divisor * (density + twiceTau));
    } else {
      rate.root.begin(moments.m, moments.scale);
      rate.omega = density / (density + twiceTau);
    }
    return true;
  }

  static HWY_NOINLINE HWY_FLATTEN void search(const NodeData& data, Vec& alpha) {
    const auto g = [&](int i) HWY_ATTR {
      return (data.equilibrium.lineExcess[i / 3] + all(1)) *
             (data.equilibrium.xExcess[i % 3] + all(1));
    };
    const Vec inverse = all(-1) / (g(Q / 2) * g(Q / 2));
    Vecs<Q> feq;
    Vecs<Q> d;
    for (int i = 0; i < Q; ++i) {
      feq[i] = g(i) * all(stencil::weight(D, i));
      d[Q - 1 - i] = data.deficit[Q - 1 - i] * g(i) * inverse;
    }
    alpha = searchAlpha(feq, d, alpha);
  }

  static HWY_INLINE void endRate(const NodeData& data, Rate& rate) {
    if constexpr (Kind != Series::AtRest) {
      Vec alpha = rate.root.alpha();
      if constexpr (Kind == Series::Thirteenth) {
        if (rate.beyond) {
          search(data, alpha);
        }
      }
      rate.omega = rate.omega * alpha;
    }
  }

  /// With Partly, the first lanes are skipped.
  template <bool Partly, class Slots>
  static HWY_INLINE void relax(const Slots& slots, const NodeData& data, Vec omega, Index skipped) {
    const auto kept = hn::FirstN(Tag(), skipped);
    const auto collided = [&](int i, Vec h, Vec replaced) HWY_ATTR {
      h = hn::MulAdd(omega, data.deficit[i], h);
      if constexpr (Forced) {
        const Vec line = hn::MulAdd(data.equilibrium.lineExcess[i / 3], all(2), all(2));
        h = hn::MulAdd(line, data.equilibrium.forcing[i % 3], h);
      }
      return Partly ? hn::IfThenElse(kept, replaced, h) : h;
    };
#pragma GCC unroll 14
    for (int i = 0; i <= Q / 2; ++i) {
      const Vec own = get(slots[i]);
      const Vec opposite = get(slots[Q - 1 - i]);
      put(collided(i, own, opposite), slots[Q - 1 - i]);
      if (i < Q / 2) {
        put(collided(Q - 1 - i, opposite, own), slots[i]);
      }
    }
  }
};

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
