// Runs of an engine on ranks that are threads, with their pieces put together.
#pragma once

#include <vector>

#include "problem/Solution.h"

namespace elbm::test {

using Arrays = std::vector<std::vector<double>>;

struct Gathered {
  Arrays fields;  // density, velocity, temperature, pressure tensor and heat flux
  Outcome outcome;
  Arrays state;
};

/// Runs to the end or for that many advances, from the stored state if there is one. A watched
/// run takes one step an advance, and looks at the flow before each. Response = Linear takes the
/// linear engine, however small the input.
Gathered runSplit(const Case& request, int count, Arrays state = {}, bool watched = false,
                  int advances = 100000);

/// The velocity and the heat flux are judged against at least a thousandth of their natural size.
void expectNear(const Gathered& actual, const Gathered& expected, double tolerance);

}  // namespace elbm::test
