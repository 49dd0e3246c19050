#pragma once

#include <vtkCompositeDataPipeline.h>

namespace elbm::vtk {

/// Runs an algorithm even where a reader or a filter upstream has failed. VTK's own executive stops
/// there, which would leave the algorithm's last output in place and its Status empty.
class Executive : public vtkCompositeDataPipeline {
public:
  static Executive* New();
  vtkTypeMacro(Executive, vtkCompositeDataPipeline);

  /// Throws InputError if the input of the request in hand was not produced.
  void requireInput() const;

protected:
  using Superclass::ForwardUpstream;
  int ForwardUpstream(vtkInformation* request) override;

private:
  bool described_ = true;
  bool produced_ = true;
};

}  // namespace elbm::vtk
