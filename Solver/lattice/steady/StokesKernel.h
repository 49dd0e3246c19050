// The two halves of the StokesPreconditioner's step, on the nodes from first to end:
//
//   u <- damping u + nu (the sum of the six neighbours' u) - grad p + F,   p <- p - c^2 div u.
//
// Away from walls damping = 1 - 6 nu. The arrays have a layer of ghost nodes.
#pragma once

#include "problem/Grid.h"

namespace elbm::lattice::stokes {

/// nu and c^2. The greater they are the sooner the flow settles, but in 3D the steps are stable
/// while 24 nu + 12 c^2 < 4.
inline constexpr float kViscosity = 0.1F;
inline constexpr float kSoundSquared = 0.1F;

/// The flow through each node's face on the far side along one axis.
struct Component {
  const float* flow;
  float* next;
  const float* force;
  const float* damping;  // the flow's share that outlasts a step; 0 on a closed face
};

struct Arrays {
  int dimension;
  Cell strides;
  std::array<Component, 3> components;
  float* pressure;
};

/// Sets the next flow.
void accelerate(const Arrays& arrays, Index first, Index end);
/// Raises the pressure where the flow converges.
void compress(const Arrays& arrays, Index first, Index end);

}  // namespace elbm::lattice::stokes
