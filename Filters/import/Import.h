// From what ParaView has opened to voxels. Everything here throws InputError.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "problem/Case.h"
#include "problem/Ranks.h"

class vtkDataArray;
class vtkDataObject;
class vtkDataSet;

namespace elbm {

enum class SolidIs { Bright, Dark };
enum class Thresholding { Automatic, Manual };
enum class GasIs { Inside, Outside };

constexpr auto namesOf(SolidIs) { return choiceNames("SolidIs", "Bright", "Dark"); }
constexpr auto namesOf(Thresholding) { return choiceNames("Thresholding", "Automatic", "Manual"); }
constexpr auto namesOf(GasIs) { return choiceNames("GasIs", "Inside", "Outside"); }

/// The properties that say how to read an input, unchecked. An empty name chooses no array.
struct ImportOptions {
  double scale = 1;
  std::string maskArray;
  SolidIs solidIs = SolidIs::Bright;
  Thresholding thresholding = Thresholding::Automatic;
  double threshold = 0.5;
  GasIs gasIs = GasIs::Inside;
  Vector3 padding = {1, 0.5, 0.5};
  std::string wallVelocityArray, wallTemperatureArray;
};

}  // namespace elbm

namespace elbm::vtk {

struct Imported {
  Voxels voxels;
  std::optional<double> threshold;  // of an image
  std::vector<std::string> warnings;
};

/// The input's data sets that have cells.
std::vector<vtkDataSet*> partsOf(vtkDataObject* input);

/// The grid that importGeometry would give, found without filling it.
Grid importedGrid(vtkDataObject* input, const ImportOptions& options, const Case& request,
                  Ranks& ranks);
/// Every rank gets the whole geometry, however the input lies on them.
Imported importGeometry(vtkDataObject* input, const ImportOptions& options, const Case& request,
                        Ranks& ranks);

/// An array of an input's points or cells, or none.
struct InputArray {
  vtkDataArray* values = nullptr;
  bool onPoints = false;
};

/// The array that a property names, which must have from `least` to `most` components. An empty
/// name gives none.
InputArray namedArray(vtkDataSet* data, std::string_view property, const std::string& name,
                      int least, int most);

/// The arrays of the walls' velocity and temperature, where they are asked for.
struct WallArrays {
  InputArray velocity, temperature;

  WallArrays(vtkDataSet* data, const ImportOptions& options);
  /// Voxels of gas, with room for those arrays. It refuses a grid whose result would not fit.
  Voxels blankVoxels(const Grid& grid, double restingTemperature, std::string_view remedy,
                     Ranks& ranks) const;
};

}  // namespace elbm::vtk
