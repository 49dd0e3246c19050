// From what ParaView has opened to voxels. Everything here throws InputError.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "problem/Ranks.h"
#include "request/Settings.h"

class vtkDataArray;
class vtkDataObject;
class vtkDataSet;
class vtkInformation;

namespace elbm::vtk {

struct Imported {
  Voxels voxels;
  std::optional<double> threshold;  // of an image
  std::vector<std::string> warnings;
  InputKind kind = InputKind::Surface;
};

/// The input's data sets that have cells.
std::vector<vtkDataSet*> partsOf(vtkDataObject* input);

/// The grid that importGeometry would give, found without filling it.
Grid importedGrid(vtkDataObject* input, const Settings& settings, Ranks& ranks);
/// Tells the pipeline of that grid, or of none if it cannot be had yet.
void announceImported(vtkDataObject* input, const Settings& settings, Ranks& ranks,
                      vtkInformation* output);
/// Every rank gets the whole geometry, however the input lies on them.
Imported importGeometry(vtkDataObject* input, const Settings& settings, Ranks& ranks);

/// An array of an input's points or cells, or none.
struct InputArray {
  vtkDataArray* values = nullptr;
  bool onPoints = false;
};

/// The array that a property names, which must have from `least` to `most` components. An empty
/// name gives none.
InputArray namedArray(vtkDataSet* data, std::string_view property, const std::string& name,
                      int least, int most);

/// The arrays of the walls' velocity, temperature and accommodation, where they are asked for.
struct WallArrays {
  InputArray velocity, temperature, accommodation;

  WallArrays(vtkDataSet* data, const ImportOptions& options);
  /// Voxels of gas, with room for those arrays. It refuses a grid whose result would not fit.
  Voxels blankVoxels(const Grid& grid, double restingTemperature, std::string_view remedy,
                     Ranks& ranks) const;
};

}  // namespace elbm::vtk
