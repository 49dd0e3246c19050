// Short names for Highway's vectors of doubles.
//
// Highway includes this file once for each instruction set.
#if defined(ELBM_NUMERICS_VECTORS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef ELBM_NUMERICS_VECTORS_INL_H
#undef ELBM_NUMERICS_VECTORS_INL_H
#else
#define ELBM_NUMERICS_VECTORS_INL_H
#endif

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

#include "problem/Grid.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<double>;
using Vec = hn::Vec<Tag>;

inline constexpr Index kLanes = hn::MaxLanes(Tag());

/// A vector for each of Count things. (std::array would drop the vectors' attributes.)
template <int Count>
struct Vecs {
  Vec items[Count];
  HWY_INLINE Vec& operator[](int i) { return items[i]; }
  HWY_INLINE const Vec& operator[](int i) const { return items[i]; }
};

HWY_INLINE Vec all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vec get(const double* from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void put(Vec value, double* to) { hn::StoreU(value, Tag(), to); }

}  // namespace elbm::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
