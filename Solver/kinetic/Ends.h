// The problem's patches as the engine's ports: what they apply, the cells that they add to the
// device (ports/Enclosure.h), and what passes through them.
#pragma once

#include "kinetic/mesh/Domain.h"
#include "problem/Solution.h"
#include "request/Problem.h"

namespace elbm::kinetic {

/// Whether it is solved in x and the radius alone: a steady built-in tube between vessels.
bool isAxisymmetric(const Problem& problem);
/// The velocities for that, in the order that Task::azimuths describes.
VelocitySet axisymmetricSet(const Problem& problem);
int azimuthsOf(const Problem& problem);

/// Its result, given the mass flow along x in the engine's units. Collective.
Solution revolvedSolution(const Problem& problem, const Domain& domain, NodeMoments moments,
                          double inflow, const Outcome& outcome);

/// A point of the mesh, in metres from the corner of the device's box.
Vector3 inMetres(const Problem& problem, const Vector3& point);

/// Gives a task that has its walls the problem's ports, and a start that suits them.
void addPorts(const Problem& problem, Task& task);

/// The ports, given the mass flow into the gas through each in the engine's units. Collective.
std::vector<PortFlow> portFlowsOf(const Problem& problem, const Domain& domain,
                                  const std::vector<double>& inflows, const NodeMoments& moments);

}  // namespace elbm::kinetic
