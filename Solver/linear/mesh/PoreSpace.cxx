#include "linear/mesh/PoreSpace.h"

#include <list>
#include <mutex>

#include "geometry/TrueWall.h"

namespace elbm::linear {

Mask maskOf(const Pores& pores, const Setup& setup) {
  return {pores.voxels.grid, pores.voxels.solid.data(), setup.open(), setup.sides};
}

PoreSpace::PoreSpace(const Mask& mask, const std::vector<float>& wallDistance, Ranks& ranks)
    : mesh_(mask, ranks), wall_(mesh_, [&](const BorderFace& face) {
        const auto [x, y, z] = mesh_.place(face.cell);
        return wallDistance.empty()
                   ? std::nullopt
                   : standoutOf(mask, wallDistance,
                                {{x, y, z}, axisOf(face.direction), signOf(face.direction)});
      }) {}

std::shared_ptr<const PoreSpace> PoreSpace::of(const Problem& problem, Ranks& ranks) {
  struct Known {
    std::weak_ptr<const Pores> pores;
    bool open;
    Sides sides;
    const Ranks* ranks;
    std::weak_ptr<const PoreSpace> space;
  };
  static std::mutex mutex;
  static std::list<Known> known;
  const auto& pores = problem.request.geometry.pores;
  const Mask mask = maskOf(*pores, problem.setup);
  std::unique_lock lock(mutex);
  known.remove_if([](const Known& each) { return each.space.expired(); });
  for (const Known& each : known) {
    if (auto space = each.space.lock(); space && each.pores.lock() == pores &&
                                        each.open == mask.open && each.sides == mask.sides &&
                                        each.ranks == &ranks) {
      return space;
    }
  }
  lock.unlock();
  auto space = std::make_shared<const PoreSpace>(mask, pores->voxels.wallDistance, ranks);
  lock.lock();
  known.push_back({pores, mask.open, mask.sides, &ranks, space});
  return space;
}

}  // namespace elbm::linear
