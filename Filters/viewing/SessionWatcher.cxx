#include "viewing/SessionWatcher.h"

#include <vtkNew.h>
#include <vtkSMProxyIterator.h>
#include <vtkSMProxyManager.h>
#include <vtkSmartPointer.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "viewing/FilterDefaults.h"
#include "viewing/ViewWatcher.h"

namespace elbm::vtk {
namespace {

class SessionWatcher : public vtkCommand {
public:
  void Execute(vtkObject* /*manager*/, unsigned long /*event*/, void* registration) override {
    const auto* added = static_cast<vtkSMProxyManager::RegisteredProxyInformation*>(registration);
    if (added->Proxy != nullptr && added->GroupName != nullptr) {
      meet(added->GroupName, added->Proxy);
    }
  }

  void meet(std::string_view group, vtkSMProxy* proxy) {
    const bool isView = group == "views" && proxy->IsA("vtkSMRenderViewProxy") != 0;
    if (!isView && group != "sources") {
      return;
    }
    // Renaming a proxy registers it again.
    met_.remove(nullptr);
    if (std::find(met_.begin(), met_.end(), proxy) != met_.end()) {
      return;
    }
    met_.emplace_back(proxy);
    if (isView) {
      ViewWatcher::watch(proxy, colours_);
    } else {
      prepareFilter(proxy);
    }
  }

private:
  std::list<vtkWeakPointer<vtkSMProxy>> met_;
  std::shared_ptr<ColourRanges> colours_ = std::make_shared<ColourRanges>();  // views share maps
};

}  // namespace

void watchSessions() {
  static bool watching = false;
  if (std::exchange(watching, true)) {
    return;
  }
  const auto watcher = vtkSmartPointer<SessionWatcher>::Take(new SessionWatcher);
  vtkSMProxyManager* manager = vtkSMProxyManager::GetProxyManager();
  manager->AddObserver(vtkCommand::RegisterEvent, watcher);
  if (vtkSMSessionProxyManager* session = manager->GetActiveSessionProxyManager()) {
    vtkNew<vtkSMProxyIterator> each;
    each->SetSessionProxyManager(session);
    each->SetModeToOneGroup();
    for (each->Begin("views"); each->IsAtEnd() == 0; each->Next()) {
      watcher->meet("views", each->GetProxy());
    }
  }
}

}  // namespace elbm::vtk
