#include "lattice/kernel/InOrder.h"  // before all else

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lattice/kernel/CollideD2Q9.cxx"
#include <hwy/foreach_target.h>

#include "lattice/kernel/Collision-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

void collideD2Q9Here(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  collideNodes<2>(box, slots, count, alpha);
}

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elbm::lattice {

HWY_EXPORT(collideD2Q9Here);

void collideD2Q9(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  HWY_DYNAMIC_DISPATCH(collideD2Q9Here)(box, slots, count, alpha);
}

}  // namespace elbm::lattice
#endif
