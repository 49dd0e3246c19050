#include "linear/PoreSpace.h"

#include <tbb/task_arena.h>

#include <list>
#include <mutex>

#include "geometry/TrueWall.h"

namespace elbm::linear {

Mask maskOf(const Pores& pores, const Setup& setup) {
  return {pores.voxels.grid, pores.voxels.solid.data(), setup.open(), setup.sides};
}

PoreSpace::PoreSpace(const Mask& mask, const std::vector<float>& wallDistance)
    : mesh_(mask, mask.open ? Border::Developed : Border::Periodic), wall_(mesh_) {
  for (Id facet = 0; !wallDistance.empty() && facet < mesh_.facets(); ++facet) {
    const BorderFace& face = mesh_.faces()[facet];
    const auto [x, y, z] = mesh_.place(face.cell);
    const Facet side = {{x, y, z}, axisOf(face.direction), signOf(face.direction)};
    if (const auto standout = standoutOf(mask, wallDistance, side)) {
      wall_.place(facet, *standout);
    }
  }
}

std::shared_ptr<const PoreSpace> PoreSpace::of(const Problem& problem) {
  struct Known {
    std::weak_ptr<const Pores> pores;
    bool open;
    Sides sides;
    std::weak_ptr<const PoreSpace> space;
  };
  static std::mutex mutex;
  static std::list<Known> known;
  const auto& pores = problem.request.geometry.pores;
  const Mask mask = maskOf(*pores, problem.setup);
  const std::lock_guard lock(mutex);
  known.remove_if([](const Known& each) { return each.space.expired(); });
  for (const Known& each : known) {
    if (auto space = each.space.lock();
        space && each.pores.lock() == pores && each.open == mask.open && each.sides == mask.sides) {
      return space;
    }
  }
  // Isolated, or a thread that waits in here might take up another sample and ask for the lock.
  auto space = tbb::this_task_arena::isolate(
      [&] { return std::make_shared<const PoreSpace>(mask, pores->voxels.wallDistance); });
  known.push_back({pores, mask.open, mask.sides, space});
  return space;
}

}  // namespace elbm::linear
