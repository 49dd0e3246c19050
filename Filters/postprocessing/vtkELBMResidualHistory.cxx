#include "vtkELBMResidualHistory.h"

#include <vtkDataArray.h>
#include <vtkDataSetAttributes.h>
#include <vtkImageData.h>
#include <vtkObjectFactory.h>
#include <vtkTable.h>

#include "problem/Errors.h"
#include "result/Deliver.h"

vtkStandardNewMacro(vtkELBMResidualHistory);

vtkELBMResidualHistory::vtkELBMResidualHistory() : vtkELBMAlgorithm(1, "vtkTable") {}

void vtkELBMResidualHistory::Execute(vtkImageData* input, vtkDataObject* output,
                                     elbm::Monitor& /*monitor*/) {
  vtkNew<vtkTable> table;
  for (const std::string name : {"Steps", "Residual"}) {
    vtkDataArray* history =
        input != nullptr ? input->GetFieldData()->GetArray(("History" + name).c_str()) : nullptr;
    if (history == nullptr ||
        (name != "Steps" && history->GetNumberOfTuples() != table->GetNumberOfRows())) {
      throw elbm::InputError("Input has no whole History" + name +
                             " in its field data. Give an ELBM result, and mend any error in the "
                             "Status of the source upstream.");
    }
    const auto column = vtk::TakeSmartPointer(history->NewInstance());
    column->DeepCopy(history);
    column->SetName(name.c_str());
    table->GetRowData()->AddArray(column);
  }
  elbm::vtk::deliver(table, this->GetOutputInformation(0), this->GetRanks(), output);
}
