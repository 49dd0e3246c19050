// The upwind discontinuous Galerkin equations of one cell and one vector of velocities:
//
//   (nu + sum over dims of k D) h = source,   k = |c| / width,
//
// where D = [[2, sqrt(3) - 1], [-sqrt(3) - 1, 2]] acts on the upwind and the downwind node, and the
// source includes what enters through the upwind faces.
//
// With the downwind value scaled by (sqrt(3) - 1)/sqrt(2) and read as an imaginary part, D is the
// complex number 2 - i sqrt(2). Each of the S dims has an imaginary unit of its own. Putting +i and
// -i for all but the first turns the 2^S equations into 2^(S-1) complex divisions.
//
// Highway compiles TransportSweep.cxx, which alone includes this, once for each instruction set. So
// there is no include guard.

#include "kinetic/mesh/Mesh.h"
#include "numerics/Vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::kinetic::HWY_NAMESPACE {

using namespace elbm::HWY_NAMESPACE;

inline constexpr double kRoot2 = 1.4142135623730951;

constexpr double nodeScale(int node) {
  constexpr double kOne = (kRoot3 - 1) / kRoot2;
  return ((node & 1) != 0 ? kOne : 1) * ((node & 2) != 0 ? kOne : 1) * ((node & 4) != 0 ? kOne : 1);
}

/// Takes A + B j to the pair A + iB, A - iB for each dim's unit j; or back, times 2.
template <int S, bool Back>
HWY_INLINE void split(Vecs<1 << S>& z) {
#pragma GCC unroll 2
  for (int bit = 2; bit < 1 << S; bit *= 2) {
#pragma GCC unroll 4
    for (int a = 0; a < 1 << S; a += 2) {
      if ((a & bit) == 0) {
        const int b = a | bit;
        const Vecs<4> was = {{z[a], z[a + 1], z[b], z[b + 1]}};
        z[a] = Back ? was[0] + was[2] : was[0] - was[3];
        z[a + 1] = Back ? was[1] + was[3] : was[1] + was[2];
        z[b] = Back ? was[1] - was[3] : was[0] + was[3];
        z[b + 1] = Back ? was[2] - was[0] : was[1] - was[2];
      }
    }
  }
}

/// Replaces the source with f. The nodes are numbered from the upwind corner.
/// If Shifted, the rate has the imaginary part `shift`, in the unit of the first dim.
template <int S, bool Shifted = false>
HWY_INLINE void solveCell(Vec rate, const Vecs<S>& k, Vecs<1 << S>& z,
                          [[maybe_unused]] double shift = 0) {
  constexpr int kNodes = 1 << S;
  Vec real = rate;
#pragma GCC unroll 3
  for (int s = 0; s < S; ++s) {
    real = hn::MulAdd(all(2), k[s], real);
  }
#pragma GCC unroll 8
  for (int n = 1; n < kNodes; ++n) {
    z[n] = z[n] * all(nodeScale(n));
  }
  split<S, false>(z);
#pragma GCC unroll 4
  for (int n = 0; n < kNodes; n += 2) {
    Vec sum = k[0];
#pragma GCC unroll 2
    for (int s = 1; s < S; ++s) {
      sum = (n >> s & 1) != 0 ? sum - k[s] : sum + k[s];
    }
    const Vec imaginary = Shifted ? hn::MulSub(sum, all(kRoot2), all(shift)) : sum * all(kRoot2);
    const Vec inverse = all(2.0 / kNodes) / hn::MulAdd(real, real, imaginary * imaginary);
    const Vec x = z[n];
    z[n] = hn::NegMulAdd(z[n + 1], imaginary, x * real) * inverse;
    z[n + 1] = hn::MulAdd(x, imaginary, z[n + 1] * real) * inverse;
  }
  split<S, true>(z);
#pragma GCC unroll 8
  for (int n = 1; n < kNodes; ++n) {
    z[n] = z[n] * all(1 / nodeScale(n));
  }
}

/// The same with the rate + i omega, for x + i y. Putting +j and -j for i, where j is the first
/// dim's unit, turns that into two such solves.
template <int S>
HWY_INLINE void solveOscillatingCell(Vec rate, double omega, const Vecs<S>& k, Vecs<1 << S>& x,
                                     Vecs<1 << S>& y) {
  const Vec scale = all(nodeScale(1));
  const Vec inverse = all(1 / nodeScale(1));
  for (int n = 0; n < 1 << S; n += 2) {
    const Vecs<4> was = {{x[n], x[n + 1], y[n] * inverse, y[n + 1] * scale}};
    x[n] = was[0] - was[3];
    x[n + 1] = was[1] + was[2];
    y[n] = was[0] + was[3];
    y[n + 1] = was[1] - was[2];
  }
  solveCell<S, true>(rate, k, x, omega);
  solveCell<S, true>(rate, k, y, -omega);
  for (int n = 0; n < 1 << S; n += 2) {
    const Vecs<4> was = {
        {x[n] * all(0.5), x[n + 1] * all(0.5), y[n] * all(0.5), y[n + 1] * all(0.5)}};
    x[n] = was[0] + was[2];
    x[n + 1] = was[1] + was[3];
    y[n] = (was[1] - was[3]) * scale;
    y[n + 1] = (was[2] - was[0]) * inverse;
  }
}

}  // namespace elbm::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
