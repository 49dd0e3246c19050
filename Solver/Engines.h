// From a case to the engine that solves it.
#pragma once

#include <memory>

#include "problem/Engine.h"
#include "problem/Ranks.h"
#include "request/Problem.h"

namespace elbm {

/// Checks the case and puts it as an engine takes it: with its model chosen, and with Steps for
/// Animation. Throws InputError. It does not ask whether the memory suffices.
Problem posedProblem(Case request);

/// All that the result of a case depends on, as text: the key of a cache. Throws InputError.
std::string identityOf(const Case& request);

/// The most memory that a run takes on this rank, in bytes.
double memoryOf(const Problem& problem, const Ranks& ranks);
/// Throws InputError on every rank if one of them lacks that memory. Collective.
void requireMemoryFor(const Problem& problem, Ranks& ranks);

/// What the run would take beyond that to be quicker, if so many bytes were free.
double optionalMemoryOf(const Problem& problem, const Ranks& ranks, double free);

std::unique_ptr<Engine> startEngine(const Problem& problem, Ranks& ranks);

}  // namespace elbm
