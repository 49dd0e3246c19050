#include "vtkELBMPorts.h"

#include <vtkDataSetAttributes.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

#include "problem/Errors.h"
#include "result/Deliver.h"
#include "result/PortArrays.h"
#include "result/ResultView.h"

vtkStandardNewMacro(vtkELBMPorts);

vtkELBMPorts::vtkELBMPorts() : vtkELBMAlgorithm(1, "vtkTable") {}

void vtkELBMPorts::Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& /*monitor*/) {
  const elbm::vtk::ResultView result(input, this->GetRanks());
  const elbm::Flow& flow = result.flow();
  if (flow.piece.size() > 0 && flow.ports->empty()) {
    throw elbm::InputError(
        result.crop().any() ? "Input was cropped, and a piece has no ports. Give the whole result."
        : flow.setup.open()
            ? "Input was saved without its ports. Solve it again, or apply ELBM Flow Rate."
            : "Input is closed or periodic, and has no ports. Apply ELBM Flow Rate.");
  }
  vtkNew<vtkTable> table;
  elbm::vtk::addPortArrays(*flow.ports, flow.grid, "", table->GetRowData());
  elbm::vtk::deliver(table, this->GetOutputInformation(0), this->GetRanks(), output);
}
