#include "proxies/PipelineEnds.h"

#include <vtkCallbackCommand.h>
#include <vtkClientServerStream.h>
#include <vtkNew.h>
#include <vtkSMInputProperty.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSession.h>
#include <vtkSMWriterProxy.h>

#include <utility>

#include "vtkSMELBMSourceProxy.h"

namespace elbm::vtk {
namespace {

/// The proxy itself or one upstream; else null.
vtkSMProxy* pluginProxyAtOrAbove(vtkSMProxy* proxy) {
  if (vtkSMELBMSourceProxy::SafeDownCast(proxy) != nullptr) {
    return proxy;
  }
  for (unsigned int k = 0; k < proxy->GetNumberOfProducers(); ++k) {
    if (vtkSMInputProperty::SafeDownCast(proxy->GetProducerProperty(k)) != nullptr &&
        proxy->GetProducerProxy(k) != nullptr) {
      if (vtkSMProxy* found = pluginProxyAtOrAbove(proxy->GetProducerProxy(k))) {
        return found;
      }
    }
  }
  return nullptr;
}

void reportFromHereOn(vtkSMProxy* proxy) {
  auto* filter = vtkSMSourceProxy::SafeDownCast(proxy);
  if (filter == nullptr || filter->IsA("vtkSMRepresentationProxy") != 0 ||
      filter->GetObjectsCreated() == 0 || pluginProxyAtOrAbove(filter) == nullptr) {
    return;
  }
  reportOutputsOf(filter);
  for (unsigned int k = 0; k < filter->GetNumberOfConsumers(); ++k) {
    if (vtkSMInputProperty::SafeDownCast(filter->GetConsumerProperty(k)) != nullptr) {
      reportFromHereOn(filter->GetConsumerProxy(k));
    }
  }
}

void onPipelineChange(vtkObject* /*manager*/, unsigned long event, void* /*client*/, void* call) {
  if (event == vtkCommand::RegisterEvent) {
    reportFromHereOn(static_cast<vtkSMProxyManager::RegisteredProxyInformation*>(call)->Proxy);
    return;
  }
  const auto* change = static_cast<vtkSMProxyManager::ModifiedPropertyInformation*>(call);
  if (change->Proxy != nullptr && change->PropertyName != nullptr &&
      vtkSMInputProperty::SafeDownCast(change->Proxy->GetProperty(change->PropertyName)) !=
          nullptr) {
    reportFromHereOn(change->Proxy);
  }
}

void reportWriter(vtkObject* caller, unsigned long /*event*/, void* /*client*/, void* /*call*/) {
  using Message = vtkClientServerStream;
  auto* writer = vtkSMWriterProxy::SafeDownCast(caller);
  if (vtkSMProxy* receiver = pluginProxyAtOrAbove(writer)) {
    Message call;
    call << Message::Invoke << VTKOBJECT(receiver) << "AddWriter" << VTKOBJECT(writer)
         << Message::End;
    receiver->GetSession()->ExecuteStream(receiver->GetLocation(), call, /*ignore_errors=*/true);
  }
}

/// A writer is never registered in the pipeline, so only its session tells of it.
void onNewObject(vtkObject* session, unsigned long /*event*/, void* /*client*/, void* id) {
  if (auto* writer = vtkSMWriterProxy::SafeDownCast(
          vtkSMSession::SafeDownCast(session)->GetRemoteObject(*static_cast<vtkTypeUInt32*>(id)))) {
    const vtkNew<vtkCallbackCommand> observer;
    observer->SetCallback(reportWriter);
    writer->AddObserver(vtkCommand::UpdateEvent, observer);
  }
}

void watchWritersOf(vtkSMSession* session) {
  static const vtkNew<vtkCallbackCommand> observer;
  observer->SetCallback(onNewObject);
  if (session->HasObserver(vtkSMSession::RegisterRemoteObjectEvent, observer) == 0) {
    session->AddObserver(vtkSMSession::RegisterRemoteObjectEvent, observer);
  }
}

}  // namespace

void reportOutputsOf(vtkSMSourceProxy* proxy) {
  using Message = vtkClientServerStream;
  vtkSMProxy* receiver = pluginProxyAtOrAbove(proxy);
  if (receiver == nullptr || receiver->IsPrototype()) {
    return;
  }
  watchWritersOf(receiver->GetSession());
  for (unsigned int k = 0; k < proxy->GetNumberOfOutputPorts(); ++k) {
    Message port;
    port << Message::Invoke << SIPROXY(proxy) << "GetOutputPort" << k << Message::End;
    Message call;
    call << Message::Invoke << VTKOBJECT(receiver) << "AddPipelineEnd" << port << Message::End;
    receiver->GetSession()->ExecuteStream(receiver->GetLocation(), call, /*ignore_errors=*/true);
  }
}

void watchPipelines() {
  static bool watching = false;
  if (std::exchange(watching, true)) {
    return;
  }
  const vtkNew<vtkCallbackCommand> observer;
  observer->SetCallback(onPipelineChange);
  for (const unsigned long event : {vtkCommand::RegisterEvent, vtkCommand::PropertyModifiedEvent}) {
    vtkSMProxyManager::GetProxyManager()->AddObserver(event, observer);
  }
}

}  // namespace elbm::vtk
