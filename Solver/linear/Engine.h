// The linear engine: the response of the gas in an input to a vanishing pressure drop.
//
//   Plan.h           which cases it takes, and how it blends its two flows
//   SlipSystem.h     Stokes flow with slip, on Stokes.h and Multigrid.h
//   KineticSystem.h  the linearised BGK equation, on Transport.h and Ordinates.h
//   PoreSpace.h      the gas cells (PoreMesh.h) and their walls (SmoothWall.h)
//   Gmres.h          the iteration
//
// Both flows are solved under a unit force F along x, with no pressure at the ends. That is the
// flow under a pressure drop, but for the pressure -F x.
//
// Its stored state is, for each flow that has a share, [iterations, residual] and the unknowns.
#pragma once

#include <memory>

#include "problem/Engine.h"
#include "problem/Ranks.h"
#include "request/Problem.h"

namespace elbm::linear {

/// Every rank calls this, with a problem that canSolve allows.
std::unique_ptr<Engine> start(const Problem& problem, Ranks& ranks);

}  // namespace elbm::linear
