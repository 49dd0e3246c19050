#include "vtkELBMStoredData.h"

#include <vtkCellData.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkXMLImageDataReader.h>
#include <vtkXMLTableReader.h>

#include "pipeline/Groups.h"
#include "pipeline/Series.h"
#include "problem/Errors.h"
#include "problem/Ranks.h"
#include "result/ResultImage.h"

namespace {

constexpr const char* kDamagedText =
    "Text is not the text of a .vti or a .vtt. Make this source with to_proxy() of the Python "
    "package elbm.";

/// One that has read the text's head.
template <class Reader>
vtkSmartPointer<vtkXMLReader> ReaderOfText(const std::string& text) {
  const auto reader = vtkSmartPointer<Reader>::New();
  reader->ReadFromInputStringOn();
  reader->SetInputString(text);
  if (text.empty() || reader->GetExecutive()->UpdateInformation() == 0) {
    throw elbm::InputError(kDamagedText);
  }
  return reader;
}

}  // namespace

vtkStandardNewMacro(vtkELBMStoredData);

vtkELBMStoredData::vtkELBMStoredData() : vtkELBMAlgorithm(0, "vtkDataObject") {}

void vtkELBMStoredData::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Text: " << this->Text.size() << " characters\n";
}

void vtkELBMStoredData::SetText(const char* text) {
  this->Text = text != nullptr ? text : "";
  this->Modified();
}

elbm::Ranks& vtkELBMStoredData::GetRanks() { return elbm::Ranks::alone(); }

bool vtkELBMStoredData::HoldsTable() const {
  return this->Text.find("<VTKFile type=\"Table\"") != std::string::npos;
}

vtkTypeBool vtkELBMStoredData::ProcessRequest(vtkInformation* request,
                                              vtkInformationVector** inputs,
                                              vtkInformationVector* outputs) {
  if (request->Has(vtkDemandDrivenPipeline::REQUEST_DATA_OBJECT())) {
    elbm::vtk::makeOutput(nullptr, this->HoldsTable() ? "vtkTable" : "vtkImageData",
                          outputs->GetInformationObject(0));
    return 1;
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

void vtkELBMStoredData::Describe(vtkInformation* output) {
  if (!this->HoldsTable()) {
    elbm::vtk::announceNothing(output);
    elbm::vtk::copyGrid(ReaderOfText<vtkXMLImageDataReader>(this->Text)->GetOutputInformation(0),
                        output);
  }
}

void vtkELBMStoredData::Execute(vtkImageData* /*input*/, vtkDataObject* output,
                                elbm::Monitor& /*monitor*/) {
  if (this->Superclass::GetRanks().rank() > 0) {
    return;
  }
  if (vtkDataObject* kept = this->GetInformation()->Get(vtkDataObject::DATA_OBJECT())) {
    output->ShallowCopy(kept);
    return;
  }
  const vtkSmartPointer<vtkXMLReader> reader =
      this->HoldsTable() ? ReaderOfText<vtkXMLTableReader>(this->Text)
                         : ReaderOfText<vtkXMLImageDataReader>(this->Text);
  reader->Update();
  output->ShallowCopy(reader->GetOutputDataObject(0));
  if (auto* image = vtkImageData::SafeDownCast(output);
      image != nullptr && image->GetCellData()->GetNumberOfArrays() == 0 &&
      image->GetPointData()->GetNumberOfArrays() == 0) {
    throw elbm::InputError(
        image->GetNumberOfCells() == 0
            ? kDamagedText
            : "This result of to_proxy() was too large for the state. Save it with Flow.save, and "
              "open that file.");
  }
}
