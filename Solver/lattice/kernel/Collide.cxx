// The collision's entry point. It has a file of its own because InOrder.h acts on a whole file.
#include "lattice/kernel/InOrder.h"  // before all else

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lattice/kernel/Collide.cxx"
#include <hwy/foreach_target.h>

#include "lattice/kernel/Collision-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

void collideDoubles(const Box& box, const Stretch<double>& stretch) {
  (box.dimension == 2 ? collideNodes<2, double> : collideNodes<3, double>)(box, stretch);
}

void collideFloats(const Box& box, const Stretch<float>& stretch) {
  (box.dimension == 2 ? collideNodes<2, float> : collideNodes<3, float>)(box, stretch);
}

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#ifdef __SSE__
#include <xmmintrin.h>
#endif

namespace elbm::lattice {

HWY_EXPORT(collideDoubles);
HWY_EXPORT(collideFloats);

void collide(const Box& box, const Stretch<double>& stretch) {
  HWY_DYNAMIC_DISPATCH(collideDoubles)(box, stretch);
}

void collide(const Box& box, const Stretch<float>& stretch) {
#ifdef __SSE__
  // The cube of a slow flow's departure is a subnormal float, on which x86 processors may stall.
  const unsigned mode = _mm_getcsr();
  _mm_setcsr(mode | _MM_FLUSH_ZERO_ON);
  HWY_DYNAMIC_DISPATCH(collideFloats)(box, stretch);
  _mm_setcsr(mode);
#else
  HWY_DYNAMIC_DISPATCH(collideFloats)(box, stretch);
#endif
}

}  // namespace elbm::lattice
#endif
