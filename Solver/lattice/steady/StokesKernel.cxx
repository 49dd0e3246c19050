#include "lattice/steady/StokesKernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lattice/steady/StokesKernel.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::stokes::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Calls work(tag, node) on whole vectors, and on single lanes for the rest.
template <class Work>
HWY_INLINE void forEachVector(Index node, Index end, const Work& work) {
  const hn::ScalableTag<float> whole;
  for (const auto lanes = static_cast<Index>(Lanes(whole)); node + lanes <= end; node += lanes) {
    work(whole, node);
  }
  for (; node < end; ++node) {
    work(hn::CappedTag<float, 1>(), node);
  }
}

HWY_FLATTEN void accelerateHere(const Arrays& arrays, Index first, Index end) {
  const Cell strides = arrays.strides;
  const float* p = arrays.pressure;
  for (int axis = 0; axis < arrays.dimension; ++axis) {
    const Component u = arrays.components[axis];
    const Index along = strides[axis];
    forEachVector(first, end, [&](auto tag, Index k) HWY_ATTR {
      const auto at = [&](const float* field, Index step = 0)
                          HWY_ATTR { return hn::LoadU(tag, field + k + step); };
      const auto beside = [&](Index step) HWY_ATTR { return at(u.flow, -step) + at(u.flow, step); };
      const auto around = beside(strides[0]) + beside(strides[1]) + beside(strides[2]);
      const auto gain =
          hn::MulAdd(hn::Set(tag, kViscosity), around, at(p) - at(p, along) + at(u.force));
      const auto damping = at(u.damping);
      hn::StoreU(hn::IfThenElseZero(damping > hn::Zero(tag), hn::MulAdd(damping, at(u.flow), gain)),
                 tag, u.next + k);
    });
  }
}

HWY_FLATTEN void compressHere(const Arrays& shared, Index first, Index end) {
  const Arrays arrays = shared;
  forEachVector(first, end, [&](auto tag, Index k) HWY_ATTR {
    const auto outflow = [&](int axis) HWY_ATTR {
      const float* u = arrays.components[axis].flow + k;
      return hn::LoadU(tag, u) - hn::LoadU(tag, u - arrays.strides[axis]);
    };
    const auto plane = outflow(0) + outflow(1);
    const auto all = arrays.dimension == 3 ? plane + outflow(2) : plane;
    float* p = arrays.pressure + k;
    hn::StoreU(hn::NegMulAdd(hn::Set(tag, kSoundSquared), all, hn::LoadU(tag, p)), tag, p);
  });
}

}  // namespace elbm::lattice::stokes::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elbm::lattice::stokes {

HWY_EXPORT(accelerateHere);
HWY_EXPORT(compressHere);

void accelerate(const Arrays& arrays, Index first, Index end) {
  HWY_DYNAMIC_DISPATCH(accelerateHere)(arrays, first, end);
}

void compress(const Arrays& arrays, Index first, Index end) {
  HWY_DYNAMIC_DISPATCH(compressHere)(arrays, first, end);
}

}  // namespace elbm::lattice::stokes
#endif
