#include "linear/Transport.h"

#include <algorithm>
#include <cmath>

#include "linear/DiffuseWall.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "linear/Transport.cxx"
#include <hwy/aligned_allocator.h>
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace elbm::linear::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// A vector's lanes are ordinates. Single precision leaves out the sums that only a result needs.
template <class Real>
class BundleSweep {
public:
  BundleSweep(const Transport& transport, const Bundle& bundle, const SweepArrays<Real>& arrays)
      : transport_(transport),
        mesh_(transport.mesh),
        x_(arrays.x),
        gains_(arrays.gains),
        sums_(arrays.sums),
        locks_(arrays.locks),
        freeShare_(freeShareAt(transport.tau)) {
    for (int axis = 0; axis < 3; ++axis) {
      const int backward = bundle.octant >> axis & 1;
      signs_[axis] = 1 - 2 * backward;
      upwind_[axis] = 2 * axis + backward;
      const int below = bundle.octant & ((1 << axis) - 1);
      const int half = (bundle.octant >> (axis + 1) << axis) | below;
      faceOffsets_[axis] = half * static_cast<Index>(transport.ordinates.size()) + bundle.first;
    }
    for (int i = 0; i < kBundleSize; ++i) {
      tabulate(i, transport.ordinates[bundle.first + i], arrays.force);
    }
    for (int k = 0; k < kCellSums; ++k) {
      sumSigns_[k] = k >= kInvariants && k < kCellUnknowns ? signs_[k / kInvariants - 1] : 1;
    }
  }

  void run(const Real* in, Real* out) {
    const Place& shape = mesh_.shape();
    // What has left the last cell of each line along x, y and z: its mean and its two slopes.
    const Index face = kFaceValues;
    const Index lines = static_cast<Index>(shape[1]) * shape[2];
    const auto store = hwy::AllocateAligned<Real>((lines + shape[2] + 1) * face);
    if (!store) {
      throw std::bad_alloc();
    }
    Real* const alongY = store.get() + lines * face;
    Real* const alongZ = alongY + shape[2] * face;
    std::fill_n(alongZ, face, 0);
    const auto ordered = [&](int axis, Id k, Id count) {
      return signs_[axis] > 0 ? k : count - 1 - k;
    };
    const auto layers = static_cast<Id>(mesh_.slabs().own().size());
    const auto layerOf = [&](Id i) {
      return static_cast<Id>(mesh_.slabs().own().first) + ordered(0, i, layers);
    };
    const auto lineOf = [&](Id cell) {
      const Place& place = mesh_.place(cell);
      return store.get() + (static_cast<Index>(place[1]) * shape[2] + place[2]) * face;
    };
    const auto forCrossings = [&](Id x, const auto& copy) {
      for (Id cell = mesh_.rowStart(x, 0); cell < mesh_.rowStart(x, shape[1]); ++cell) {
        if (mesh_.link(cell, upwind_[0]) >= 0) {
          copy(lineOf(cell), (cell - mesh_.rowStart(x, 0)) * face);
        }
      }
    };
    if (in != nullptr) {
      forCrossings(layerOf(0), [&](Real* line, Index at) { std::copy_n(in + at, face, line); });
    }
    for (Id i = 0; i < layers; ++i) {
      const Id x = layerOf(i);
      const std::lock_guard lock(locks_[x]);
      for (Id j = 0; j < shape[1]; ++j) {
        const Id y = ordered(1, j, shape[1]);
        const Id first = mesh_.rowStart(x, y);
        const Id count = mesh_.rowStart(x, y + 1) - first;
        // About as far as the next row. The processor does not foresee the turns between rows.
        const Id ahead = std::max(count, kLeastPrefetch) * (signs_[1] > 0 ? 1 : -1);
        for (Id k = 0; k < count; ++k) {
          const Id cell = first + ordered(2, k, count);
          prefetch(std::clamp(cell + ahead, 0, mesh_.cells() - 1));
          const Index z = mesh_.place(cell)[2];
          prefetchFace(lineOf(std::clamp(cell + ahead / 4, 0, mesh_.cells() - 1)));
          visit(cell, {lineOf(cell), alongY + z * face, alongZ});
        }
      }
    }
    if (out != nullptr) {
      forCrossings(layerOf(layers),
                   [&](Real* line, Index at) { std::copy_n(line, face, out + at); });
    }
  }

private:
  using Tag = hn::CappedTag<Real, 16>;
  using Vec = hn::Vec<Tag>;
  static constexpr int kLanes = hn::MaxLanes(Tag());
  static constexpr bool kForResult = sizeof(Real) == sizeof(double);
  static constexpr Id kLeastPrefetch = 8;  // cells
  static constexpr int kLine = 64;         // bytes
  using Row = Real[kBundleSize];

