#pragma once

#include <vtkBoundingBox.h>

class vtkSMProxy;

namespace elbm::vtk {

/// Brings a box into a render view, along the camera's present direction, if it would be lost
/// there: a speck, or out of sight. A camera that framed the box `before` goes on framing, and any
/// other is the user's and stays. `before` may be empty.
void keepInSight(vtkSMProxy* view, const vtkBoundingBox& box, const vtkBoundingBox& before);

/// Lets the mouse turn a view that was locked to a plane, and frames the box in it.
void allowTurning(vtkSMProxy* view, const vtkBoundingBox& box);

}  // namespace elbm::vtk
