#include "viewing/Look.h"

#include <vtkDataSetAttributes.h>
#include <vtkPVDataSetAttributesInformation.h>
#include <vtkSMProperty.h>

#include <cmath>
#include <string_view>

namespace elbm::vtk {
namespace {

/// A box that is more than kSlenderest times as long as it is wide is drawn at about kDrawnAspect.
constexpr double kSlenderest = 30;
constexpr double kDrawnAspect = 10;

bool isImage(vtkPVDataInformation* data) {
  return !data->IsCompositeDataSet() && data->DataSetTypeIsA("vtkImageData");
}

/// The box of the nearest result upstream, unless a filter has moved the data out of it.
vtkBoundingBox resultBoxOf(vtkSMProxy* display) {
  const vtkBoundingBox own = boxOf(inputDataOf(display));
  for (vtkSMProxy* each = display; isOfResult(each); each = inputOf(each)) {
    if (isImage(inputDataOf(each))) {
      const vtkBoundingBox whole = boxOf(inputDataOf(each));
      vtkBoundingBox near = whole;
      near.Inflate(whole.GetMaxLength() / 2);  // glyphs stand out of it
      return own.IsValid() == 0 || near.Contains(own) != 0 ? whole : own;
    }
  }
  return own;
}

std::string activeScalarsOf(vtkPVDataInformation* data) {
  for (auto* arrays : {data->GetPointDataInformation(), data->GetCellDataInformation()}) {
    if (const auto* array = arrays->GetAttributeInformation(vtkDataSetAttributes::SCALARS)) {
      return array->GetName();
    }
  }
  return {};
}

bool isHeatTransfer(vtkPVDataInformation* data) {
  vtkPVArrayInformation* drive = data->GetArrayInformation("Drive", vtkDataObject::FIELD);
  return drive != nullptr && drive->GetNumberOfStringValues() > 0 &&
         std::string_view(drive->GetStringValue(0)) == "HeatTransfer";
}

void setRepresentation(vtkSMProxy* display, const std::string& representation) {
  if (!representation.empty()) {
    vtkSMPropertyHelper(display, "Representation").Set(representation.c_str());
  }
}

/// The length over which a volume takes on its opacity, as ParaView works it out for a new display.
void resetOpacityLength(vtkSMProxy* display) {
  if (vtkSMProperty* length = display->GetProperty("ScalarOpacityUnitDistance")) {
    vtkPVDataInformation* data = inputDataOf(display);
    vtkSMPropertyHelper(length).Set(boxOf(data).GetDiagonalLength() /
                                    std::cbrt(static_cast<double>(data->GetNumberOfCells())));
  }
}

}  // namespace

Triple stretchOf(const vtkBoundingBox& box) {
  Triple stretch = {1, 1, 1};
  for (int axis = 0; axis < 3 && box.IsValid() != 0; ++axis) {
    // Rounding leaves a slice a thickness far below that of any cell.
    const double length = box.GetMaxLength();
    const double width = box.GetLength(axis);
    if (width > 1e-9 * length && length > 1.001 * kSlenderest * width) {
      const double factor = length / width / kDrawnAspect;
      const double unit = std::pow(10, std::floor(std::log10(factor)));
      stretch[axis] = std::round(factor / unit) * unit;
    }
  }
  return stretch;
}

vtkBoundingBox Look::stretchedBox(const Triple& scale) const {
  vtkBoundingBox stretched;
  for (const double* corner : {box.GetMinPoint(), box.GetMaxPoint()}) {
    stretched.AddPoint(corner[0] * scale[0], corner[1] * scale[1], corner[2] * scale[2]);
  }
  return stretched;
}

void chooseColours(vtkSMProxy* display, vtkSMProxy* upstream) {
  vtkPVDataInformation* data = inputDataOf(display);
  // Arrows would vanish on a plane of their own colours.
  if (kindOf(inputOf(display)) == "Glyph" && upstream != nullptr &&
      vtkSMPropertyHelper(upstream, "Visibility").GetAsInt() != 0) {
    callByName(display, "SetScalarColoring", "", static_cast<int>(vtkDataObject::POINT));
    return;
  }
  const std::string chosen = arrayOf(display, "ColorArrayName");
  const std::string scalars = chosen.empty() ? activeScalarsOf(data) : chosen;
  const bool isContour = kindOf(inputOf(display)) == "Contour";
  for (const std::string& array :
       {scalars == "Pressure" && !isContour ? std::string() : scalars,
        upstream != nullptr ? arrayOf(upstream, "ColorArrayName") : std::string(),
        std::string(isHeatTransfer(data) ? "Temperature" : "Velocity")}) {
    if (const int association = associationOf(data, array); association >= 0) {
      if (array != chosen) {
        callByName(display, "SetScalarColoring", array.c_str(), association);
      }
      return;
    }
  }
}

Look lookFor(vtkSMProxy* display) {
  vtkPVDataInformation* data = inputDataOf(display);
  Look look;
  look.box = resultBoxOf(display);
  look.stretch = stretchOf(look.box);
  if (isImage(data)) {
    // A volume is clear where the gas is slow, and so shows the flow behind the walls.
    const bool volume = look.box.ComputeInnerDimension() == 3 && greatestSpeedIn(data) > 0 &&
                        arrayOf(display, "ColorArrayName") == "Velocity";
    look.representation = volume ? "Volume" : "Surface";
  }
  return look;
}

void applyLook(vtkSMProxy* display, const Look& look, vtkSMProxy* upstream) {
  setRepresentation(display, look.representation);
  if (look.representation == "Volume") {
    resetOpacityLength(display);
  }
  if (look.stretch != Look().stretch) {
    const bool sameResult = upstream != nullptr && resultBoxOf(upstream) == look.box;
    setTriple(display, "Scale", sameResult ? tripleOf(upstream, "Scale") : look.stretch);
  }
  display->UpdateVTKObjects();
}

void changeLook(vtkSMProxy* display, const Look& old, const Look& look) {
  const bool flat = look.box.ComputeInnerDimension() < 3;
  const std::string present = textOf(display, "Representation");
  // A plane cannot be drawn as a volume, whoever chose that.
  if (present == old.representation || (flat && present == "Volume")) {
    setRepresentation(display, look.representation);
  }
  if (look.box != old.box && !look.representation.empty()) {
    resetOpacityLength(display);
  }
  if (tripleOf(display, "Scale") == old.stretch) {
    setTriple(display, "Scale", look.stretch);
  }
  display->UpdateVTKObjects();
}

}  // namespace elbm::vtk
