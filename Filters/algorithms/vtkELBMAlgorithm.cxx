#include "vtkELBMAlgorithm.h"

#include <vtkAlgorithmOutput.h>
#include <vtkDataObjectTree.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <exception>
#include <new>

#include "algorithms/AlgorithmMonitor.h"
#include "parallel/ControllerRanks.h"
#include "pipeline/Consumers.h"
#include "pipeline/Executive.h"
#include "pipeline/Groups.h"
#include "pipeline/Series.h"
#include "request/Properties.h"
#include "system/Machine.h"
#include "system/Pieces.h"
#include "system/Threads.h"

using Pipeline = vtkStreamingDemandDrivenPipeline;

vtkELBMAlgorithm::vtkELBMAlgorithm(int inputs, const char* outputType)
    : OutputType(outputType),
      Values(std::make_unique<elbm::Settings>()),
      Processes(std::make_unique<elbm::vtk::ControllerRanks>()) {
  this->vtkAlgorithm::SetNumberOfInputPorts(inputs);
  this->vtkAlgorithm::SetNumberOfOutputPorts(outputType != nullptr ? 1 : 0);
}

vtkELBMAlgorithm::~vtkELBMAlgorithm() = default;

void vtkELBMAlgorithm::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  for (const std::string& name : this->Offered) {
    os << indent << name << ": " << elbm::propertyNamed(name, *this->Values).text() << "\n";
  }
  os << indent << "Status: " << this->Status << "\n";
  os << indent << "Warnings: " << this->Warnings << "\n";
}

template <class Value>
void vtkELBMAlgorithm::Assign(const char* name, const Value& value) {
  try {
    const elbm::Property old = elbm::propertyNamed(name, *this->Values);
    const std::string before = old.text();
    old.set(value);
    this->Offered.insert(name);
    const elbm::Property now = elbm::propertyNamed(name, *this->Values);
    // Even a property with no effect must have its refusal given, or lifted.
    if (now.text() != before &&
        (now.effect != elbm::Effect::None || !now.objection().empty() || !this->Status.empty())) {
      this->Modified();
    }
  } catch (const std::exception& error) {  // the XML and the table disagree
    vtkErrorMacro(<< name << ": " << error.what());
  }
}

void vtkELBMAlgorithm::Set(const char* name, double value) {
  this->Assign(name, std::vector{value});
}

void vtkELBMAlgorithm::Set(const char* name, double first, double second) {
  this->Assign(name, std::vector{first, second});
}

void vtkELBMAlgorithm::Set(const char* name, double x, double y, double z) {
  this->Assign(name, std::vector{x, y, z});
}

void vtkELBMAlgorithm::Set(const char* name, const char* text) {
  this->Assign(name, std::string_view(text != nullptr ? text : ""));
}

void vtkELBMAlgorithm::Clear(const char* name) { this->Assign(name, std::vector<double>()); }

void vtkELBMAlgorithm::Append(const char* name, double value) {
  std::vector<double> values = elbm::propertyNamed(name, *this->Values).numbers();
  values.push_back(value);
  this->Assign(name, values);
}

