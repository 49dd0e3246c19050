#include "numerics/direct/Dense.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "numerics/direct/Dense.cxx"
#include <hwy/foreach_target.h>

#include "numerics/Vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::HWY_NAMESPACE {

constexpr Index kDepth = 192;  // columns of a that are packed at a time, to fit the first cache

/// Adds the product of a packed panel, Height vectors high, to Width columns of c.
template <int Height, int Width>
HWY_INLINE void multiplyTile(const Dense& c, const double* panel, const Dense& b, Index j) {
  Vecs<Height * Width> sums;
#pragma GCC unroll 12
  for (int k = 0; k < Height * Width; ++k) {
    sums[k] = all(0);
  }
  const double* factors = b.column(j);
  for (Index k = 0; k < b.rows; ++k, panel += Height * kLanes) {
#pragma GCC unroll 4
    for (int w = 0; w < Width; ++w) {
      const Vec factor = all(factors[k + w * b.stride]);
#pragma GCC unroll 3
      for (int h = 0; h < Height; ++h) {
        sums[w * Height + h] = hn::MulAdd(get(panel + h * kLanes), factor, sums[w * Height + h]);
      }
    }
  }
  const Index last = c.rows - (Height - 1) * kLanes;
#pragma GCC unroll 4
  for (int w = 0; w < Width; ++w) {
    double* target = c.column(j + w);
#pragma GCC unroll 3
    for (int h = 0; h < Height; ++h, target += kLanes) {
      if (h < Height - 1 || last == kLanes) {
        put(get(target) + sums[w * Height + h], target);
      } else {
        std::array<double, kLanes> lanes;
        put(sums[w * Height + h], lanes.data());
        for (Index i = 0; i < kLanes - 1; ++i) {
          if (i < last) {
            target[i] += lanes[i];
          }
        }
      }
    }
  }
}

template <int Height>
HWY_NOINLINE void multiplyPanel(const Dense& c, const Dense& a, const Dense& b, double factor) {
  constexpr Index kRows = Height * kLanes;
  alignas(64) std::array<double, kRows * kDepth> panel;
  for (Index k = 0; k < a.columns; ++k) {
    for (Index i = 0; i < kRows; ++i) {
      panel[k * kRows + i] = i < kRows - kLanes || i < a.rows ? factor * a(i, k) : 0;
    }
  }
  Index j = 0;
  for (; j + 4 <= c.columns; j += 4) {
    multiplyTile<Height, 4>(c, panel.data(), b, j);
  }
  for (; j < c.columns; ++j) {
    multiplyTile<Height, 1>(c, panel.data(), b, j);
  }
}

void multiplyMatrices(const Dense& c, const Dense& a, const Dense& b, double factor) {
  for (Index k = 0; k < a.columns; k += kDepth) {
    const Index depth = std::min(kDepth, a.columns - k);
    for (Index i = 0; i < c.rows; i += 3 * kLanes) {
      const Index rows = std::min(3 * kLanes, c.rows - i);
      const auto multiply = rows > 2 * kLanes ? multiplyPanel<3>
                            : rows > kLanes   ? multiplyPanel<2>
                                              : multiplyPanel<1>;
      multiply(c.block(i, 0, rows, c.columns), a.block(i, k, rows, depth),
               b.block(k, 0, depth, b.columns), factor);
    }
  }
}

template <int Width>
HWY_INLINE void addColumns(double* HWY_RESTRICT y, const Dense& a, const double* x, Index j) {
  const auto add = [&](auto tag, Index i) HWY_ATTR {
    auto sum = hn::LoadU(tag, y + i);
#pragma GCC unroll 4
    for (int w = 0; w < Width; ++w) {
      sum = hn::MulAdd(hn::LoadU(tag, &a(i, j + w)), hn::Set(tag, x[j + w]), sum);
    }
    hn::StoreU(sum, tag, y + i);
  };
  Index i = 0;
  for (; i + kLanes <= a.rows; i += kLanes) {
    add(Tag(), i);
  }
  for (; i < a.rows; ++i) {
    add(hn::CappedTag<double, 1>(), i);
  }
}

