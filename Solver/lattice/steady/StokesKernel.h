// The two halves of StokesPreconditioner's step, on the nodes from first to end. Its fields have a
// layer of ghosts.
#pragma once

#include "problem/Grid.h"

namespace elbm::lattice::creep {

/// In 3D the steps are stable while 24 times the first and 12 times the second stay under 4.
inline constexpr float kViscosity = 0.1F;
inline constexpr float kSoundSquared = 0.1F;

/// The flow through each node's face on the far side along one axis.
struct Faces {
  const float* flow;
  float* next;
  const float* force;
  const float* kept;  // the flow's share that outlasts a step; 0 on a closed face
};

struct Fields {
  int dimension;
  Cell strides;
  std::array<Faces, 3> faces;
  float* pressure;
};

/// Sets the next flow.
void accelerate(const Fields& fields, Index first, Index end);
/// Raises the pressure where the flow converges.
void compress(const Fields& fields, Index first, Index end);

}  // namespace elbm::lattice::creep
