#include "viewing/FilterDefaults.h"

#include <vtkBoundingBox.h>
#include <vtkSMProperty.h>
#include <vtkSMSessionProxyManager.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "viewing/Look.h"
#include "viewing/Proxies.h"

namespace elbm::vtk {
namespace {

/// ParaView's 5000 arrows would cover each other.
constexpr int kArrows = 500;
/// So would its 1000 streamlines.
constexpr int kStreamlines = 50;

/// Calls a method of vtkELBMGasOnly wherever the filter runs.
void mendOnServer(vtkSMProxy* filter, const char* method) {
  using Stream = vtkClientServerStream;
  vtkSMSession* session = filter->GetSession();
  const vtkClientServerID mender(session->GetNextGlobalUniqueIdentifier());
  Stream stream;
  stream << Stream::New << "vtkELBMGasOnly" << mender << Stream::End;
  stream << Stream::Invoke << mender << method << VTKOBJECT(filter) << Stream::End;
  stream << Stream::Delete << mender << Stream::End;
  session->ExecuteStream(filter->GetLocation(), stream, /*ignore_errors=*/true);
}

/// Arrows along a very long channel would be widened with it, and cover it.
void slimArrows(vtkSMProxy* glyph, const Triple& stretch) {
  const double widening = *std::max_element(stretch.begin(), stretch.end());
  vtkSMProxy* transform = vtkSMPropertyHelper(glyph, "GlyphTransform", true).GetAsProxy();
  if (widening > 1 && transform != nullptr && tripleOf(transform, "Scale") == Triple{1, 1, 1}) {
    setTriple(transform, "Scale", {1, 1 / widening, 1 / widening});
    transform->UpdateVTKObjects();
  }
}

/// ParaView's arrows all point along x, or are scaled by the pressure, and fill the solids too.
/// Scaled by the velocity, those in a wall at rest vanish. What a script has passed stays.
void drawVelocity(vtkSMProxy* glyph) {
  vtkPVDataInformation* data = inputDataOf(glyph);
  if (!isOfResult(glyph) || !(greatestSpeedIn(data) > 0)) {
    return;
  }
  const int association = associationOf(data, "Velocity");
  const bool oriented = associationOf(data, arrayOf(glyph, "OrientationArray")) >= 0;
  if (!oriented) {
    vtkSMPropertyHelper(glyph, "OrientationArray").SetInputArrayToProcess(association, "Velocity");
  }
  const vtkBoundingBox box = boxOf(data);
  const std::string scaledBy = arrayOf(glyph, "ScaleArray");
  vtkSMPropertyHelper factor(glyph, "ScaleFactor");
  if (std::abs(factor.GetAsDouble() / (0.1 * box.GetMaxLength()) - 1) < 1e-6 &&
      arrayOf(glyph, "OrientationArray") == "Velocity" &&
      (scaledBy == "Pressure" || scaledBy == "Velocity" || associationOf(data, scaledBy) < 0)) {
    vtkSMPropertyHelper(glyph, "ScaleArray")
        .SetInputArrayToProcess(
            vtkSMPropertyHelper(glyph, "OrientationArray").GetInputArrayAssociation(), "Velocity");
    factor.Set(0.05 * box.GetMaxLength() / greatestSpeedIn(data));
    if (vtkSMProperty* count = glyph->GetProperty("MaximumNumberOfSamplePoints");
        count->IsValueDefault()) {
      vtkSMPropertyHelper(count).Set(kArrows);
    }
    slimArrows(glyph, stretchOf(box));
  }
  glyph->UpdateVTKObjects();
}

void thinStreamlines(vtkSMProxy* tracer) {
  vtkSMProxy* seeds = vtkSMPropertyHelper(tracer, "Source").GetAsProxy();
  vtkSMProperty* count = seeds != nullptr ? seeds->GetProperty("Resolution") : nullptr;
  if (isOfResult(tracer) && count != nullptr && count->IsValueDefault()) {
    vtkSMPropertyHelper(count).Set(kStreamlines);
    seeds->UpdateVTKObjects();
  }
}

}  // namespace

void prepareFilter(vtkSMProxy* filter) {
  if (filter->GetObjectsCreated() == 0) {
    return;
  }
  const std::string_view name = kindOf(filter);
  if (name == "CellDataToPointData") {
    mendOnServer(filter, "MendPointData");
  } else if (name == "Contour") {
    mendOnServer(filter, "MendContour");
  } else if (name == "StreamTracer" || name == "ArbitrarySourceStreamTracer") {
    mendOnServer(filter, "MendStreamlines");
  } else if (name == "Clip") {
    mendOnServer(filter, "MendClip");
  }
  if (filter->GetSessionProxyManager()->GetInLoadXMLState()) {
    return;
  }
  if (name == "Glyph") {
    drawVelocity(filter);
  } else if (name == "StreamTracer") {
    thinStreamlines(filter);
  }
}

}  // namespace elbm::vtk
