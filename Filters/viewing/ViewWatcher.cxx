#include "viewing/ViewWatcher.h"

#include <vtkSMSessionProxyManager.h>
#include <vtkSmartPointer.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "algorithms/Script.h"
#include "viewing/Camera.h"

namespace elbm::vtk {
namespace {

bool isVisible(vtkSMProxy* display) {
  return vtkSMPropertyHelper(display, "Visibility").GetAsInt() != 0;
}

/// Whether the user has shifted or turned the display. ParaView 6 calls Position Translation.
bool isMoved(vtkSMProxy* display) {
  const auto isSet = [&](const char* name) { return tripleOf(display, name) != Triple{}; };
  return isSet("Position") || isSet("Translation") || isSet("Orientation");
}

}  // namespace

void ViewWatcher::watch(vtkSMProxy* view, std::shared_ptr<ColourRanges> colours) {
  const auto watcher = vtkSmartPointer<ViewWatcher>::Take(new ViewWatcher);
  watcher->view_ = view;
  watcher->colours_ = std::move(colours);
  watcher->listDisplays(/*areNew=*/false);
  view->AddObserver(PropertyModifiedEvent, watcher);
  view->AddObserver(UpdateDataEvent, watcher);
}

void ViewWatcher::Execute(vtkObject* /*caller*/, unsigned long event, void* propertyName) {
  if (std::exchange(busy_, true)) {
    return;
  }
  if (event == UpdateDataEvent) {
    onUpdate();
  } else if (propertyName != nullptr &&
             std::string_view(static_cast<const char*>(propertyName)) == "Representations") {
    onNewDisplay();
  }
  busy_ = false;
}

void ViewWatcher::listDisplays(bool areNew) {
  std::list<Display> listed;
  const vtkSMPropertyHelper all(view_, "Representations");
  for (unsigned int k = 0; k < all.GetNumberOfElements(); ++k) {
    vtkSMProxy* proxy = all.GetAsProxy(k);
    const auto known = std::find_if(displays_.begin(), displays_.end(),
                                    [&](const Display& each) { return each.proxy == proxy; });
    if (known != displays_.end()) {
      listed.splice(listed.end(), displays_, known);
    } else if (proxy != nullptr && proxy->IsA("vtkSMPVRepresentationProxy") != 0) {
      listed.push_back({proxy, areNew, {}, {}});
    }
  }
  displays_ = std::move(listed);
}

/// The display of the nearest result, or filter of one, that the display's filter is applied to.
vtkSMProxy* ViewWatcher::upstreamOf(vtkSMProxy* display) const {
  for (vtkSMProxy* input = inputOf(inputOf(display)); input != nullptr; input = inputOf(input)) {
    for (const Display& each : displays_) {
      if (each.look && inputOf(each.proxy) == input) {
        return each.proxy;
      }
    }
  }
  return nullptr;
}

vtkBoundingBox ViewWatcher::shownBox() const {
  vtkBoundingBox box;
  for (const Display& each : displays_) {
    if (each.look && each.look->box.IsValid() != 0 && isVisible(each.proxy) &&
        !isMoved(each.proxy)) {
      box.AddBox(each.look->stretchedBox(tripleOf(each.proxy, "Scale")));
    }
  }
  return box;
}

void ViewWatcher::moveCamera() {
  const vtkBoundingBox box = shownBox();
  if (box.IsValid() == 0 || !(box.GetMaxLength() > 0)) {
    return;
  }
  if (box.ComputeInnerDimension() == 3 && box_.IsValid() != 0 && box_.ComputeInnerDimension() < 3) {
    allowTurning(view_, box);
  }
  keepInSight(view_, box, std::exchange(box_, box));
}

void ViewWatcher::dress(Display& display) {
  vtkSMProxy* upstream = upstreamOf(display.proxy);
  chooseColours(display.proxy, upstream);
  display.look = lookFor(display.proxy);
  applyLook(display.proxy, *display.look, upstream);
  display.ranges = colours_->note(inputDataOf(display.proxy));
  display.isNew = false;
  colours_->fit(display.proxy);
}

void ViewWatcher::onNewDisplay() {
  const std::size_t before = displays_.size();
  listDisplays(/*areNew=*/!view_->GetSessionProxyManager()->GetInLoadXMLState());
  if (displays_.size() > before && displays_.back().isNew) {
    Display& display = displays_.back();
    vtkPVDataInformation* data = inputDataOf(display.proxy);
    if (isOfResult(display.proxy)) {
      dress(display);
      moveCamera();
    } else {
      display.isNew = data != nullptr && data->GetNumberOfPoints() == 0;
    }
  }
}

void ViewWatcher::onUpdate() {
  listDisplays(/*areNew=*/false);
  // From frame to frame of an animation the colours are ParaView's, or the source's, to set.
  const double time = vtkSMPropertyHelper(view_, "ViewTime").GetAsDouble();
  const bool sameTime = std::exchange(time_, time) == time;
  bool reshaped = false;
  bool firstSeen = false;
  std::vector<vtkSMProxy*> solvedAgain;
  for (Display& display : displays_) {
    if (!isVisible(display.proxy) || !isOfResult(display.proxy)) {
      continue;
    }
    vtkPVDataInformation* data = inputDataOf(display.proxy);
    if (display.isNew) {
      dress(display);
      reshaped = true;
      if (!scriptIsRunning()) {
        callByName(display.proxy, "SetScalarBarVisibility", view_, 1);
      }
      continue;
    }
    const std::vector<double> ranges = std::exchange(display.ranges, colours_->note(data));
    const Look look = lookFor(display.proxy);
    if (!display.look) {
      firstSeen = true;
      display.look = look;
    } else if (ranges != display.ranges || look.box != display.look->box) {
      reshaped = reshaped || look.box != display.look->box;
      changeLook(display.proxy, *display.look, look);
      display.look = look;
      solvedAgain.push_back(display.proxy);
    }
  }
  if (sameTime) {
    for (vtkSMProxy* display : solvedAgain) {
      colours_->fit(display);
    }
  }
  if (reshaped) {
    moveCamera();
  } else if (firstSeen) {
    box_ = shownBox();
  }
  callByName(view_, "Update");  // which does nothing unless a display has changed
}

}  // namespace elbm::vtk
