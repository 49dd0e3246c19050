// The ELBGK collision, f' = f - alpha beta (f - feq), for D2Q9 and D3Q27.
//
// A force F enters as Guo's: half of F . dfeq/d(rho u) is added before the collision and half
// after it. In the names below g = feq/w, and an "excess" is a quantity less its value at rest.
//
// One node's collision is a long chain of dependent operations. It is cut into several short loops
// over a block of nodes, so that the processor overlaps successive vectors.
//
// Highway includes this file once for each instruction set.
#if defined(ELBM_LATTICE_COLLISION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ELBM_LATTICE_COLLISION_INL_H
#undef ELBM_LATTICE_COLLISION_INL_H
#else
#define ELBM_LATTICE_COLLISION_INL_H
#endif

#include <algorithm>
#include <array>

#include "lattice/Alpha-inl.h"
#include "lattice/Kernel.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

template <int D, bool Forced>
class Collision {
public:
  Collision(const Box& box, const RowSlots& slots)
      : twiceTau_(2 * box.tau), halfForce_(box.force / 2), slots_(slots) {}

  /// Collides whole vectors of nodes from the start of the slots.
  HWY_INLINE void run(Index vectors, double* alpha) const {
    std::array<Nodes, kBlock> block;
    for (Index first = 0; first < vectors; first += kBlock) {
      const Index count = std::min(kBlock, vectors - first);
      collideBlock(first * kLanes, block.data(), block.data() + count);
      for (Index v = 0; alpha != nullptr && v < count; ++v) {
        hn::StoreU(block[v].alpha, Tag(), alpha + (first + v) * kLanes);
      }
    }
  }

private:
  static constexpr int Q = stencil::directions(D);
  static constexpr int kLines = Q / 3;  // triples of directions that differ in c_x alone
  static constexpr Index kBlock = (D == 2 ? 64 : 32) / kLanes;

  /// What the stages hand on, for one vector of nodes.
  struct Nodes {
    Vec excess;  // of the density
    Vecs<D> v;   // three times the velocity
    Vec beta;
    Vec half;                 // 3F / (2 rho)
    Vecs<kLines> lineExcess;  // of the density times the factors of g along y and z
    Vecs<3> xExcess;          // of the factor of g along x
    Vecs<3> push;             // half the force's change of that factor
    Vec rest;                 // g in the direction at rest
    Vec m2, m3;               // up to a common factor, and m3 times rest^2
    Vec alpha;
    Vecs<Q> nonEquilibrium;
  };

  HWY_INLINE void collideBlock(Index first, Nodes* begin, Nodes* end) const {
    Vec fastest = all(0);
    Vec thinnest = all(0);
    Index x = first;
    for (Nodes* nodes = begin; nodes != end; ++nodes, x += kLanes) {
      findVelocity(x, *nodes);
      thinnest = hn::Min(thinnest, nodes->excess);
#pragma GCC unroll 3
      for (int a = 0; a < D; ++a) {
        fastest = hn::Max(fastest, hn::Abs(nodes->v[a]));
      }
    }
    if (hn::AllTrue(Tag(), fastest < all(0.045))) {
      for (Nodes* nodes = begin; nodes != end; ++nodes) {
        findEquilibrium<true>(*nodes);
      }
    } else {
      for (Nodes* nodes = begin; nodes != end; ++nodes) {
        findEquilibrium<false>(*nodes);
      }
    }

    Vec farthest = all(0);
    x = first;
    for (Nodes* nodes = begin; nodes != end; ++nodes, x += kLanes) {
      farthest = hn::Max(farthest, findNonEquilibrium(x, *nodes));
    }
    // Every factor of g is at least 1 - 3|u|, so no g is less than this.
    const Vec least = (thinnest + all(1)) * hn::NegMulAdd(fastest, all(D), all(1));
    if (hn::AllTrue(
            Tag(), farthest < least * least * least * all(kShortSeriesBound * kShortSeriesBound))) {
      for (Nodes* nodes = begin; nodes != end; ++nodes) {
        findNearAlpha(*nodes);
      }
    } else {
      findDistantAlphas(begin, end);
    }

    x = first;
    for (Nodes* nodes = begin; nodes != end; ++nodes, x += kLanes) {
      relax(x, *nodes);
    }
  }

  HWY_INLINE Vec load(int direction, Index x) const {
    return hn::LoadU(Tag(), slots_[direction] + x);
  }

