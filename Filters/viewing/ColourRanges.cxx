#include "viewing/ColourRanges.h"

#include <vtkPVDataSetAttributesInformation.h>

#include <cmath>

#include "viewing/Proxies.h"

namespace elbm::vtk {
namespace {

/// The AutomaticRescaleRangeMode of a locked map.
constexpr int kNeverRescale = -1;

std::array<double, 2> rangeOf(vtkSMProxy* map) {
  const std::vector<double> points = vtkSMPropertyHelper(map, "RGBPoints").GetDoubleArray();
  return points.size() < 4 ? std::array<double, 2>{}
                           : std::array<double, 2>{points.front(), points[points.size() - 4]};
}

/// Whether the map is as ParaView made it, before any data.
bool isUnused(vtkSMProxy* map) {
  return vtkSMPropertyHelper(map, "ScalarRangeInitialized").GetAsInt() == 0 &&
         rangeOf(map) == std::array<double, 2>{0, 1};
}

bool isAmong(const std::array<double, 2>& range, const std::set<double>& ends) {
  const double width = range[1] - range[0];
  const auto known = [&](double end) {
    const auto next = ends.lower_bound(end - 1e-6 * width);
    return next != ends.end() && *next <= end + 1e-6 * width;
  };
  // For a uniform array, ParaView raises the upper end a little.
  return known(range[0]) && (known(range[1]) || width < 3e-4 * std::abs(range[0]) + 1e-30);
}

}  // namespace

std::vector<double> ColourRanges::note(vtkPVDataInformation* data) {
  std::vector<double> all;
  for (auto* arrays : {data->GetPointDataInformation(), data->GetCellDataInformation()}) {
    for (int k = 0; k < arrays->GetNumberOfArrays(); ++k) {
      const vtkPVArrayInformation* array = arrays->GetArrayInformation(k);
      for (int component = -1; component < array->GetNumberOfComponents(); ++component) {
        const double* range = array->GetComponentFiniteRange(component);
        ends_[array->GetName()].insert(range, range + 2);
        all.insert(all.end(), range, range + 2);
      }
    }
  }
  return all;
}

void ColourRanges::fit(vtkSMProxy* display) {
  vtkSMProxy* map = vtkSMPropertyHelper(display, "LookupTable").GetAsProxy();
  std::set<double>& ends = ends_[arrayOf(display, "ColorArrayName")];
  if (map == nullptr || vtkSMPropertyHelper(map, "IndexedLookup").GetAsInt() != 0 ||
      vtkSMPropertyHelper(map, "AutomaticRescaleRangeMode").GetAsInt() == kNeverRescale ||
      !(isUnused(map) || isAmong(rangeOf(map), ends))) {
    return;
  }
  callByName(map, "RescaleTransferFunctionToDataRange", /*extend=*/0);
  const std::array<double, 2> range = rangeOf(map);
  ends.insert(range.begin(), range.end());
  if (vtkSMProxy* opacity = vtkSMPropertyHelper(map, "ScalarOpacityFunction").GetAsProxy()) {
    callByName(opacity, "RescaleTransferFunction", range[0], range[1], /*extend=*/0);
  }
}

}  // namespace elbm::vtk
