// The lattice's collision, in vector code. Highway picks the widest instructions at run time.
#pragma once

#include <cstdint>

#include "lattice/Box.h"
#include "model/Stencil.h"

namespace elbm::lattice {

/// The numbers in a cache line. No vector has more.
template <class Real>
inline constexpr Index kLineOf = 64 / sizeof(Real);

/// Consecutive nodes, with their populations as deviations h = f/w - 1. The slots may be read up to
/// a whole number of cache lines from the first.
template <class Real>
struct Stretch {
  Real* rest;    // the slots of the direction at rest
  Cell strides;  // from those to the slots of the direction c, for each unit of c along an axis
  Index count;
  /// A bit for each node that is gas, through whole cache lines. Null if all are. Some must be.
  const std::uint8_t* gas = nullptr;
  Real* alpha = nullptr;  // receives each node's alpha, unless it is null
  double dither = 0;      // of single precision (Stages-inl.h)
};

/// Collides the gas nodes with the box's collision, tau and force, in place: each result replaces
/// the population of the opposite direction.
void collide(const Box& box, const Stretch<double>& stretch);
void collide(const Box& box, const Stretch<float>& stretch);

/// The same, in the box's precision, for nodes whose populations lie anywhere.
using RowSlots = std::array<double*, stencil::kMostDirections>;
void collide(const Box& box, const RowSlots& slots, Index count, double* alpha = nullptr);

}  // namespace elbm::lattice