  static HWY_INLINE Vec get(const Real* from) { return hn::Load(Tag(), from); }
  static HWY_INLINE Vec all(Real value) { return hn::Set(Tag(), value); }
  static HWY_INLINE void put(Vec value, Real* to) { hn::Store(value, Tag(), to); }
  /// The axis of a face's first or second slope.
  static constexpr int tangent(int axis, int which) { return (axis + which) % 3; }

  void tabulate(int i, const Ordinate& ordinate, double force) {
    Vector3 c{};
    Vector3 k{};
    double square = 0;
    for (int axis = 0; axis < 3; ++axis) {
      square += ordinate.velocity[axis] * ordinate.velocity[axis];
      c[axis] = axis < mesh_.dims() ? signs_[axis] * ordinate.velocity[axis] : 0;
      k[axis] = std::abs(c[axis]) / mesh_.width(axis);
    }
    const double w = ordinate.weight;
    const double loss = 1 / transport_.tau + k[0] + k[1] + k[2];
    double pivot = loss;
    for (int axis = 0; axis < 3; ++axis) {
      pivot += 3 * k[axis] * k[axis] / (loss + 2 * k[axis]);
      invariants_[axis][i] = c[axis];
      rates_[axis][i] = k[axis];
      slopeInverses_[axis][i] = 1 / (loss + 2 * k[axis]);
      fluxes_[axis][i] = w * std::abs(c[axis]);
      moments_[1 + axis][i] = w * c[axis];
      moments_[5 + axis][i] = w * (ordinate.velocity[axis] * ordinate.velocity[axis] - square / 3);
      moments_[8 + axis][i] = w * c[axis] * c[tangent(axis, 1)];
      moments_[11 + axis][i] = w * c[axis] * (square - 5) / 2;
    }
    moments_[0][i] = w;
    speeds_[i] = std::sqrt(square);
    moments_[4][i] = w * (square - 3) / 3;
    invariants_[3][i] = (square - 3) / 2;
    meanInverses_[i] = 1 / pivot;
    sources_[i] = force * c[0];
    roots_[i] = std::sqrt(w);
    inverseRoots_[i] = 1 / std::sqrt(w);
  }

  HWY_INLINE Vec equilibrium(const Real* state, int i) const {
    Vec g = all(state[0]);
    for (int m = 0; m < 4; ++m) {
      g = hn::MulAdd(all(state[1 + m]), get(invariants_[m] + i), g);
    }
    return g;
  }

  /// The cell's mean, or its slope along the axis part - 1.
  HWY_INLINE const Real* stateOf(Id cell, int part) const {
    return x_ + Index{kCellUnknowns} * cell + kInvariants * part;
  }

  /// The faces of a large layer do not stay in the cache until the next.
  static HWY_INLINE void prefetchFace(const Real* face) {
    for (int k = 0; k < kFaceValues; k += kLine / sizeof(Real)) {
      __builtin_prefetch(face + k, 1);
    }
  }

  HWY_INLINE void prefetch(Id cell) const {
    for (int k = 0; k < kCellSums; k += kLine / sizeof(double)) {
      __builtin_prefetch(sums_ + Index{kCellSums} * cell + k, 1);
    }
    for (int k = 0; k < kCellUnknowns; k += kLine / sizeof(Real)) {
      __builtin_prefetch(stateOf(cell, 0) + k);
    }
    __builtin_prefetch(&mesh_.place(cell));
    __builtin_prefetch(&mesh_.links(cell));
  }

