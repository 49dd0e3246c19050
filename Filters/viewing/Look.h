// How a result, or what a filter has made of one, is drawn until the user says otherwise.
#pragma once

#include <vtkBoundingBox.h>

#include <string>

#include "viewing/Proxies.h"

namespace elbm::vtk {

struct Look {
  vtkBoundingBox box;          // of the whole result
  Triple stretch = {1, 1, 1};  // which widens a very long one
  std::string representation;  // of an image; empty for other data, where ParaView's is good

  vtkBoundingBox stretchedBox(const Triple& scale) const;
};

/// The factors that widen a very long box, each to one significant digit.
Triple stretchOf(const vtkBoundingBox& box);

/// Colours a new display by the flow. ParaView would take the active scalars, which are Pressure
/// for the sake of Contour; isobars keep them, and arrows over their input get none. `upstream` is
/// the display of the filter's input, or null.
void chooseColours(vtkSMProxy* display, vtkSMProxy* upstream);

/// The look that suits the display's present data and colours.
Look lookFor(vtkSMProxy* display);

/// Gives a new display its look. It is stretched as `upstream` is, if there is one.
void applyLook(vtkSMProxy* display, const Look& look, vtkSMProxy* upstream);

/// Changes those of a display's settings that are still as the old look had them.
void changeLook(vtkSMProxy* display, const Look& old, const Look& look);

}  // namespace elbm::vtk
