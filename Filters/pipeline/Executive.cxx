#include "pipeline/Executive.h"

#include <vtkInformation.h>
#include <vtkObjectFactory.h>

#include "problem/Errors.h"

namespace elbm::vtk {

vtkStandardNewMacro(Executive);

void Executive::requireInput() const {
  if (!produced_) {
    throw InputError(
        "Input is empty, since a reader or a filter upstream failed. Mend the error that it "
        "logged, and check that its file was read.");
  }
}

int Executive::ForwardUpstream(vtkInformation* request) {
  if (request->Has(REQUEST_DATA_OBJECT())) {
    return Superclass::ForwardUpstream(request);
  }
  if (request->Has(REQUEST_INFORMATION())) {
    described_ = produced_ = Superclass::ForwardUpstream(request) != 0;
  } else if (described_) {  // a reader that could not open its file must not be asked for data
    const bool done = Superclass::ForwardUpstream(request) != 0;
    produced_ = request->Has(REQUEST_DATA()) ? done : produced_;
  }
  return 1;
}

}  // namespace elbm::vtk
