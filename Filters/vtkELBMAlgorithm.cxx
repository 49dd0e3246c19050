#include "vtkELBMAlgorithm.h"

#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <exception>
#include <new>

#include "AlgorithmMonitor.h"
#include "ControllerRanks.h"
#include "numerics/Threads.h"
#include "problem/Machine.h"

namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

void AskForWhole(vtkInformation* input) {
  if (input->Has(Pipeline::WHOLE_EXTENT())) {
    input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
  }
  input->Set(Pipeline::UPDATE_PIECE_NUMBER(), 0);
  input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), 1);
  input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
}

}  // namespace

vtkELBMAlgorithm::vtkELBMAlgorithm(int inputs, const char* outputType)
    : OutputType(outputType), Processes(std::make_unique<elbm::vtk::ControllerRanks>()) {
  this->vtkAlgorithm::SetNumberOfInputPorts(inputs);
  this->vtkAlgorithm::SetNumberOfOutputPorts(outputType != nullptr ? 1 : 0);
}

vtkELBMAlgorithm::~vtkELBMAlgorithm() = default;

template <class Work>
bool vtkELBMAlgorithm::Guarded(const Work& work) {
  this->Status.clear();
  elbm::Ranks& ranks = this->GetRanks();
  try {
    ranks.together([&] {
      const int cores = tbb::info::default_concurrency() / elbm::ranksOnSameCores(ranks);
      elbm::withThreads(std::max(1, cores), work);
    });
    return true;
  } catch (const std::bad_alloc&) {
    this->Status = "The memory ran out. Lower Resolution, or close other programs.";
  } catch (const std::exception& error) {
    this->Status = error.what();
  }
  this->Warnings.clear();
  if (ranks.rank() == 0) {
    vtkErrorMacro(<< this->Status);
  }
  return false;
}

vtkTypeBool vtkELBMAlgorithm::ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                                             vtkInformationVector* outputs) {
  vtkInformation* input =
      this->GetNumberOfInputPorts() > 0 ? inputs[0]->GetInformationObject(0) : nullptr;
  vtkInformation* output = outputs->GetInformationObject(0);
  if (request->Has(Pipeline::REQUEST_INFORMATION())) {
    if (output != nullptr) {  // without this, only the first rank would run a source
      output->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
    }
    this->Described = this->Guarded([&] { this->Describe(output); });
  } else if (request->Has(Pipeline::REQUEST_UPDATE_EXTENT()) && input != nullptr) {
    AskForWhole(input);
  } else if (request->Has(Pipeline::REQUEST_DATA())) {
    vtkDataObject* data = vtkDataObject::GetData(output);
    this->AbortExecute = 0;  // left over, it would cancel every later run too
    elbm::vtk::AlgorithmMonitor monitor(this);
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
    if (this->GetRanks().rank() == 0) {
      vtkWarningMacro(<< warning);
    }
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
