#pragma once

#include <functional>

#include "problem/Flow.h"
#include "problem/Ranks.h"

namespace elbm {

/// The customary regimes, which change at Kn = 0.001, 0.1 and 10.
enum class Regime { Continuum, Slip, Transition, FreeMolecular };

Regime regimeOf(double knudsen);

/// The rarefaction of one cell. All zero in a solid.
struct Rarefaction {
  double meanFreePath = 0;  // mu v0 / p
  double local = 0;         // the mean free path over the gap
  /// The mean free path over the shortest length on which density, temperature or velocity change.
  /// Velocity is measured against the speed of sound, or against itself where it is faster.
  double gradient = 0;
};

/// Calls store(cell, rarefaction) for each cell of the flow's piece, from several threads. It is
/// collective. The gap is the local one in the user's own geometry, and H in a built-in shape.
void findRarefaction(const Flow& flow, Ranks& ranks,
                     const std::function<void(Index, const Rarefaction&)>& store);

}  // namespace elbm
