// The lattice engine: the paper's ELBGK on D2Q9 and D3Q27.
#pragma once

#include <memory>

#include "problem/Engine.h"
#include "problem/Ranks.h"
#include "request/Problem.h"

namespace elbm::lattice {

/// The memory that this rank needs, with its piece of the result.
double peakBytes(const Problem& problem, const Ranks& ranks);
/// What a steady run takes beyond that to get there sooner, if each rank has that much free; and
/// the seconds that the run then takes on one thread of each.
std::array<double, 2> optionalBytesAndSeconds(const Problem& problem, const Ranks& ranks,
                                              double freeBytes);

std::unique_ptr<Engine> start(const Problem& problem, Ranks& ranks);

}  // namespace elbm::lattice
