// The kinetic engine: a discrete velocity method, for the Diffusion, Thermal and Kinetic models.
//
//   mesh/         Task.h states the kinetic equation and its boundary condition
//   transport/    solves the transport: by a transport sweep, or by steps in time
//   correction/   the synthetic acceleration of the transport sweeps
//   developed/    long channels, from their cross-sections
//   here          Tasks.h chooses mesh and velocities, Iteration.h is the steady iteration, and
//                 Output.h makes the result
//
// Its stored state is the arrays below, in the engine's own units. Gas cells are in the order of
// their places, with x slowest and z fastest; a cell's faces are in the order -x, +x, -y and so on;
// nodes and velocities are in Domain's order, and run fastest. The mesh, the velocities and the
// sections are not stored but follow from the case, so a change in their choice is one of format.
//
//  - A steady solver: [transport sweeps, residual]; then Iteration's six kinds of unknowns: the
//    conserved fields, the heat flux, the walls' densities, their shears, the reflected populations
//    and the collision's departure from BGK. A kind that the case does not need is an empty array.
//    With internal energy the heat flux is a whole Departure (model/Collisions.h).
//  - A solver in time: [steps]; ConvergenceTest's array; the populations; the moments at the start
//    of the current window.
//  - A whole domain: its solver.
//  - A developed flow in time: the solver of each gradient's section.
//  - A steady developed flow: for each section [transport sweeps, residual] and its response, which
//    has four values for each cell of the grid's cross-section; [the section in progress]; its
//    solver.
#pragma once

#include <memory>

#include "problem/Engine.h"
#include "problem/Ranks.h"
#include "request/Problem.h"

namespace elbm::kinetic {

/// Every rank calls this. Throws SolveError.
std::unique_ptr<Engine> start(const Problem& problem, Ranks& ranks);

/// The most memory that this rank takes, with its piece of the result.
double peakBytes(const Problem& problem, const Ranks& ranks);
/// About how long the run takes on one thread of each rank.
double seconds(const Problem& problem, const Ranks& ranks);

}  // namespace elbm::kinetic
