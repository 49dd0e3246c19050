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
  double bytes;  // the most memory that this rank takes
};

Forecast forecastOf(const Problem& problem, const Ranks& ranks);

}  // namespace elbm