template <class Work>
bool vtkELBMAlgorithm::Guarded(const Work& work) {
  this->Status.clear();
  elbm::Ranks& ranks = this->GetRanks();
  try {
    elbm::vtk::requireMpiOnSeveralRanks();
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
  if (request->Has(Pipeline::REQUEST_DATA_OBJECT()) && output != nullptr && this->ReadsResults()) {
    elbm::vtk::makeOutput(vtkDataObject::GetData(input), this->OutputType, output);
  } else if (request->Has(Pipeline::REQUEST_INFORMATION())) {
    if (output != nullptr) {  // without this, only the first rank would run a source
      output->Set(CAN_HANDLE_PIECE_REQUEST(), 1);
    }
    this->Described = this->Guarded([&] {
      this->RequireInput();
      elbm::vtk::followFileSeries(this);
      this->Describe(output);
    });
  } else if (request->Has(Pipeline::REQUEST_UPDATE_EXTENT()) && input != nullptr) {
    this->AskForInput(input, output);
  } else if (request->Has(Pipeline::REQUEST_DATA())) {
    vtkDataObject* data = vtkDataObject::GetData(output);
    this->AbortExecute = 0;  // left over, it would cancel every later run too
    elbm::vtk::AlgorithmMonitor monitor(this);
    this->Warnings.clear();
    const auto execute = [&] {
      elbm::checkProperties(*this->Values);
      this->RequireInput();
      this->ExecuteOn(vtkDataObject::GetData(input), data, monitor);
      this->Warnings = elbm::firstGiven(this->Warnings, this->GetRanks());
    };
    const std::vector<double> grid = elbm::vtk::announcedGrid(output);
    if (!(this->Described && this->Guarded(execute)) && data != nullptr) {
      data->Initialize();
    }
    if (elbm::vtk::announcedGrid(output) != grid) {
      elbm::vtk::passGridOn(output);
    }
    elbm::vtk::acceptAnyExtent(output);
    if (data != nullptr && !this->MakesImages()) {
      // Rows and particles have no ghosts, so a request for some need not make them again.
      data->GetInformation()->Set(vtkDataObject::DATA_NUMBER_OF_GHOST_LEVELS(), VTK_INT_MAX);
    }
  } else {
    return this->Superclass::ProcessRequest(request, inputs, outputs);
  }
  return 1;
}

void vtkELBMAlgorithm::AddPipelineEnd(vtkAlgorithmOutput* port) {
  if (port != nullptr) {
    elbm::vtk::addPipelineEnd(port->GetProducer());
  }
}

void vtkELBMAlgorithm::AddWriter(vtkAlgorithm* writer) {
  if (writer != nullptr) {
    elbm::vtk::addPipelineEnd(writer);
  }
}

vtkExecutive* vtkELBMAlgorithm::CreateDefaultExecutive() { return elbm::vtk::Executive::New(); }

void vtkELBMAlgorithm::RequireInput() {
  if (auto* executive = elbm::vtk::Executive::SafeDownCast(this->GetExecutive())) {
    executive->requireInput();
  }
}

void vtkELBMAlgorithm::ExecuteOn(vtkDataObject* input, vtkDataObject* output,
                                 elbm::Monitor& monitor) {
  this->BlockLabel.clear();
  this->BlocksDone = 0;
  const auto onResult = [&](const std::string& label, vtkDataObject* result, vtkDataObject* made) {
    this->BlockLabel = label;
    this->Execute(elbm::vtk::resultImage(result, this->GetRanks()), made, monitor);
    ++this->BlocksDone;
  };
  if (!this->ReadsResults()) {
    this->Execute(nullptr, output, monitor);
  } else if (vtkDataObjectTree::SafeDownCast(input) != nullptr) {
    elbm::vtk::forEachBlock(input, this->OutputType, output, this->GetRanks(), onResult);
  } else {
    onResult("", input, output);
  }
}

bool vtkELBMAlgorithm::MakesImages() const {
  return this->OutputType != nullptr && std::string_view(this->OutputType) == "vtkImageData";
}

void vtkELBMAlgorithm::AskForInput(vtkInformation* input, vtkInformation* output) {
  if (this->MakesImages()) {  // which will be the input with more arrays
    AskForPiece(input, output->Get(Pipeline::UPDATE_PIECE_NUMBER()),
                std::max(1, output->Get(Pipeline::UPDATE_NUMBER_OF_PIECES())),
                output->Get(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS()));
  } else {
    AskForPiece(input, this->GetRanks().rank(), this->GetRanks().count(), 0);
  }
}

void vtkELBMAlgorithm::AskForPiece(vtkInformation* input, int piece, int pieces, int ghostLevels) {
  if (input->Has(Pipeline::WHOLE_EXTENT())) {
    input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
  }
  input->Set(Pipeline::UPDATE_PIECE_NUMBER(), piece);
  input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), pieces);
  input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), ghostLevels);
}

void vtkELBMAlgorithm::UpdateInput() {
  int port = 0;
  vtkAlgorithm* producer = this->GetInputAlgorithm(0, 0, port);
  producer->UpdateInformation();
  this->AskForInput(this->GetInputInformation(), nullptr);
  producer->Update(port);
}

void vtkELBMAlgorithm::Warn(const std::vector<std::string>& warnings) {
  for (const std::string& text : warnings) {
    const std::string warning = this->BlockLabel.empty() ? text : this->BlockLabel + ": " + text;
    if (this->GetRanks().rank() == 0) {
      vtkWarningMacro(<< warning);
    }
    this->Warnings += (this->Warnings.empty() ? "" : "\n") + warning;
  }
}

int vtkELBMAlgorithm::FillInputPortInformation(int /*port*/, vtkInformation* info) {
  // The executive would refuse another type with no Status, and hide a group's earlier blocks.
  info->Set(vtkAlgorithm::INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

int vtkELBMAlgorithm::FillOutputPortInformation(int /*port*/, vtkInformation* info) {
  info->Set(vtkDataObject::DATA_TYPE_NAME(),
            this->ReadsResults() ? "vtkDataObject" : this->OutputType);
  return 1;
}
