// The engines hold a pressure at each port. Where a port has a mass flow or a pump instead, or a
// stub (Enclosure.h), that pressure z is found by solving again, until at each such port F = 0:
//
//   MassFlowRate   F = (mdot - the given one) / C
//   PumpingSpeed   F = (mdot + S p / (R T)) / (C + S / (R T))
//   Pressure       F = p - the given one
//
// mdot flows into the device, p is the pressure on the opening, S the pumping speed, and C a
// conductance that makes dF/dz about 1. The steps are Broyden's (1965). Each trial is posed like a
// case with those pressures, so its model, mesh and velocities are the ones that such a case gets.
#pragma once

#include <functional>
#include <memory>

#include "problem/Engine.h"
#include "problem/Ranks.h"
#include "request/Problem.h"

namespace elbm {

bool needsBalance(const Problem& problem);

/// How a trial is posed and started.
struct Trials {
  std::function<Problem(const Case&)> pose;
  std::function<std::unique_ptr<Engine>(const Problem&)> start;
};

/// The request is the user's own, with its Automatic choices still open. Its stored state is the
/// search and then the engine of the trial in progress. The problem must outlive it.
std::unique_ptr<Engine> balancePorts(const Case& request, const Problem& problem, Trials trials,
                                     Ranks& ranks);

}  // namespace elbm
