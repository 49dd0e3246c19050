#include "pipeline/Series.h"

#include <vtkCallbackCommand.h>
#include <vtkFileSeriesReader.h>
#include <vtkForceTime.h>
#include <vtkImageAlgorithm.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationDoubleVectorKey.h>
#include <vtkInformationVector.h>
#include <vtkNew.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkXMLReader.h>

#include <array>

#include "parallel/Extents.h"
#include "pipeline/Consumers.h"
#include "system/Pieces.h"
#include "vtkELBMGeometryAlgorithm.h"

namespace elbm::vtk {
namespace {

using Pipeline = vtkStreamingDemandDrivenPipeline;

std::array<vtkInformationDoubleVectorKey*, 3> placementKeys() {
  return {vtkDataObject::ORIGIN(), vtkDataObject::SPACING(), vtkDataObject::DIRECTION()};
}

/// Calls visit(input port, executive, output port) for every output that has been made downstream,
/// after those that feed it. It goes no further where that returns false.
template <class Visit>
void forEachOutputBelow(vtkInformation* first, const Visit& visit) {
  const auto consumers = livingConsumers();
  for (std::vector<vtkInformation*> ports = {first}; !ports.empty();) {
    vtkInformation* port = ports.back();
    ports.pop_back();
    for (auto [each, end] = consumers.equal_range(port); each != end; ++each) {
      vtkExecutive* consumer = each->second;
      for (int n = 0; n < consumer->GetNumberOfOutputPorts(); ++n) {
        vtkInformation* output = consumer->GetOutputInformation(n);
        if (vtkDataObject::GetData(output) != nullptr && visit(port, consumer, output)) {
          ports.push_back(output);
        }
      }
    }
  }
}

/// Has the port's data made again when it is next asked for, whatever the time.
void forgetTime(vtkInformation* port) {
  vtkDataObject::GetData(port)->GetInformation()->Remove(vtkDataObject::DATA_TIME_STEP());
}

/// Null unless it is a Force Time that keeps the data of one time.
vtkForceTime* holderOfTime(vtkExecutive* filter) {
  auto* holder = vtkForceTime::SafeDownCast(filter->GetAlgorithm());
  return holder != nullptr && holder->GetIgnorePipelineTime() ? holder : nullptr;
}

/// Replaces a request that was made for the earlier grid.
void askForAll(vtkInformation* port) {
  port->Remove(Pipeline::COMBINED_UPDATE_EXTENT());
  for (vtkInformationIntegerVectorKey* key :
       {Pipeline::UPDATE_EXTENT(), vtkDataObject::ALL_PIECES_EXTENT()}) {
    if (port->Has(key) && port->Has(Pipeline::WHOLE_EXTENT())) {
      port->Set(key, port->Get(Pipeline::WHOLE_EXTENT()), 6);
    }
  }
}

bool asksForTooMuch(vtkInformation* port) {
  const int* asked = port->Get(Pipeline::UPDATE_EXTENT());
  const int* whole = port->Get(Pipeline::WHOLE_EXTENT());
  return asked != nullptr && whole != nullptr &&
         !(overlap(pointsIn(asked), pointsIn(whole)) == pointsIn(asked));
}

vtkSmartPointer<vtkInformation> informationRequest() {
  auto request = vtkSmartPointer<vtkInformation>::New();
  request->Set(Pipeline::REQUEST_INFORMATION());
  return request;
}

/// What a reader would announce of its present file. It has no extent if that cannot be read.
vtkSmartPointer<vtkInformation> aboutFile(vtkAlgorithm* reader) {
  vtkSmartPointer<vtkAlgorithm> asked = reader;
  if (auto* xml = vtkXMLReader::SafeDownCast(reader)) {  // which tells a file's extent only once
    const auto fresh = vtkSmartPointer<vtkXMLReader>::Take(xml->NewInstance());
    fresh->SetFileName(xml->GetFileName());
    asked = fresh;
  }
  vtkNew<vtkInformationVector> outputs;
  outputs->SetNumberOfInformationObjects(1);
  vtkInformationVector** noInputs = nullptr;
  asked->ProcessRequest(informationRequest(), noInputs, outputs);
  return outputs->GetInformationObject(0);
}

/// Called when the reader of a series has chosen its file, and is about to read it.
void announceFile(vtkObject* caller, unsigned long /*event*/, void* /*client*/, void* /*call*/) {
  auto* series = vtkFileSeriesReader::SafeDownCast(caller);
  vtkInformation* port = series->GetOutputInformation(0);
  if (variesInTime(port)) {
    const vtkSmartPointer<vtkInformation> file = aboutFile(series->GetReader());
    if (file->Has(
            vtkDataObject::POINT_DATA_VECTOR())) {  // which has the type of a picture's samples
      port->CopyEntry(file, vtkDataObject::POINT_DATA_VECTOR(), /*deep=*/1);
    }
    if (file->Has(Pipeline::WHOLE_EXTENT()) && announcedGrid(file) != announcedGrid(port)) {
      copyGrid(file, port);
      vtkDataObject::GetData(port)->CopyInformationFromPipeline(port);
      passGridOn(port);
    }
  }
  if (asksForTooMuch(port)) {
    askForAll(port);
  }
}

}  // namespace

bool variesInTime(vtkInformation* port) {
  const double* range = port->Get(Pipeline::TIME_RANGE());
  return range != nullptr && range[0] < range[1];
}

std::vector<double> announcedGrid(vtkInformation* port) {
  std::vector<double> numbers;
  if (port == nullptr || !port->Has(Pipeline::WHOLE_EXTENT())) {
    return numbers;
  }
  const int* extent = port->Get(Pipeline::WHOLE_EXTENT());
  numbers.assign(extent, extent + 6);
  for (vtkInformationDoubleVectorKey* key : placementKeys()) {
    for (int k = 0; k < port->Length(key); ++k) {
      numbers.push_back(port->Get(key, k));
    }
  }
  return numbers;
}

void copyGrid(vtkInformation* from, vtkInformation* to) {
  to->CopyEntry(from, Pipeline::WHOLE_EXTENT());
  for (vtkInformationDoubleVectorKey* key : placementKeys()) {
    to->CopyEntry(from, key);
  }
}

void passGridOn(vtkInformation* port) {
  askForAll(port);
  forEachOutputBelow(port, [](vtkInformation* input, vtkExecutive* filter, vtkInformation* output) {
    if (vtkForceTime* holder = holderOfTime(filter);
        holder != nullptr && input->Get(Pipeline::UPDATE_TIME_STEP()) != holder->GetForcedTime()) {
      return false;  // told of another grid, it would keep that time's data in place of its own
    }
    vtkAlgorithm* algorithm = filter->GetAlgorithm();
    if (vtkELBMGeometryAlgorithm::SafeDownCast(algorithm) != nullptr) {
      return false;  // it announces its own grid when it runs
    }
    // The plugin's filters keep their input's grid, and would wait for the other ranks if asked.
    if (vtkDataObject::GetData(output)->GetExtentType() == VTK_3D_EXTENT &&
        vtkELBMAlgorithm::SafeDownCast(algorithm) == nullptr) {
      filter->CallAlgorithm(informationRequest(), vtkExecutive::RequestDownstream,
                            filter->GetInputInformation(), filter->GetOutputInformation());
    } else if (output->Has(Pipeline::WHOLE_EXTENT())) {
      copyGrid(input, output);
    }
    askForAll(output);
    forgetTime(output);
    return true;
  });
}

void acceptAnyExtent(vtkInformation* port) {
  if (vtkImageData::GetData(port) == nullptr || !variesInTime(port)) {
    return;
  }
  port->Set(Pipeline::UNRESTRICTED_UPDATE_EXTENT(), 1);
  forEachOutputBelow(port, [](vtkInformation*, vtkExecutive* filter, vtkInformation* output) {
    // An imaging filter would read all the extent that it is asked for.
    const bool safe = vtkImageAlgorithm::SafeDownCast(filter->GetAlgorithm()) == nullptr;
    if (safe) {
      output->Set(Pipeline::UNRESTRICTED_UPDATE_EXTENT(), 1);
    }
    return safe;
  });
}

void followFileSeries(vtkAlgorithm* algorithm) {
  static const vtkNew<vtkCallbackCommand> observer;
  observer->SetCallback(announceFile);
  addPipelineEnd(algorithm);
  for (vtkAlgorithm* next : upstreamOf(algorithm)) {
    vtkInformation* port = next->GetExecutive()->GetOutputInformation()->GetInformationObject(0);
    if (vtkImageData::GetData(port) == nullptr || !variesInTime(port)) {
      continue;
    }
    const bool series = vtkFileSeriesReader::SafeDownCast(next) != nullptr;
    if (series || vtkELBMAlgorithm::SafeDownCast(next) != nullptr) {
      acceptAnyExtent(port);
    }
    if (series && next->HasObserver(vtkCommand::StartEvent, observer) == 0) {
      next->AddObserver(vtkCommand::StartEvent, observer);
      // What it has read so far may have the grid of another file.
      forgetTime(port);
      forEachOutputBelow(port, [](vtkInformation*, vtkExecutive* filter, vtkInformation* output) {
        forgetTime(output);
        if (vtkForceTime* holder = holderOfTime(filter)) {
          holder->Modified();
        }
        return true;
      });
    }
  }
}

}  // namespace elbm::vtk
