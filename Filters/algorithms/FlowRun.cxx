#include "algorithms/FlowRun.h"

#include <fmt/format.h>
#include <vtkInformation.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <algorithm>
#include <utility>

#include "Engines.h"
#include "algorithms/Summary.h"
#include "geometry/Turn.h"
#include "request/Properties.h"
#include "result/ResultImage.h"
#include "result/WallFields.h"
#include "system/Stopwatch.h"

namespace elbm::vtk {
namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

/// A live run works at least this long between two images, and longer if they are slow to make.
constexpr double kLiveSeconds = 0.5;

}  // namespace

void FlowRun::prepare(Settings request, vtkInformation* output, Ranks& ranks) {
  checkProperties(request);
  options_ = request.longRun;
  ranks_ = &ranks;
  if (request.run == Run::Animation) {
    request.maximumSteps =
        std::min(request.maximumSteps, Index{options_.frames} * options_.stepsPerFrame);
  }
  if (std::string identity = identityOf(request); identity != identity_) {
    // The old run must not count against the memory of the new one.
    identity_.clear();
    simulation_.reset();
    pores_.reset();
    image_ = nullptr;
    if (vtkDataObject* old = vtkDataObject::GetData(output)) {
      old->ReleaseData();
    }
    simulation_ = std::make_unique<Simulation>(request, ranks);
    grid_ = turned(posedProblem(request).grid, flowAxisOf(request.geometry));
    pores_ = request.geometry.pores;
    forecast_ = summaryOf({request}, ranks);
    animated_ = request.run == Run::Animation;
    lastStep_ = request.maximumSteps;
    timeStep_ = animated_ ? simulation_->timeStep() : 0;
    identity_ = std::move(identity);
  }
  if (simulation_) {
    simulation_->setThreads(request.threads);
  }
  announce(grid_, output);
  if (animated_) {
    const std::vector<double> times = frameTimes();
    const std::array<double, 2> range = {times.front(), times.back()};
    output->Set(Pipeline::TIME_STEPS(), times.data(), static_cast<int>(times.size()));
    output->Set(Pipeline::TIME_RANGE(), range.data(), 2);
  }
}

std::string FlowRun::summary() const {
  std::string text = (image_ != nullptr ? answer_ : "") + forecast_;
  if (animated_) {
    text += fmt::format("\nTime step: {:.3g} s", timeStep_);
  }
  if (image_ != nullptr) {
    text += fmt::format("\nSteps: {}{}\nResidual: {:.2g}{}", outcome_.steps,
                        underWay() ? " so far" : "", outcome_.residual,
                        outcome_.converged ? " (converged)" : "");
  }
  return text;
}

std::vector<double> FlowRun::frameTimes() const {
  std::vector<double> times;
  for (Index step = 0; step < lastStep_ + options_.stepsPerFrame; step += options_.stepsPerFrame) {
    times.push_back(static_cast<double>(std::min(step, lastStep_)) * timeStep_);
  }
  return times;
}

/// That of the last frame that is no later than the time, give or take half a step.
Index FlowRun::stepAt(vtkInformation* output) const {
  const double steps = output->Get(Pipeline::UPDATE_TIME_STEP()) / timeStep_ + 0.5;
  if (steps >= static_cast<double>(lastStep_)) {
    return lastStep_;
  }
  return steps > 0 ? static_cast<Index>(steps) / options_.stepsPerFrame * options_.stepsPerFrame
                   : 0;
}

void FlowRun::advance(vtkInformation* output, bool watched, Monitor& monitor, Ranks& ranks) {
  Until until;
  if (animated_) {
    until.step = stepAt(output);
  } else if (watched && options_.live) {
    until.seconds = std::max(kLiveSeconds, 8 * secondsToShow_);
  }
  if (!simulation_ || (image_ != nullptr && outcome_.steps == until.step)) {
    return;
  }
  image_ = nullptr;
  simulation_->keepIn(options_.checkpointFile, options_.checkpointInterval);
  simulation_->run(monitor, until);

  const Stopwatch watch;
  Solution solution = simulation_->solution();
  std::string identity = std::exchange(identity_, {});  // lost, should the image not fit
  if (simulation_->finished() && !animated_) {
    simulation_.reset();
  }
  answer_ = answerOf(solution, ranks);
  outcome_ = solution.outcome;
  warnings_ = solution.warnings;
  const Setup setup = solution.setup;
  const Piece piece = solution.piece;
  image_ = imageOf(std::move(solution), *ranks_);
  if (pores_) {
    addWallFields(*pores_, setup, piece, image_->GetCellData());
  }
  identity_ = std::move(identity);
  secondsToShow_ = watch.seconds();
}

}  // namespace elbm::vtk
