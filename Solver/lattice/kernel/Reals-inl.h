// Highway's vectors of doubles or of floats, and what the lattice's kernels need beyond Highway.
//
// Highway includes this file once for each instruction set.
#if defined(ELBM_LATTICE_REALS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ELBM_LATTICE_REALS_INL_H
#undef ELBM_LATTICE_REALS_INL_H
#else
#define ELBM_LATTICE_REALS_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include <cstdint>
#include <type_traits>

#include "problem/Grid.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class Real>
using TagOf = hn::ScalableTag<Real>;
template <class Real>
using VecOf = hn::Vec<TagOf<Real>>;
template <class Real>
using MaskOf = hn::Mask<TagOf<Real>>;
template <class Real>
inline constexpr Index kLanesOf = hn::MaxLanes(TagOf<Real>());
template <class Real>
inline constexpr bool kIsSingle = std::is_same_v<Real, float>;

/// A vector for each of Count things. (std::array would drop the vectors' attributes.)
template <class Real, int Count>
struct VecsOf {
  VecOf<Real> items[Count];
  HWY_INLINE VecOf<Real>& operator[](int i) { return items[i]; }
  HWY_INLINE const VecOf<Real>& operator[](int i) const { return items[i]; }
};

template <class Real>
HWY_INLINE VecOf<Real> everywhere(double value) {
  return hn::Set(TagOf<Real>(), static_cast<Real>(value));
}

template <class Real>
HWY_INLINE VecOf<Real> load(const Real* from) {
  return hn::LoadU(TagOf<Real>(), from);
}

template <class Real>
HWY_INLINE void store(VecOf<Real> value, Real* to) {
  hn::StoreU(value, TagOf<Real>(), to);
}

/// The lanes of a vector that hold gas nodes. The others are read, and never written.
template <class Real>
struct GasLanes {
  static constexpr std::uint64_t kAll = (1U << kLanesOf<Real>)-1;
  /// Only AVX-512 writes a part of a vector as quickly as the whole.
  static constexpr bool kMasksAreFree = HWY_ARCH_X86 && sizeof(VecOf<Real>) == 64;

  std::uint64_t bits;

  HWY_INLINE MaskOf<Real> mask() const {
    return hn::LoadMaskBits(TagOf<Real>(), reinterpret_cast<const std::uint8_t*>(&bits));
  }
  /// Whether a condition holds in all of them.
  HWY_INLINE bool satisfy(MaskOf<Real> condition) const {
    return hn::AllFalse(TagOf<Real>(), hn::AndNot(condition, mask()));
  }
  HWY_INLINE void write(VecOf<Real> value, Real* to) const {
    if constexpr (HWY_ARCH_X86 && sizeof(VecOf<Real>) >= 32) {
      hn::BlendedStore(value, mask(), TagOf<Real>(), to);
    } else {  // where Highway would write the other lanes back
      Real lanes[kLanesOf<Real>];
      store(value, lanes);
      for (int k = 0; k < kLanesOf<Real>; ++k) {
        if ((bits >> k & 1) != 0) {
          to[k] = lanes[k];
        }
      }
    }
  }
};

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