  /// Sums h over the first Axes axes, from a direction on: the mass, then the momenta, each
  /// times 6^Axes.
  template <int Axes>
  HWY_INLINE Vecs<Axes + 1> moments(int direction, Index x) const {
    Vecs<Axes + 1> sums;
    if constexpr (Axes == 0) {
      sums[0] = load(direction, x);
    } else {
      constexpr int kStep = stencil::placeValue(Axes - 1);
      const Vecs<Axes> back = moments<Axes - 1>(direction, x);
      const Vecs<Axes> rest = moments<Axes - 1>(direction + kStep, x);
      const Vecs<Axes> forth = moments<Axes - 1>(direction + 2 * kStep, x);
#pragma GCC unroll 3
      for (int k = 0; k < Axes; ++k) {
        sums[k] = hn::MulAdd(all(4), rest[k], back[k] + forth[k]);
      }
      sums[Axes] = forth[0] - back[0];
    }
    return sums;
  }

  /// 3q - 1 = 2 (sqrt(1 + 3u^2) - 1) from v = 3u. The series is quicker, and keeps the digits that
  /// the root would lose in a slow flow; its first missing term is below 1e-15 u.
  template <bool Slow>
  static HWY_INLINE Vec spread(Vec v) {
    const Vec s = v * v;
    if constexpr (Slow) {
      return hn::MulAdd(
          s * s, hn::MulAdd(s, hn::MulAdd(s, all(-5.0 / 5184), all(1.0 / 216)), all(-1.0 / 36)),
          s * all(1.0 / 3));
    } else {
      return hn::Sqrt(hn::MulAdd(s, all(4.0 / 3), all(4))) - all(2);
    }
  }

  HWY_INLINE void findVelocity(Index x, Nodes& nodes) const {
    constexpr double kScale = stencil::weight(D, 0);
    const Vecs<D + 1> sums = moments<D>(0, x);
    nodes.excess = sums[0] * all(kScale);
    const Vec density = hn::MulAdd(sums[0], all(kScale), all(1));
    const Vec inverse = all(3 * kScale) / density;
    nodes.beta = density / (density + all(twiceTau_));  // 1 / (2 tau / rho + 1)
#pragma GCC unroll 3
    for (int a = 0; a < D; ++a) {
      nodes.v[a] = (Forced && a == 0 ? sums[1] + all(halfForce_ / kScale) : sums[a + 1]) * inverse;
    }
    if constexpr (Forced) {
      nodes.half = inverse * all(halfForce_ / kScale);
    }
  }

  template <bool Slow>
  static HWY_INLINE void findEquilibrium(Nodes& nodes) {
    Vecs<kLines> line;
    line[0] = nodes.excess;
#pragma GCC unroll 3
    for (int a = 0; a < D; ++a) {
      const Vec s = spread<Slow>(nodes.v[a]);
      const Vecs<3> factor = {{s - nodes.v[a], s * all(-0.5), s + nodes.v[a]}};
      const int known = a == 0 ? 0 : stencil::placeValue(a - 1);
#pragma GCC unroll 3
      for (int c = 2; c >= 0; --c) {
        if (a == 0) {
          nodes.xExcess[c] = factor[c];
        }
#pragma GCC unroll 3
        for (int k = 0; k < known; ++k) {
          line[c * known + k] = hn::MulAdd(line[k] + all(1), factor[c], line[k]);
        }
      }
    }
#pragma GCC unroll 9
    for (int k = 0; k < kLines; ++k) {
      nodes.lineExcess[k] = line[k];
    }
    if constexpr (Forced) {
      const Vec slope = nodes.half * nodes.v[0] * all(2.0 / 3);
      nodes.push[0] = slope - nodes.half;
      nodes.push[1] = slope * all(-0.5);
      nodes.push[2] = slope + nodes.half;
    }
  }

  static HWY_INLINE Vec equilibriumExcess(const Nodes& nodes, int direction) {
    const Vec line = nodes.lineExcess[direction / 3];
    return hn::MulAdd(line + all(1), nodes.xExcess[direction % 3], line);
  }

  static HWY_INLINE Vec halfPush(const Nodes& nodes, int direction) {
    return (nodes.lineExcess[direction / 3] + all(1)) * nodes.push[direction % 3];
  }

