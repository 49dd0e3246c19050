// From a case to the engine that solves it.
#pragma once

#include <memory>

#include "problem/Engine.h"
#include "problem/Ranks.h"
#include "request/Problem.h"

namespace elbm {

/// Checks the case and puts it as an engine takes it: with its model and its response chosen, with
/// Steps for Animation, and under Response = Linear with a weak drive (Response.h). Throws
/// InputError. It does not ask whether the memory suffices.
Problem posedProblem(const Case& request);
/// The same, but it leaves the drive as it is.
Problem problemAtDrive(Case request);

/// All that the result of a case depends on, as text: the key of a cache. Throws InputError.
std::string identityOf(const Case& request);

/// The most memory that a run takes on this rank, in bytes.
double memoryOf(const Problem& problem, const Ranks& ranks);
/// Throws InputError on every rank if one of them lacks that memory. Collective.
void requireMemoryFor(const Problem& problem, Ranks& ranks);

struct Cost {
  double bytes;    // with what the run takes beyond its need to be quicker
  double seconds;  // on one thread of each rank, of the processor that the page Performance names
};
/// If so many bytes are free for this rank.
Cost costOf(const Problem& problem, const Ranks& ranks, double free);

std::unique_ptr<Engine> startEngine(const Problem& problem, Ranks& ranks);

}  // namespace elbm
