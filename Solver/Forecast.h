#pragma once

#include "problem/Ranks.h"
#include "request/Problem.h"

namespace elbm {

/// What can be told of a run without starting it.
struct Forecast {
  Model model;
  double knudsen;
  double mach, reynolds;  // of the estimated peak speed; the latter on the H of Kn
  Grid grid;
  double bytes;    // the most memory that this rank takes
  double seconds;  // to within a few times, on a processor like that of the page Performance
};

Forecast forecastOf(const Problem& problem, const Ranks& ranks);
/// With the Mach and Reynolds numbers of the given drive, also under Response = Linear. Throws
/// InputError.
Forecast forecastOf(const Case& request, const Ranks& ranks);

}  // namespace elbm
