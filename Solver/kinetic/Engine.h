// The kinetic engine: velocities that fit no lattice, for the Diffusion, Thermal and Kinetic
// models.
//
// Its stored state is the arrays below, in the engine's own units. Gas cells are in the order of
// their places, with x slowest and z fastest; a cell's faces are in the order -x, +x, -y and so on;
// nodes and velocities are in Domain's order, and run fastest. The mesh, the velocities and the
// sections are not stored but follow from the case, so a change in their choice is one of format.
//
//  - A steady course: [sweeps, residual]; then Iteration's six kinds of unknowns: the conserved
//    fields, the heat flux, the walls' densities, their shears, the echoes and the collision's
//    departure from BGK. A kind that the case does not need is an empty array.
//  - A course in time: [steps]; ConvergenceTest's array; the populations; the probes at the start
//    of the current window.
//  - A whole domain: its course.
//  - A developed flow in time: the course of each gradient's section.
//  - A steady developed flow: for each section [sweeps, residual] and its response, which has four
//    values for each cell of the grid's cross-section; [the section in progress]; its course.
#pragma once

#include <memory>

#include "problem/Engine.h"
#include "problem/Problem.h"
#include "problem/Ranks.h"

namespace elbm::kinetic {

/// Every rank calls this. Throws SolveError.
std::unique_ptr<Engine> start(const Problem& problem, Ranks& ranks);

/// The most memory that this rank takes, with its piece of the result.
double peakBytes(const Problem& problem, const Ranks& ranks);

}  // namespace elbm::kinetic
