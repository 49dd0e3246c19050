#include "proxies/ChartDefaults.h"

#include <vtkCommand.h>
#include <vtkPVXMLElement.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSessionProxyManager.h>

#include <string>
#include <string_view>

namespace elbm::vtk {
namespace {

void setSeries(vtkPVXMLElement* hint, vtkSMProxy* chart) {
  vtkSMPropertyHelper(chart, "UseIndexForXAxis").Set(0);
  vtkSMPropertyHelper(chart, "XArrayName").Set(hint->GetAttribute("x"));
  // Each of these properties is a list of names, with a value after each.
  const auto set = [&](const char* property, const char* attribute, const char* value) {
    const std::string listed = std::string(" ") + hint->GetAttributeOrEmpty(attribute) + " ";
    vtkSMPropertyHelper series(chart, property);
    for (unsigned int k = 0; k + 1 < series.GetNumberOfElements(); k += 2) {
      const std::string name = series.GetAsString(k);
      series.Set(k + 1, listed.find(" " + name + " ") != std::string::npos ? value : "0");
    }
  };
  set("SeriesVisibility", "series", "1");
  set("SeriesMarkerStyle", "circles", "4");
  chart->UpdateVTKObjects();
}

void setAxes(vtkPVXMLElement* hint, vtkSMProxy* view) {
  const std::string_view log = hint->GetAttributeOrEmpty("log");
  const auto set = [&](const std::string& axis, char letter, const char* title) {
    if (log.find(letter) != std::string_view::npos) {
      vtkSMPropertyHelper(view, (axis + "LogScale").c_str()).Set(1);
    }
    vtkSMPropertyHelper label(view, (axis + "Title").c_str());
    if (label.GetAsString() == nullptr || *label.GetAsString() == '\0') {
      label.Set(hint->GetAttributeOrEmpty(title));
    }
  };
  set("BottomAxis", 'x', "x_title");
  set("LeftAxis", 'y', "y_title");
}

}  // namespace

ChartDefaults::ChartDefaults(vtkPVXMLElement* hint, vtkSMProxy* chart)
    : hint_(hint),
      chart_(chart),
      manager_(chart->GetSessionProxyManager()),
      observer_(manager_->AddObserver(vtkCommand::PropertyModifiedEvent, this,
                                      &ChartDefaults::onChange)) {}

ChartDefaults::~ChartDefaults() { stopListening(); }

void ChartDefaults::stopListening() {
  if (manager_ != nullptr) {
    manager_->RemoveObserver(observer_);
    manager_ = nullptr;
  }
}

void ChartDefaults::onChange(vtkObject* /*manager*/, unsigned long /*event*/, void* change) {
  const auto [view, property] =
      *static_cast<vtkSMProxyManager::ModifiedPropertyInformation*>(change);
  if (chart_ == nullptr || property == nullptr || std::string_view(property) != "Representations") {
    return;
  }
  const vtkSMPropertyHelper charts(view, property);
  const unsigned int count = charts.GetNumberOfElements();
  if (count > 0 && charts.GetAsProxy(count - 1) == chart_) {
    stopListening();
    setSeries(hint_, chart_);
    if (count == 1) {
      setAxes(hint_, view);
    }
  }
}

}  // namespace elbm::vtk
