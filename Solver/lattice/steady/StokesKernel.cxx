#include "lattice/steady/StokesKernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lattice/steady/StokesKernel.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::creep::HWY_NAMESPACE {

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

HWY_FLATTEN void accelerateHere(const Fields& fields, Index first, Index end) {
  const Cell strides = fields.strides;
  const float* p = fields.pressure;
  for (int axis = 0; axis < fields.dimension; ++axis) {
    const Faces faces = fields.faces[axis];
    const Index along = strides[axis];
    forEachVector(first, end, [&](auto tag, Index k) HWY_ATTR {
      const auto at = [&](const float* field, Index step = 0)
                          HWY_ATTR { return hn::LoadU(tag, field + k + step); };
      const auto beside = [&](Index step)
                              HWY_ATTR { return at(faces.flow, -step) + at(faces.flow, step); };
      const auto around = beside(strides[0]) + beside(strides[1]) + beside(strides[2]);
      const auto gain =
          hn::MulAdd(hn::Set(tag, kViscosity), around, at(p) - at(p, along) + at(faces.force));
      const auto kept = at(faces.kept);
      hn::StoreU(hn::IfThenElseZero(kept > hn::Zero(tag), hn::MulAdd(kept, at(faces.flow), gain)),
                 tag, faces.next + k);
    });
  }
}

HWY_FLATTEN void compressHere(const Fields& shared, Index first, Index end) {
  const Fields fields = shared;
  forEachVector(first, end, [&](auto tag, Index k) HWY_ATTR {
    const auto outflow = [&](int axis) HWY_ATTR {
      const float* u = fields.faces[axis].flow + k;
      return hn::LoadU(tag, u) - hn::LoadU(tag, u - fields.strides[axis]);
    };
    const auto plane = outflow(0) + outflow(1);
    const auto all = fields.dimension == 3 ? plane + outflow(2) : plane;
    float* p = fields.pressure + k;
    hn::StoreU(hn::NegMulAdd(hn::Set(tag, kSoundSquared), all, hn::LoadU(tag, p)), tag, p);
  });
}

}  // namespace elbm::lattice::creep::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elbm::lattice::creep {

HWY_EXPORT(accelerateHere);
HWY_EXPORT(compressHere);

void accelerate(const Fields& fields, Index first, Index end) {
  HWY_DYNAMIC_DISPATCH(accelerateHere)(fields, first, end);
}

void compress(const Fields& fields, Index first, Index end) {
  HWY_DYNAMIC_DISPATCH(compressHere)(fields, first, end);
}

}  // namespace elbm::lattice::creep
#endif
