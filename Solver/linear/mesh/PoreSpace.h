// The part of the set-up that does not depend on the gas, and that a sweep's samples share.
#pragma once

#include <memory>

#include "linear/mesh/SmoothWall.h"
#include "request/Problem.h"

namespace elbm::linear {

/// The input's cells, with the ends open or joined as the setup has them.
Mask maskOf(const Pores& pores, const Setup& setup);

class PoreSpace {
public:
  /// Collective. The ranks must outlive this.
  PoreSpace(const Mask& mask, const std::vector<float>& wallDistance, Ranks& ranks);
  PoreSpace(const PoreSpace&) = delete;
  PoreSpace& operator=(const PoreSpace&) = delete;

  /// That of the problem's input. It is made anew only if no one still holds it.
  static std::shared_ptr<const PoreSpace> of(const Problem& problem, Ranks& ranks);

  const PoreMesh& mesh() const { return mesh_; }
  const SmoothWall& wall() const { return wall_; }

private:
  PoreMesh mesh_;
  SmoothWall wall_;
};

}  // namespace elbm::linear
