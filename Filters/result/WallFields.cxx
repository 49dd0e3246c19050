#include "result/WallFields.h"

#include <vtkFloatArray.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>

#include "geometry/Mask.h"
#include "geometry/Opening.h"
#include "geometry/Turn.h"
#include "result/Arrays.h"

namespace elbm::vtk {
namespace {

/// Whether a gas cell at a wall of the box gives that wall another value than the usual one.
bool marksTheBox(const Voxels& voxels, const Setup& setup, const std::vector<double>& values,
                 double usual) {
  const Grid& grid = voxels.grid;
  const auto components = static_cast<Index>(values.size()) / grid.size();
  bool found = false;
  for (int k = setup.ported ? 0 : 2; k < 2 * grid.dimension && components > 0; ++k) {
    Piece layer = Piece::whole(grid);
    layer.first[k / 2] = k % 2 * (grid.cells[k / 2] - 1);
    layer.cells[k / 2] = k < 2 || setup.sides == Sides::Wall ? 1 : 0;
    forEachCell(layer, [&](const Cell& place) {
      const double* own = &values[components * grid.index(place)];
      found = found || (voxels.solid[grid.index(place)] == 0 &&
                        std::count(own, own + components, usual) < components);
    });
  }
  return found;
}

}  // namespace

void addWallFields(const Pores& pores, const Setup& setup, const Piece& piece, vtkCellData* cells) {
  const Voxels& voxels = pores.voxels;
  const auto add = [&](const char* name, const auto& values, int components) {
    if (values.empty()) {
      return;
    }
    const std::array<int, 3> order = turned(std::array{0, 1, 2}, components > 1 ? pores.axis : 0);
    float* next = addArray<vtkFloatArray>(cells, name, piece.size(), components);
    forEachCell(piece, [&](const Cell& place) {
      for (int k = 0; k < components; ++k) {
        *next++ = static_cast<float>(
            values[components * voxels.grid.index(turned(place, pores.axis)) + order[k]]);
      }
    });
  };
  add("WallLevel", voxels.wallDistance, 1);
  add("WallAccommodation", voxels.wallAccommodation, 1);
  if (marksTheBox(voxels, setup, voxels.wallTemperature, setup.temperature)) {
    add("WallTemperature", voxels.wallTemperature, 1);
  }
  if (marksTheBox(voxels, setup, voxels.wallVelocity, 0)) {
    add("WallVelocity", voxels.wallVelocity, 3);
  }
  if (pores.openings.empty()) {
    return;
  }
  unsigned char* ports = addArray<vtkUnsignedCharArray>(cells, "Port", piece.size());
  std::fill_n(ports, piece.size(), 0);
  for (std::size_t k = 0; k < pores.openings.size(); ++k) {
    for (const Facet& facet : pores.openings[k]->facets) {
      if (const Cell place = turned(facet.cell, pores.axis);
          overlap(piece, {place, {1, 1, 1}}).size() > 0) {
        ports[piece.index(place)] = static_cast<unsigned char>(k + 1);
      }
    }
  }
}

}  // namespace elbm::vtk
