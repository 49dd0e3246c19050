#pragma once

#include <vtkCommand.h>
#include <vtkWeakPointer.h>

#include <list>
#include <memory>
#include <optional>

#include "viewing/ColourRanges.h"
#include "viewing/Look.h"

namespace elbm::vtk {

/// Looks after the results in one render view. A new display gets its look, and after a new solve
/// the look, the colours and the camera follow. A display from a state file is left as it comes.
class ViewWatcher : public vtkCommand {
public:
  /// The view keeps its watcher.
  static void watch(vtkSMProxy* view, std::shared_ptr<ColourRanges> colours);

  void Execute(vtkObject* caller, unsigned long event, void* propertyName) override;

private:
  /// A display, and its result as it was last seen.
  struct Display {
    vtkWeakPointer<vtkSMProxy> proxy;
    bool isNew = false;  // until it has had data: a first Apply may fail
    std::optional<Look> look;
    std::vector<double> ranges;
  };

  void listDisplays(bool areNew);
  vtkSMProxy* upstreamOf(vtkSMProxy* display) const;
  vtkBoundingBox shownBox() const;
  void onNewDisplay();
  void onUpdate();
  void dress(Display& display);
  void moveCamera();

  vtkSMProxy* view_ = nullptr;
  std::shared_ptr<ColourRanges> colours_;
  std::list<Display> displays_;
  vtkBoundingBox box_;  // of the results, when the camera was last checked
  double time_ = 0;
  bool busy_ = false;  // its own changes come back as events
};

}  // namespace elbm::vtk
