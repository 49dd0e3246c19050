#include "proxies/ChartDefaults.h"

#include <vtkCommand.h>
#include <vtkPVXMLElement.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSessionProxyManager.h>

#include <initializer_list>
#include <string>
#include <string_view>

#include "problem/Choices.h"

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

/// Sets the values that follow a series' name in one of the chart's lists.
void setEntry(vtkSMProxy* chart, const char* property, std::string_view name,
              std::initializer_list<const char*> values) {
  vtkSMPropertyHelper list(chart, property);
  const auto stride = static_cast<unsigned int>(values.size() + 1);
  for (unsigned int k = 0; k + stride <= list.GetNumberOfElements(); k += stride) {
    if (list.GetAsString(k) == name) {
      unsigned int place = k;
      for (const char* value : values) {
        list.Set(++place, value);
      }
    }
  }
}

void setPlates(const char* series, vtkSMProxy* table, vtkSMProxy* chart) {
  const auto choice = [&](const char* name) { return vtkSMPropertyHelper(table, name).GetAsInt(); };
  const auto drive = static_cast<Drive>(choice("Drive"));
  const bool comparable = static_cast<Shape>(choice("Geometry")) == Shape::Channel &&
                          (drive == Drive::Pressure || drive == Drive::Force);
  setEntry(chart, "SeriesVisibility", series, {comparable ? "1" : "0"});
  setEntry(chart, "SeriesLabel", series, {"Endless plates, linearised BGK"});
  setEntry(chart, "SeriesLineStyle", series, {"2"});
  setEntry(chart, "SeriesLineThickness", series, {"1"});
  setEntry(chart, "SeriesColor", series, {"0", "0", "0"});
  setEntry(chart, "SeriesLineThickness", "Q", {"3"});
  setEntry(chart, "SeriesMarkerSize", "Q", {"10"});
  setEntry(chart, "SeriesColor", "Q", {"0.89", "0.1", "0.11"});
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

ChartDefaults::ChartDefaults(vtkPVXMLElement* hint, vtkSMProxy* table, vtkSMProxy* chart)
    : hint_(hint),
      table_(table),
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
    if (const char* plates = hint_->GetAttribute("plates")) {
      setPlates(plates, table_, chart_);
    }
    if (count == 1) {
      setAxes(hint_, view);
    }
  }
}

}  // namespace elbm::vtk