  HWY_INLINE void visit(Id cell, const std::array<Real*, 3>& faces) {
    for (int axis = 0; axis < mesh_.dims(); ++axis) {
      if (const Id link = mesh_.link(cell, upwind_[axis]); link < 0) {
        enter(cell, ~link, axis, faces[axis]);
        addShift(cell, axis, faces[axis], 1);
        addLoad(~link, axis, faces[axis], -1);
      }
    }
    solve(stateOf(cell, 0), faces[0], faces[1], faces[2]);
    for (int axis = 0; axis < mesh_.dims(); ++axis) {
      if (const Id link = mesh_.link(cell, upwind_[axis] ^ 1); link < 0) {
        leave(~link, axis, faces[axis]);
        addShift(cell, axis, faces[axis], -1);
        addLoad(~link, axis, faces[axis], 1);
      }
    }
    addMoments(sums_ + Index{kCellSums} * cell);
  }

  /// c . v
  template <class Component>
  HWY_INLINE Vec dot(const Component* v, int i) const {
    Vec sum = all(v[0]) * get(invariants_[0] + i);
    sum = hn::MulAdd(all(v[1]), get(invariants_[1] + i), sum);
    return hn::MulAdd(all(v[2]), get(invariants_[2] + i), sum);
  }

  /// The terms of DiffuseWall.h. Those of free flight are left out if f is 0.
  template <bool Flights>
  HWY_INLINE void emit(Id cell, Id facet, int axis, Real* HWY_RESTRICT face) const {
    const Real* wall = x_ + transport_.facetUnknowns() + Index{kFacetUnknowns} * facet;
    const float* normal = transport_.wall.normal(facet).data();
    const Real horizon = Flights ? freeShare_ * transport_.wall.horizon(facet) : 0;
    Vec flux = all(0);
    for (int i = 0; i < kBundleSize; i += kLanes) {
      Vec perDepth = dot(wall + 1, i);
      Vec extra = all(0);
      if constexpr (Flights) {
        const Vec away = dot(normal, i);
        const Vec below = hn::MulSub(all(horizon), get(speeds_ + i), away);
        const Vec passing = hn::MulAdd(below, all(1 / kHorizonWidth), all(0.5));
        extra = perDepth * all(freeShare_ * transport_.tau / kUnitFlux) *
                hn::Min(hn::Max(passing, all(0)), all(1));
        perDepth = hn::MulAdd(dot(gains_[facet].data(), i),
                              away / hn::MulAdd(away, away, all(gains_[facet][3])), perDepth);
      }
      extra = hn::MulAdd(all(transport_.wall.depth(facet)), perDepth, extra);
      if constexpr (Flights) {
        flux = hn::MulAdd(extra, get(fluxes_[axis] + i), flux);
      }
      put(extra + all(wall[0]), face + i);
      for (const int which : {1, 2}) {
        const int along = tangent(axis, which);
        const Real depth = normal[along] * static_cast<Real>(mesh_.width(along)) / 2;
        put(all(signs_[along]) * hn::MulAdd(all(depth), perDepth, all(*stateOf(cell, 1 + along))),
            face + which * kBundleSize + i);
      }
    }
    if constexpr (Flights) {
      sums_[transport_.facetSums() + facet] -= hn::GetLane(hn::SumOfLanes(Tag(), flux));
    }
  }

  HWY_INLINE void enter(Id cell, Id number, int axis, Real* HWY_RESTRICT face) const {
    if (number < mesh_.facets()) {
      freeShare_ > 0 ? emit<true>(cell, number, axis, face) : emit<false>(cell, number, axis, face);
      return;
    }
    const Real* stored = x_ + transport_.faceUnknowns() +
                         transport_.perFace() * (number - mesh_.facets()) + faceOffsets_[axis];
    for (int i = 0; i < kBundleSize; i += kLanes) {
      put(hn::LoadU(Tag(), stored + i) * get(inverseRoots_ + i), face + i);
      for (const int which : {1, 2}) {
        const int along = tangent(axis, which);
        put(all(signs_[along]) * equilibrium(stateOf(cell, 1 + along), i),
            face + which * kBundleSize + i);
      }
    }
  }