void multiplyVector(double* HWY_RESTRICT y, const Dense& matrix, const double* HWY_RESTRICT x) {
  const Dense a = matrix;
  Index j = 0;
  for (; j + 4 <= a.columns; j += 4) {
    addColumns<4>(y, a, x, j);
  }
  for (; j < a.columns; ++j) {
    addColumns<1>(y, a, x, j);
  }
}

}  // namespace elbm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elbm {

HWY_EXPORT(multiplyMatrices);
HWY_EXPORT(multiplyVector);

namespace {

/// A product with fewer multiplications is over before another thread could help.
constexpr Index kLeastParallelProduct = 2000000;
/// Up to this size the blocks of an inversion would be too small to fill the vectors.
constexpr Index kMostRowsUnblocked = 16;

/// By Gauss-Jordan elimination.
void invertSmall(const Dense& a) {
  for (Index k = 0; k < a.rows; ++k) {
    const double inverse = 1 / a(k, k);
    for (Index j = 0; j < a.rows; ++j) {
      if (j != k) {
        const double factor = a(k, j) * inverse;
        for (Index i = 0; i < a.rows; ++i) {
          a(i, j) -= a(i, k) * factor;
        }
        a(k, j) = factor;
      }
    }
    for (Index i = 0; i < a.rows; ++i) {
      a(i, k) *= -inverse;
    }
    a(k, k) = inverse;
  }
}

void clear(const Dense& a) {
  for (Index j = 0; j < a.columns; ++j) {
    std::fill_n(a.column(j), a.rows, 0.0);
  }
}

}  // namespace

void multiplyAdd(const Dense& c, const Dense& a, const Dense& b, double factor) {
  assert(c.rows == a.rows && a.columns == b.rows && b.columns == c.columns);
  constexpr Index kWidth = 128;  // columns of b that stay in the second cache
  const auto multiplyBlock = [&](Index block) {
    const Index width = std::min(kWidth, c.columns - block * kWidth);
    HWY_DYNAMIC_DISPATCH(multiplyMatrices)
    (c.block(0, block * kWidth, c.rows, width), a, b.block(0, block * kWidth, b.rows, width),
     factor);
  };
  const Index blocks = (c.columns + kWidth - 1) / kWidth;
  if (c.rows * c.columns * a.columns > kLeastParallelProduct) {
    tbb::parallel_for(Index{0}, blocks, multiplyBlock);
    return;
  }
  for (Index block = 0; block < blocks; ++block) {
    multiplyBlock(block);
  }
}

void multiplyAddWide(double* y, const Dense& a, const double* x) {
  HWY_DYNAMIC_DISPATCH(multiplyVector)(y, a, x);
}

void invert(const Dense& a) {
  assert(a.rows == a.columns);
  if (a.rows <= kMostRowsUnblocked) {
    invertSmall(a);
    return;
  }
  // By blocks, with the Schur complement z = s - r p^-1 q:
  //   [p q]^-1   [p^-1 + p^-1 q z^-1 r p^-1   -p^-1 q z^-1]
  //   [r s]    = [-z^-1 r p^-1                 z^-1       ]
  const Index m = a.rows / 8 * 4;
  const Index n = a.rows - m;
  const Dense p = a.block(0, 0, m, m);
  const Dense q = a.block(0, m, m, n);
  const Dense r = a.block(m, 0, n, m);
  const Dense s = a.block(m, m, n, n);
  std::vector<double> products(2 * m * n);
  const Dense pq{products.data(), m, n};
  const Dense rp{products.data() + m * n, n, m};
  invert(p);
  multiplyAdd(pq, p, q);
  multiplyAdd(rp, r, p);
  multiplyAdd(s, r, pq, -1);
  invert(s);
  clear(q);
  clear(r);
  multiplyAdd(q, pq, s, -1);
  multiplyAdd(r, s, rp, -1);
  multiplyAdd(p, q, rp, -1);
}

}  // namespace elbm
#endif
