#include "Engines.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "Automatic.h"
#include "Refined.h"
#include "Response.h"
#include "checkpoint/Physics.h"
#include "geometry/Turn.h"
#include "kinetic/Engine.h"
#include "lattice/Engine.h"
#include "linear/Engine.h"
#include "linear/Plan.h"
#include "request/Grids.h"
#include "request/Properties.h"
#include "system/Memory.h"

namespace elbm {
namespace {

bool onLattice(const Problem& problem) { return problem.request.model == Model::ELBGK; }

/// A rank's share of the result, which is copied out a field at a time once the engine is gone.
double resultBytes(const Problem& problem, const Ranks& ranks) {
  return static_cast<double>(problem.grid.size()) / ranks.count() *
         (Fields::bytesPerCell(!onLattice(problem)) + 6 * sizeof(double));
}

Case asKinetic(Case request) {
  request.model = Model::Kinetic;
  request.collision = Collision::BGK;
  return request;
}

}  // namespace

Problem posedProblem(const Case& request) { return problemAtDrive(WeakDrive(request).request()); }

Problem problemAtDrive(Case request) {
  if (request.run == Run::Steps || request.run == Run::Animation) {
    request.run = Run::Steps;
    request.tolerance = Case().tolerance;
  }
  if (request.geometry.pores && takesLinearEngine(request, checkedSetup(request))) {
    request.model = Model::Kinetic;
    request.response = Response::Linear;
    Problem problem = checkedProblem(request);
    problem.linearEngine = true;
    return problem;
  }
  request.response = request.response == Response::Linear || request.drive == Drive::Oscillation
                         ? Response::Linear
                         : Response::Full;
  if (request.model == Model::Automatic) {
    request.model = automaticModel(request, checkedSetup(request));
  }
  return checkedProblem(request);
}

std::string identityOf(const Case& request) {
  const Problem problem = posedProblem(request);
  std::string text =
      fmt::format("{}{} {} {}\n", checkpoint::physicsOf(problem), nameOf(request.run),
                  fmt::join(problem.grid.origin, " "), fmt::join(problem.warnings, " "));
  text += fmt::format("{} {} {} {}\n", flowAxisOf(request.geometry), WeakDrive(request).gain(),
                      problem.linearEngine && request.response == Response::Automatic,
                      checkpoint::wallsKeyOf(problem));
  Settings settings(problem.request);
  for (const Property& row : propertiesOf(settings)) {
    text += row.effect == Effect::Ending && row.use.holds ? row.line() + "\n" : "";
  }
  return text;
}

Cost costOf(const Problem& problem, const Ranks& ranks, double free) {
  const double bytes = memoryOf(problem, ranks);
  if (bytes > 1e13) {
    return {bytes, INFINITY};
  }
  if (problem.linearEngine) {
    return {bytes, linear::Plan(problem).seconds(problem.request.tolerance)};
  }
  if (!onLattice(problem)) {
    return {bytes, kinetic::seconds(problem, ranks)};
  }
  const auto [optional, seconds] = lattice::optionalBytesAndSeconds(
      refinedProblem(problem).value_or(problem), ranks, free - bytes);
  return {bytes + optional, seconds};
}

double memoryOf(const Problem& problem, const Ranks& ranks) {
  if (const auto refined = onLattice(problem) ? refinedProblem(problem) : std::nullopt) {
    return lattice::peakBytes(*refined, ranks) + resultBytes(*refined, ranks);
  }
  const double result = resultBytes(problem, ranks);
  if (result > 1e13) {  // no machine holds it, and an engine would take long to say by how much
    return result;
  }
  if (problem.linearEngine) {
    return std::max(result, linear::Plan(problem).peakBytes(ranks));
  }
  return std::max(result, onLattice(problem) ? lattice::peakBytes(problem, ranks)
                                             : kinetic::peakBytes(problem, ranks));
}

void requireMemoryFor(const Problem& problem, Ranks& ranks) {
  ranks.together([&] {
    requireMemory(
        memoryOf(problem, ranks), describeGrid(problem.request.geometry),
        !problem.linearEngine && linear::canSolve(asKinetic(problem.request), problem.setup)
            ? "Set Response = Linear, which needs far less, or use a smaller domain."
            : "Lower Resolution, or use a smaller domain.",
        ranks);
  });
}

std::unique_ptr<Engine> startEngine(const Problem& problem, Ranks& ranks) {
  if (problem.linearEngine) {
    return linear::start(problem, ranks);
  }
  if (auto refined = onLattice(problem) ? refinedProblem(problem) : std::nullopt) {
    return startRefined(problem, std::move(*refined), ranks);
  }
  return onLattice(problem) ? lattice::start(problem, ranks) : kinetic::start(problem, ranks);
}

}  // namespace elbm