  HWY_INLINE Real fluxOf(const Real* values, int axis) const {
    return hn::GetLane(hn::SumOfLanes(Tag(), product(values, fluxes_[axis])));
  }

  HWY_INLINE void leave(Id number, int axis, const Real* HWY_RESTRICT face) const {
    if (number < mesh_.facets()) {
      sums_[transport_.facetSums() + number] += fluxOf(face, axis);
      return;
    }
    double* HWY_RESTRICT stored = sums_ + transport_.faceSums() +
                                  transport_.perFace() * (number - mesh_.facets()) +
                                  faceOffsets_[axis];
    const Real sign = mesh_.faces()[number].border == Border::Developed ? -1 : 1;
    for (int i = 0; i < kBundleSize; ++i) {
      stored[i] = sign * roots_[i] * face[i];
    }
  }

  /// The heat flux is that of the energy, less the enthalpy of the mass that a step takes.
  HWY_INLINE void addLoad(Id number, int axis, const Real* face, int outward) const {
    for (int m = 0; kForResult && number < mesh_.facets() && m < 4; ++m) {
      Vec sum = all(0);
      for (int i = 0; i < kBundleSize; i += kLanes) {
        sum = hn::MulAdd(get(fluxes_[axis] + i) * get(face + i),
                         get(invariants_[m] + i) - all(m == 3 ? 1 : 0), sum);
      }
      sums_[transport_.loadSums() + Index{4} * number + m] +=
          outward * hn::GetLane(hn::SumOfLanes(Tag(), sum));
    }
  }

  /// `inward` is 1 for what enters through a border face, and -1 for what leaves.
  HWY_INLINE void addShift(Id cell, int axis, const Real* face, int inward) const {
    for (int which = 1; kForResult && which <= 2; ++which) {
      const int along = tangent(axis, which);
      sums_[Index{kCellSums} * cell + kShift + along] +=
          inward * signs_[along] * fluxOf(face + which * kBundleSize, axis) * mesh_.width(along) /
          (6 * mesh_.width(axis));
    }
  }

  /// Replaces what enters through the faces with what leaves through the opposite ones.
  HWY_INLINE void solve(const Real* HWY_RESTRICT state, Real* HWY_RESTRICT faceX,
                        Real* HWY_RESTRICT faceY, Real* HWY_RESTRICT faceZ) {
    constexpr int n = kBundleSize;
#pragma GCC unroll 2
    for (int i = 0; i < n; i += kLanes) {
      Real* const faces[3] = {faceX + i, faceY + i, faceZ + i};
      const Vec g0 = equilibrium(state, i);
      Vec g[3];
      Vec slopes[3];  // of h - g, but for the part that follows from its mean
      Vec mean = get(sources_ + i);
#pragma GCC unroll 3
      for (int a = 0; a < 3; ++a) {
        const int b = tangent(a, 1);
        const int c = tangent(a, 2);
        const Vec k = get(rates_[a] + i);
        g[a] = all(signs_[a]) * equilibrium(state + kInvariants * (1 + a), i);
        const Vec jump = get(faces[a]) - g0;
        Vec right = get(rates_[b] + i) * (get(faces[b] + 2 * n) - g[a]);
        right = hn::MulAdd(get(rates_[c] + i), get(faces[c] + n) - g[a], right);
        slopes[a] = hn::NegMulAdd(all(3) * k, jump + g[a], right) * get(slopeInverses_[a] + i);
        mean = hn::MulAdd(k, jump - g[a] - slopes[a], mean);
      }
      mean = mean * get(meanInverses_ + i);
      put(mean, departures_[0] + i);
#pragma GCC unroll 3
      for (int a = 0; a < 3; ++a) {
        const Vec slope =
            hn::MulAdd(all(3) * mean, get(rates_[a] + i) * get(slopeInverses_[a] + i), slopes[a]);
        put(slope, departures_[1 + a] + i);
        const Vec whole = slope + g[a];
        put(g0 + mean + whole, faces[a]);
        put(whole, faces[tangent(a, 1)] + 2 * n);
        put(whole, faces[tangent(a, 2)] + n);
      }
    }
  }

