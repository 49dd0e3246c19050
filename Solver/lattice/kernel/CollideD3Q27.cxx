#include "lattice/kernel/InOrder.h"  // before all else

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lattice/kernel/CollideD3Q27.cxx"
#include <hwy/foreach_target.h>

#include "lattice/kernel/Collision-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

void collideD3Q27Here(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  collideNodes<3>(box, slots, count, alpha);
}

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elbm::lattice {

HWY_EXPORT(collideD3Q27Here);

void collideD3Q27(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  HWY_DYNAMIC_DISPATCH(collideD3Q27Here)(box, slots, count, alpha);
}

}  // namespace elbm::lattice
#endif
