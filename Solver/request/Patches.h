// From the ends or the ports that a case asks for to the patches that the engines read.
#pragma once

#include "request/Ports.h"
#include "request/Problem.h"

namespace elbm {

/// The kinetic model's limits. Beyond them no digit changes: the flow is free-molecular, or into
/// vacuum.
inline constexpr double kFreeMolecularKnudsen = 1e12, kVacuumPressureRatio = 1e15;

/// The collisions in a jet see its gas no colder than this share of the mean temperature, and no
/// faster than this many sqrt(RT), since the velocities cannot represent more. That is beyond
/// Mach 2.6, from where nothing comes back upstream.
inline constexpr double kColdestHeldGas = 0.3, kFastestHeldGas = 2.4;

/// Whether the gas falls to half its pressure or less between the ports.
bool expands(const Setup& setup);

/// Whether the ratio of the pressures is beyond kGreatestPressureRatio.
bool nearsVacuum(const Setup& setup);

/// The ports at the least and at the greatest x, of a case whose ports are the two ends.
std::array<int, 2> endPortsOf(const Case& request, const std::vector<Port>& ports);

/// The mass flow into a port for each Pa that it lies above the others, at that mean pressure. It
/// is a first guess, which may be wrong many times over.
double guessedConductance(const Case& request, const Setup& setup, int port, double pressure);
/// The pressure at each port: the given one, or a first guess.
std::vector<double> guessedPressures(const Case& request, const Setup& setup,
                                     const std::vector<Port>& ports);

/// Sets what the case's ports decide, in a setup that has its shape and walls. Throws InputError.
void applyPorts(const Case& request, Setup& setup);

/// Lists the patches of a problem that is otherwise complete. It may add a warning.
void listPatches(Problem& problem);

}  // namespace elbm
