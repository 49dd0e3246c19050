#include "vtkSMELBMSolverListDomain.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <vtkCommand.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMPropertyIterator.h>
#include <vtkSMProxyIterator.h>
#include <vtkSMProxySelectionModel.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMUncheckedPropertyHelper.h>
#include <vtkSmartPointer.h>

#include <algorithm>

#include "algorithms/Script.h"
#include "problem/Setup.h"
#include "vtkSMELBMCaseProxy.h"

namespace {

constexpr const char* kNoSolver = "None";

/// The GUI deselects a filter whose input changes, which would close the panel that is in use.
void CopyInput(vtkSMProxy* solver, vtkSMProxy* sweep) {
  vtkSMProxySelectionModel* selection =
      sweep->GetSessionProxyManager()->GetSelectionModel("ActiveSources");
  vtkSMProxy* active = selection != nullptr ? selection->GetCurrentProxy() : nullptr;
  sweep->GetProperty("Input")->Copy(solver->GetProperty("Input"));
  if (active != nullptr && selection->GetCurrentProxy() != active) {
    selection->SetCurrentProxy(active, vtkSMProxySelectionModel::CLEAR_AND_SELECT);
  }
}

/// A sweep sets the Knudsen number itself, so of two pressures it takes the ratio.
void CopySettings(vtkSMProxy* solver, vtkSMProxy* sweep) {
  const bool applied = elbm::vtk::scriptIsRunning();
  const auto set = [&](const char* name, const auto& assign) {
    vtkSMPropertyHelper target(sweep, name);
    target.SetUseUnchecked(!applied);
    assign(target);
  };
  const auto value = [&](const char* name) {
    return vtkSMPropertyHelper(solver, name).GetAsDouble();
  };
  const bool sameShape =
      (solver->GetProperty("Input") == nullptr) == (sweep->GetProperty("Input") == nullptr);
  if (sameShape && solver->GetProperty("Input") != nullptr) {
    CopyInput(solver, sweep);
  }
  const auto each = vtk::TakeSmartPointer(sweep->NewPropertyIterator());
  for (each->Begin(); !each->IsAtEnd(); each->Next()) {
    const std::string name = each->GetKey();
    auto* given = vtkSMVectorProperty::SafeDownCast(solver->GetProperty(name.c_str()));
    if (given == nullptr || given->GetInformationOnly() || name == "Conditions" ||
        name == "Knudsen" || name == "InletPressure" || name == "OutletPressure" ||
        (name == "Resolution" && !sameShape) ||
        (name == "Run" && value("Run") == static_cast<int>(elbm::Run::Animation))) {
      continue;
    }
    const vtkSMPropertyHelper source(given);
    set(name.c_str(), [&](vtkSMPropertyHelper& target) {
      target.SetNumberOfElements(source.GetNumberOfElements());
      for (unsigned int k = 0; k < source.GetNumberOfElements(); ++k) {
        given->IsA("vtkSMStringVectorProperty") != 0 ? target.Set(k, source.GetAsString(k))
                                                     : target.Set(k, source.GetAsDouble(k));
      }
    });
  }
  set("Conditions", [](vtkSMPropertyHelper& target) { target.Set(0); });
  if (value("Conditions") == static_cast<int>(elbm::Conditions::Pressures) &&
      elbm::hasPressureDrop(static_cast<elbm::Drive>(value("Drive")))) {
    set("PressureRatio", [&](vtkSMPropertyHelper& target) {
      target.Set(value("InletPressure") / value("OutletPressure"));
    });
  }
}

}  // namespace

vtkStandardNewMacro(vtkSMELBMSolverListDomain);

int vtkSMELBMSolverListDomain::ReadXMLAttributes(vtkSMProperty* property,
                                                 vtkPVXMLElement* element) {
  if (this->Superclass::ReadXMLAttributes(property, element) == 0) {
    return 0;
  }
  if (vtkSMSessionProxyManager* manager = this->GetSessionProxyManager()) {
    for (const unsigned long event : {vtkCommand::RegisterEvent, vtkCommand::UnRegisterEvent}) {
      manager->AddObserver(event, this, &vtkSMELBMSolverListDomain::ListSolvers);
    }
    this->ListSolvers();
    property->AddObserver(vtkCommand::UncheckedPropertyModifiedEvent, this,
                          &vtkSMELBMSolverListDomain::OnChoice);
  }
  return 1;
}

void vtkSMELBMSolverListDomain::ListSolvers() {
  std::vector<std::string> names = {kNoSolver};
  vtkNew<vtkSMProxyIterator> each;
  each->SetSessionProxyManager(this->GetSessionProxyManager());
  each->SetModeToOneGroup();
  for (each->Begin("sources"); !each->IsAtEnd(); each->Next()) {
    vtkSMProxy* proxy = vtkSMELBMCaseProxy::SafeDownCast(each->GetProxy());
    if (proxy != nullptr && proxy->GetProperty("Samples") == nullptr) {
      names.emplace_back(each->GetKey());
    }
  }
  this->SetStrings(names);
}

void vtkSMELBMSolverListDomain::OnChoice() {
  vtkSMProperty* property = this->GetProperty();
  const char* chosen = vtkSMUncheckedPropertyHelper(property).GetAsString();
  const std::string name = chosen != nullptr ? chosen : kNoSolver;
  if (name == kNoSolver) {
    return;
  }
  // The panel's box keeps the name, and each Apply sends it again. A second copy would undo the
  // edits since the first.
  const char* applied = vtkSMPropertyHelper(property).GetAsString();
  const bool isEcho = !elbm::vtk::scriptIsRunning() && applied != nullptr && name == applied;
  vtkSMPropertyHelper(property).Set(kNoSolver);
  vtkSMUncheckedPropertyHelper(property).Set(kNoSolver);
  if (isEcho) {
    return;
  }
  const std::vector<std::string>& names = this->GetStrings();
  if (std::find(names.begin(), names.end(), name) == names.end()) {
    vtkErrorMacro(<< fmt::format("CopyFrom = {} is no solver in the pipeline. Choose from {}.",
                                 name, fmt::join(names, ", ")));
    return;
  }
  CopySettings(this->GetSessionProxyManager()->GetProxy("sources", name.c_str()),
               property->GetParent());
}
