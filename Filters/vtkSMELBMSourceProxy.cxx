#include "vtkSMELBMSourceProxy.h"

#include <vtkObjectFactory.h>

#include "ChartDefaults.h"
#include "ReadableXml.h"
#include "Script.h"
#include "vtkSMELBMCaseProxy.h"

namespace {

void FinishRuns(vtkSMProxy* last) {
  if (!elbm::vtk::scriptIsRunning()) {
    return;
  }
  for (std::vector<vtkSMProxy*> upstream = {last}; !upstream.empty();) {
    vtkSMProxy* proxy = upstream.back();
    upstream.pop_back();
    if (auto* solver = vtkSMELBMCaseProxy::SafeDownCast(proxy)) {
      solver->Resume();
    }
    for (unsigned int k = 0; k < proxy->GetNumberOfProducers(); ++k) {
      if (vtkSMSourceProxy::SafeDownCast(proxy->GetProducerProxy(k)) != nullptr) {
        upstream.push_back(proxy->GetProducerProxy(k));
      }
    }
  }
}

}  // namespace

vtkStandardNewMacro(vtkSMELBMSourceProxy);

vtkSMELBMSourceProxy::vtkSMELBMSourceProxy() { elbm::vtk::preferReadableXml(); }

vtkSMELBMSourceProxy::~vtkSMELBMSourceProxy() = default;

void vtkSMELBMSourceProxy::UpdatePipeline() {
  FinishRuns(this);
  this->Superclass::UpdatePipeline();
}

void vtkSMELBMSourceProxy::UpdatePipeline(double time) {
  FinishRuns(this);
  this->Superclass::UpdatePipeline(time);
}

void vtkSMELBMSourceProxy::PostUpdateData(bool usingCache) {
  this->UpdatePropertyInformation();
  this->Superclass::PostUpdateData(usingCache);
}

void vtkSMELBMSourceProxy::AddConsumer(vtkSMProperty* property, vtkSMProxy* consumer) {
  this->Superclass::AddConsumer(property, consumer);
  if (elbm::vtk::ChartDefaults::applyTo(this, consumer)) {
    this->NewChart = std::make_unique<elbm::vtk::ChartDefaults>(this, consumer);
  }
}