  /// The entropic equilibrium has g_i g_opposite = g_rest^2, so d needs no division of its own.
  /// Returns the sum of g g_rest^2 d^2 over the directions, which bounds every d.
  HWY_INLINE Vec findNonEquilibrium(Index x, Nodes& nodes) const {
    // Sums over the directions of equal weight, of h^neq d and h^neq d^2, with d times g_rest^2.
    Vecs<D + 1> second;
    Vecs<D + 1> third;
#pragma GCC unroll 4
    for (int k = 0; k <= D; ++k) {
      second[k] = third[k] = all(-0.0);  // adding to -0 costs nothing
    }
    const auto take = [&](int i, Vec own, Vec opposite) HWY_ATTR {
      Vec neq = load(i, x) - own;
      if constexpr (Forced) {
        neq = neq + halfPush(nodes, i);
      }
      nodes.nonEquilibrium[i] = neq;
      const Vec d = hn::MulAdd(neq, opposite, neq);
      const Vec product = neq * d;
      const int k = stencil::speedSquared(D, i);
      second[k] = second[k] + product;
      third[k] = hn::MulAdd(product, d, third[k]);
    };
#pragma GCC unroll 14
    for (int i = 0; i <= Q / 2; ++i) {
      const Vec own = equilibriumExcess(nodes, i);
      const Vec opposite = equilibriumExcess(nodes, Q - 1 - i);
      take(i, own, opposite);
      if (i < Q / 2) {
        take(Q - 1 - i, opposite, own);
      } else {
        nodes.rest = own + all(1);
      }
    }
    Vec m2 = second[0];
    Vec m3 = third[0];
    Vec total = second[0];
#pragma GCC unroll 3
    for (int k = 1; k <= D; ++k) {  // each moving axis quarters the weight
      m2 = hn::MulAdd(m2, all(4), second[k]);
      m3 = hn::MulAdd(m3, all(4), third[k]);
      total = total + second[k];
    }
    nodes.m2 = m2;
    nodes.m3 = m3;
    return total;
  }

  static HWY_INLINE void findNearAlpha(Nodes& nodes) {
    const Vec divisor = hn::MulSub(nodes.m2 * all(-3), nodes.rest * nodes.rest, all(kTiny));
    nodes.alpha = shortSeries(nodes.m3 / divisor);
  }

  struct Departure {
    Vecs<Q> feq;
    Vecs<Q> d;
  };

  template <int Order>
  static HWY_INLINE void refineAlphas(Nodes* nodes, const Departure* departures, Index count) {
    std::array<Vecs<Order - 1>, kBlock> series;
    for (Index v = 0; v < count; ++v) {
      series[v] = seriesOf<Order>(departures[v].feq, departures[v].d);
    }
    for (int step = 0; step < (Order == 5 ? 1 : 2); ++step) {
      for (Index v = 0; v < count; ++v) {
        nodes[v].alpha = refineAlpha(series[v], nodes[v].alpha);
      }
    }
  }

  static HWY_NOINLINE HWY_FLATTEN void findDistantAlphas(Nodes* begin, Nodes* end) {
    for (Nodes* nodes = begin; nodes != end; ++nodes) {
      findNearAlpha(*nodes);
    }
    const Index count = end - begin;
    std::array<Departure, kBlock> departures;
    Vec farthest = all(0);
    for (Index v = 0; v < count; ++v) {
      const Nodes& nodes = begin[v];
      const Vec inverse = all(1) / (nodes.rest * nodes.rest);
      Vec largest = all(0);
#pragma GCC unroll 27
      for (int i = 0; i < Q; ++i) {
        const Vec weight = all(stencil::weight(D, i));
        const Vec opposite = equilibriumExcess(nodes, Q - 1 - i);
        const Vec d = nodes.nonEquilibrium[i] * hn::MulAdd(inverse, opposite, inverse);
        departures[v].feq[Q - 1 - i] = hn::MulAdd(weight, opposite, weight);
        departures[v].d[i] = d;
        largest = hn::Max(largest, hn::Abs(d));
      }
      farthest = hn::Max(farthest, largest);
    }
    if (hn::AllTrue(Tag(), farthest < all(seriesBound(5)))) {
      refineAlphas<5>(begin, departures.data(), count);
    } else if (hn::AllTrue(Tag(), farthest < all(seriesBound(9)))) {
      refineAlphas<9>(begin, departures.data(), count);
    } else {
      refineAlphas<kHighestOrder>(begin, departures.data(), count);
      if (!hn::AllTrue(Tag(), farthest < all(seriesBound(kHighestOrder)))) {
        for (Index v = 0; v < count; ++v) {
          begin[v].alpha = searchAlpha(departures[v].feq, departures[v].d, begin[v].alpha);
        }
      }
    }
  }

  HWY_INLINE void relax(Index x, const Nodes& nodes) const {
    const Vec omega = nodes.alpha * nodes.beta;
    const auto collided = [&](int i) HWY_ATTR {
      const Vec h = hn::NegMulAdd(omega, nodes.nonEquilibrium[i], load(i, x));
      return Forced ? hn::MulAdd(all(2), halfPush(nodes, i), h) : h;
    };
#pragma GCC unroll 14
    for (int i = 0; i <= Q / 2; ++i) {
      const Vec own = collided(i);
      const Vec opposite = collided(Q - 1 - i);
      hn::StoreU(own, Tag(), slots_[Q - 1 - i] + x);
      if (i < Q / 2) {
        hn::StoreU(opposite, Tag(), slots_[i] + x);
      }
    }
  }

  double twiceTau_;
  double halfForce_;
  RowSlots slots_;
};

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
