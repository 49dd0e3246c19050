#pragma once

#include <vtkImageData.h>
#include <vtkSmartPointer.h>

#include "Simulation.h"
#include "request/Settings.h"

namespace elbm::vtk {

/// A simulation as the pipeline uses it. Its image is kept until the case or the time changes, and
/// an unfinished run is taken up where it stopped. The calls are collective.
class FlowRun {
public:
  /// Begins a new run unless the present one is of the same case, and announces its grid and times.
  void prepare(Settings request, vtkInformation* output, Ranks& ranks);
  /// Brings the prepared run to the time that the output is asked for, or else to its end. A live
  /// run that is watched goes only part of the way to that end.
  void advance(vtkInformation* output, bool watched, Monitor& monitor, Ranks& ranks);

  vtkImageData* image() const { return image_; }
  /// The answer so far, the forecast, and how far the image has come.
  std::string summary() const;
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// Whether the image is of a live run that is short of its end.
  bool underWay() const { return image_ != nullptr && simulation_ && !animated_; }

private:
  std::vector<double> frameTimes() const;
  Index stepAt(vtkInformation* output) const;

  RunOptions options_;
  Ranks* ranks_ = nullptr;
  std::string identity_;
  std::unique_ptr<Simulation> simulation_;  // until there is no more use for it
  std::shared_ptr<const Pores> pores_;
  std::string forecast_;
  Grid grid_;
  bool animated_ = false;
  Index lastStep_ = 0;
  double timeStep_ = 0;

  vtkSmartPointer<vtkImageData> image_;
  std::string answer_;
  Outcome outcome_;
  std::vector<std::string> warnings_;
  double secondsToShow_ = 0;
};

}  // namespace elbm::vtk
