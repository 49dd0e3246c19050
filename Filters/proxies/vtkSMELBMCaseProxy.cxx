#include "vtkSMELBMCaseProxy.h"

#include <vtkClientServerStream.h>
#include <vtkCommand.h>
#include <vtkObjectFactory.h>
#include <vtkPVSession.h>
#include <vtkSMDoubleVectorProperty.h>
#include <vtkSMPropertyIterator.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMUncheckedPropertyHelper.h>

#include <utility>

#include "algorithms/Script.h"
#include "algorithms/Summary.h"

namespace {

using Stream = vtkClientServerStream;

/// The properties that hold the user's values.
std::vector<vtkSMProperty*> SettingsOf(vtkSMProxy* proxy) {
  std::vector<vtkSMProperty*> settings;
  const auto each = vtk::TakeSmartPointer(proxy->NewPropertyIterator());
  for (each->Begin(); !each->IsAtEnd(); each->Next()) {
    vtkSMProperty* property = each->GetProperty();
    if (property->IsA("vtkSMVectorProperty") && !property->GetInformationOnly() &&
        property->GetCommand() != nullptr) {
      settings.push_back(property);
    }
  }
  return settings;
}

/// 0 where the proxy lacks the property.
int ValueOf(vtkSMProxy* proxy, const char* name) {
  return proxy->GetProperty(name) != nullptr ? vtkSMPropertyHelper(proxy, name).GetAsInt() : 0;
}

void AppendUnapplied(vtkSMProperty* property, Stream& stream) {
  const vtkSMUncheckedPropertyHelper values(property);
  for (unsigned int k = 0; k < values.GetNumberOfElements(); ++k) {
    if (vtkSMStringVectorProperty::SafeDownCast(property) != nullptr) {
      stream << values.GetAsString(k);
    } else if (vtkSMDoubleVectorProperty::SafeDownCast(property) != nullptr) {
      stream << values.GetAsDouble(k);
    } else {
      stream << values.GetAsInt(k);
    }
  }
}

std::string UnappliedBytes(vtkSMProxy* proxy) {
  Stream stream;
  stream << Stream::Reply;
  for (vtkSMProperty* setting : SettingsOf(proxy)) {
    AppendUnapplied(setting, stream);
  }
  stream << Stream::End;
  const unsigned char* data = nullptr;
  std::size_t size = 0;
  stream.GetData(&data, &size);
  return {data, data + size};
}

}  // namespace

vtkStandardNewMacro(vtkSMELBMCaseProxy);

vtkSMELBMCaseProxy::vtkSMELBMCaseProxy() {
  this->AddObserver(vtkCommand::UpdatePropertyEvent, this, &vtkSMELBMCaseProxy::OnPush);
}

void vtkSMELBMCaseProxy::CreateVTKObjects() {
  if (this->ObjectsCreated) {
    return;
  }
  this->Superclass::CreateVTKObjects();
  this->LastValues = UnappliedBytes(this);
  for (vtkSMProperty* setting : SettingsOf(this)) {
    setting->AddObserver(vtkCommand::UncheckedPropertyModifiedEvent, this,
                         &vtkSMELBMCaseProxy::OnEdit);
  }
}

void vtkSMELBMCaseProxy::OnEdit() {
  // Apply signals each property again. Were Summary to change then, a trace would try to set it.
  const std::string before = std::exchange(this->LastValues, UnappliedBytes(this));
  if (before == this->LastValues) {
    return;
  }
  if (this->GetProperty("Input") == nullptr && !elbm::vtk::scriptIsRunning()) {
    this->Estimate();
  } else {
    vtkSMPropertyHelper(this, "Summary").Set(elbm::vtk::kNoSummary);
  }
}

void vtkSMELBMCaseProxy::OnPush(vtkObject* /*self*/, unsigned long /*event*/, void* propertyName) {
  if (std::string_view(static_cast<const char*>(propertyName)) == "Estimate") {
    this->Estimate();
  }
}

void vtkSMELBMCaseProxy::Estimate() {
  Stream stream;
  for (vtkSMProperty* setting : SettingsOf(this)) {
    const vtkSMUncheckedPropertyHelper values(setting);
    if (std::string_view(setting->GetCommand()) == "Append") {  // to a list, which starts empty
      for (unsigned int k = 0; k < values.GetNumberOfElements(); ++k) {
        stream << Stream::Invoke << VTKOBJECT(this) << "GetDraft" << Stream::End;
        stream << Stream::Invoke << Stream::LastResult << "Append" << setting->GetXMLName()
               << values.GetAsDouble(k) << Stream::End;
      }
    } else if (values.GetNumberOfElements() > 0) {
      stream << Stream::Invoke << VTKOBJECT(this) << "GetDraft" << Stream::End;
      stream << Stream::Invoke << Stream::LastResult << "Set" << setting->GetXMLName();
      AppendUnapplied(setting, stream);
      stream << Stream::End;
    }
  }
  stream << Stream::Invoke << VTKOBJECT(this) << "SummarizeDraft" << Stream::End;
  this->ExecuteStream(stream);
  this->UpdatePropertyInformation(this->GetProperty("Summary"));
}

void vtkSMELBMCaseProxy::Resume() {
  if (!this->ObjectsCreated) {
    return;
  }
  Stream stream;
  // ParaView 5.11 drops an argument that is a bool.
  stream << Stream::Invoke << VTKOBJECT(this) << "Resume" << (elbm::vtk::scriptIsRunning() ? 0 : 1)
         << Stream::End;
  this->ExecuteStream(stream);
  bool unfinished = false;
  if (this->GetLastResult().GetArgument(0, 0, &unfinished) != 0 && unfinished) {
    this->MarkDirty(this);
  }
}

void vtkSMELBMCaseProxy::PostUpdateData(bool usingCache) {
  this->Superclass::PostUpdateData(usingCache);
  const bool animated =
      ValueOf(this, "Run") == static_cast<int>(elbm::Run::Animation) || ValueOf(this, "Live") != 0;
  if (!animated || elbm::vtk::scriptIsRunning()) {
    return;
  }
  for (unsigned int k = 0; k < this->GetNumberOfConsumers(); ++k) {
    vtkSMProxy* display = this->GetConsumerProxy(k);
    if (display != nullptr && display->IsA("vtkSMPVRepresentationProxy") &&
        vtkSMPropertyHelper(display, "LookupTable").GetAsProxy() != nullptr) {
      // By name, so that the plugin need not link to ParaView's views. A locked range stays.
      Stream stream;
      stream << Stream::Invoke << display << "RescaleTransferFunctionToDataRange" << /*extend=*/1
             << /*force=*/0 << Stream::End;
      this->ExecuteStream(stream, /*ignore_errors=*/true, vtkPVSession::CLIENT);
    }
  }
}

void vtkSMELBMCaseProxy::MarkModified(vtkSMProxy* modifiedProxy) {
  if (ValueOf(this, "Live") != 0) {
    this->Resume();
  }
  this->Superclass::MarkModified(modifiedProxy);
}
