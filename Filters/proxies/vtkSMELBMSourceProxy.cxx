#include "vtkSMELBMSourceProxy.h"

#include <vtkObjectFactory.h>
#include <vtkPVXMLElement.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSessionProxyManager.h>

#include <string_view>
#include <vector>

#include "algorithms/Script.h"
#include "proxies/ChartDefaults.h"
#include "proxies/PipelineEnds.h"
#include "proxies/ReadableXml.h"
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

void vtkSMELBMSourceProxy::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Status: " << vtkSMPropertyHelper(this, "Status").GetAsString() << "\n";
}

vtkSMELBMSourceProxy::vtkSMELBMSourceProxy() {
  elbm::vtk::preferReadableXml();
  elbm::vtk::watchPipelines();
}

vtkSMELBMSourceProxy::~vtkSMELBMSourceProxy() = default;

void vtkSMELBMSourceProxy::CreateOutputPorts() {
  const bool first = this->OutputPortsCreated == 0;
  this->Superclass::CreateOutputPorts();
  if (first && this->OutputPortsCreated != 0) {
    elbm::vtk::reportOutputsOf(this);
  }
}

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
  vtkPVXMLElement* hints = this->GetHints();
  if (hints == nullptr || this->GetSessionProxyManager()->GetInLoadXMLState()) {
    return;
  }
  if (vtkPVXMLElement* chart = hints->FindNestedElementByName("ChartDefaults");
      chart != nullptr && consumer->GetXMLName() != nullptr &&
      std::string_view(consumer->GetXMLName()) == "XYChartRepresentation") {
    this->NewChart = std::make_unique<elbm::vtk::ChartDefaults>(chart, this, consumer);
  }
}
