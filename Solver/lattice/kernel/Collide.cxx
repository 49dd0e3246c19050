// The collision's entry point. It has a file of its own because InOrder.h acts on a whole file.
#include "lattice/kernel/InOrder.h"  // before all else

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lattice/kernel/Collide.cxx"
#include <hwy/foreach_target.h>

#include "lattice/kernel/Collision-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::lattice::HWY_NAMESPACE {

void collideRowHere(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  (box.dimension == 2 ? collideNodes<2> : collideNodes<3>)(box, slots, count, alpha);
}

}  // namespace elbm::lattice::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elbm::lattice {

HWY_EXPORT(collideRowHere);

void collideRow(const Box& box, const RowSlots& slots, Index count, double* alpha) {
  HWY_DYNAMIC_DISPATCH(collideRowHere)(box, slots, count, alpha);
}

}  // namespace elbm::lattice
#endif
