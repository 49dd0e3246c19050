// Surfaces of triangles: making, checking and filling them. These throw InputError.
#pragma once

#include <vtkPolyData.h>
#include <vtkSmartPointer.h>

#include <optional>
#include <string>
#include <vector>

#include "problem/Grid.h"

namespace elbm::vtk {

/// The outer faces of the parts as triangles, with their arrays.
vtkSmartPointer<vtkPolyData> trianglesOf(const std::vector<vtkDataSet*>& parts);

/// The triangles with their points merged, and with no arrays. Cracks far narrower than the cell
/// are mended, and flat open ends get lids. Any other hole is refused.
vtkSmartPointer<vtkPolyData> closedSurface(vtkPolyData* triangles, double cell, bool gasInside,
                                           std::vector<std::string>& warnings);

/// The surface and its arrays, with the coordinates multiplied by the factors.
vtkSmartPointer<vtkPolyData> stretched(vtkPolyData* surface, const Vector3& factors);

struct ThinPlace {
  Vector3 point;
  double thickness;
};

/// Where two sheets of the surface face each other most closely, if that is within the distance.
std::optional<ThinPlace> thinnestPlace(vtkPolyData* surface, double within);

/// 1 for each cell whose centre the closed surface holds, else 0. The normals play no part. Bodies
/// that overlap are united, and a body that lies within another is a hollow in it.
std::vector<unsigned char> cellsInside(vtkPolyData* surface, const Grid& grid);

}  // namespace elbm::vtk
