#pragma once

#include "kinetic/Steady.h"
#include "kinetic/Transient.h"
#include "problem/Estimate.h"
#include "problem/Problem.h"

namespace elbm::kinetic {

/// Runs a domain of the problem as its Run asks.
inline Result run(const Domain& domain, const Problem& problem, Monitor& monitor) {
  const Case& request = problem.request;
  if (request.run == Run::Steady) {
    return solveSteady(domain, request.tolerance, request.maximumSteps, monitor);
  }
  const Setup& setup = problem.setup;
  const double second = setup.thermalSpeed() / std::sqrt(2.0) / setup.gap;
  Result result = solveInTime(domain, request.tolerance, request.maximumSteps,
                              estimateFlow(setup, request.model).relaxationTime * second, monitor);
  result.outcome.time /= second;
  return result;
}

}  // namespace elbm::kinetic
