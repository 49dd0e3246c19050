#pragma once

class vtkSMProxy;

namespace elbm::vtk {

/// Readies a new filter of ParaView's for a result: Cell Data to Point Data, Contour, Stream Tracer
/// and Clip leave the solids out (vtkELBMGasOnly.h), and Glyph draws the velocity, and Stream
/// Tracer draws few enough lines to tell apart. Other filters need nothing.
void prepareFilter(vtkSMProxy* filter);

}  // namespace elbm::vtk