  /// Its lanes add up to the dot product of two rows.
  static HWY_INLINE Vec product(const Real* a, const Real* b) {
    Vec sum = get(a) * get(b);
#pragma GCC unroll 4
    for (int i = kLanes; i < kBundleSize; i += kLanes) {
      sum = hn::MulAdd(get(a + i), get(b + i), sum);
    }
    return sum;
  }

  /// The cell's sums from First on, each spread over kLanes / Count neighbouring lanes.
  template <int First, int Count>
  HWY_INLINE Vec packedSums() const {
    if constexpr (First >= (kForResult ? kShift : kHeatFlux)) {
      return all(0);
    } else if constexpr (Count == 1 && First < kCellUnknowns) {
      return product(departures_[First / kInvariants], moments_[First % kInvariants]);
    } else if constexpr (Count == 1) {
      return product(departures_[0], moments_[First - kStress + kInvariants]);
    } else {
      const Vec low = packedSums<First, Count / 2>();
      const Vec high = packedSums<First + Count / 2, Count / 2>();
      return ConcatEven(Tag(), high, low) + ConcatOdd(Tag(), high, low);
    }
  }

  template <int First = 0>
  HWY_INLINE void addMoments(double* HWY_RESTRICT sums) const {
    alignas(64) Real totals[kLanes];
    put(packedSums<First, kLanes>() * get(sumSigns_ + First), totals);
    for (int k = 0; k < kLanes; ++k) {
      sums[First + k] += totals[k];
    }
    if constexpr (First + kLanes < kCellSums) {
      addMoments<First + kLanes>(sums);
    }
  }

  alignas(64) Row invariants_[4]{};  // beyond 1
  Row rates_[3]{}, slopeInverses_[3]{}, meanInverses_{}, sources_{}, fluxes_[3]{};
  Row speeds_{};
  Row roots_{}, inverseRoots_{};                   // of the weights
  Row departures_[4]{};                            // h - g in the present cell
  Row moments_[kInvariants + kShift - kStress]{};  // times the weights
  Real sumSigns_[kCellSums]{};  // turn the slopes along the flight into those along the axes

  const Transport& transport_;
  const PoreMesh& mesh_;
  const Real* x_;
  const FacetValues<Real>& gains_;
  double* sums_;
  std::mutex* locks_;
  Real freeShare_;
  std::array<Real, 3> signs_{};
  std::array<int, 3> upwind_{};
  std::array<Index, 3> faceOffsets_{};
};

void sweepSingle(const Transport& transport, const Bundle& bundle, const SweepArrays<float>& arrays,
                 const float* in, float* out) {
  BundleSweep<float>(transport, bundle, arrays).run(in, out);
}

void sweepDouble(const Transport& transport, const Bundle& bundle,
                 const SweepArrays<double>& arrays, const double* in, double* out) {
  BundleSweep<double>(transport, bundle, arrays).run(in, out);
}

}  // namespace elbm::linear::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elbm::linear {

HWY_EXPORT(sweepSingle);
HWY_EXPORT(sweepDouble);

void sweep(const Transport& transport, const Bundle& bundle, const SweepArrays<float>& arrays,
           const float* in, float* out) {
  HWY_DYNAMIC_DISPATCH(sweepSingle)(transport, bundle, arrays, in, out);
}

void sweep(const Transport& transport, const Bundle& bundle, const SweepArrays<double>& arrays,
           const double* in, double* out) {
  HWY_DYNAMIC_DISPATCH(sweepDouble)(transport, bundle, arrays, in, out);
}

}  // namespace elbm::linear
#endif
