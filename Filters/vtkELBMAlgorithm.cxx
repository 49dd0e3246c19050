#include "vtkELBMAlgorithm.h"

#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <exception>
#include <new>

#include "problem/Monitor.h"

namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

class AlgorithmMonitor : public elbm::Monitor {
public:
  explicit AlgorithmMonitor(vtkAlgorithm* algorithm) : algorithm_(algorithm) {}

  void progress(double fraction) override {
    if (fraction >= shown_ + 0.01) {  // each event repaints the GUI
      shown_ = fraction;
      algorithm_->UpdateProgress(fraction);
    }
  }
  bool cancelled() override { return algorithm_->GetAbortExecute() != 0; }

private:
  vtkAlgorithm* algorithm_;
  double shown_ = 0;
};

void AskForWhole(vtkInformation* input) {
  if (input->Has(Pipeline::WHOLE_EXTENT())) {
    input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
  }
  input->Set(Pipeline::UPDATE_PIECE_NUMBER(), 0);
  input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), 1);
  input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
}

}  // namespace

vtkELBMAlgorithm::vtkELBMAlgorithm(int inputs, const char* outputType) : OutputType(outputType) {
  this->vtkAlgorithm::SetNumberOfInputPorts(inputs);
  this->vtkAlgorithm::SetNumberOfOutputPorts(outputType != nullptr ? 1 : 0);
}

template <class Work>
bool vtkELBMAlgorithm::Guarded(const Work& work) {
  this->Status.clear();
  try {
    work();
    return true;
  } catch (const std::bad_alloc&) {
    this->Status = "The memory ran out. Lower Resolution, or close other programs.";
  } catch (const std::exception& error) {
    this->Status = error.what();
  }
  this->Warnings.clear();
  vtkErrorMacro(<< this->Status);
  return false;
}

vtkTypeBool vtkELBMAlgorithm::ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                                             vtkInformationVector* outputs) {
  vtkInformation* input =
      this->GetNumberOfInputPorts() > 0 ? inputs[0]->GetInformationObject(0) : nullptr;
  vtkInformation* output = outputs->GetInformationObject(0);
  if (request->Has(Pipeline::REQUEST_INFORMATION())) {
    this->Described = this->Guarded([&] { this->Describe(output); });
  } else if (request->Has(Pipeline::REQUEST_UPDATE_EXTENT()) && input != nullptr) {
    AskForWhole(input);
  } else if (request->Has(Pipeline::REQUEST_DATA())) {
    vtkDataObject* data = vtkDataObject::GetData(output);
    this->AbortExecute = 0;  // left over, it would cancel every later run too
    AlgorithmMonitor monitor(this);
    this->Warnings.clear();
    const auto execute = [&] { this->Execute(vtkImageData::GetData(input), data, monitor); };
    if (!(this->Described && this->Guarded(execute)) && data != nullptr) {
      data->Initialize();
    }
  } else {
    return this->Superclass::ProcessRequest(request, inputs, outputs);
  }
  return 1;
}

void vtkELBMAlgorithm::Warn(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    vtkWarningMacro(<< warning);
    this->Warnings += (this->Warnings.empty() ? "" : "\n") + warning;
  }
}

int vtkELBMAlgorithm::FillInputPortInformation(int /*port*/, vtkInformation* info) {
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkImageData");
  return 1;
}

int vtkELBMAlgorithm::FillOutputPortInformation(int /*port*/, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(), this->OutputType);
  return 1;
}
