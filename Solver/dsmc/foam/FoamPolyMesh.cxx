// addPolyMesh. OpenFOAM's polyMesh is five lists: the points; the faces, by their points; the cell
// that owns each face; the cell beyond each inner face; and the patches, as ranges of faces.
#include <climits>
#include <numeric>

#include "dsmc/foam/FoamMesh.h"
#include "problem/Assert.h"
#include "problem/Errors.h"
#include "system/Memory.h"
#include "system/Pieces.h"

namespace elbm::dsmc {
namespace {

/// The numbers of those places of a grid that the mesh uses.
class Labels {
public:
  explicit Labels(const Cell& count) : places_{3, count}, sums_(places_.size() + 1) {}

  void mark(const Cell& place) { sums_[places_.index(place) + 1] = 1; }
  /// Ends the marking, and numbers the marked places in their order.
  void number() { std::partial_sum(sums_.begin(), sums_.end(), sums_.begin()); }

  const Grid& places() const { return places_; }
  Index count() const { return sums_.back(); }
  int of(const Cell& place) const { return sums_[places_.index(place)]; }
  bool has(const Cell& place) const { return sums_[places_.index(place) + 1] > of(place); }

private:
  Grid places_;
  std::vector<int> sums_;
};

class PolyMesh {
public:
  explicit PolyMesh(const MeshOutput& mesh)
      : mesh_(mesh), cells_(mesh.plan.grid.cells), points_(cornerOf(mesh.plan.grid.cells, 6)) {
    const Plan& plan = mesh.plan;
    forEachCell(Piece::whole(plan.blocks.numbering()), [&](const Cell& block) {
      if (plan.blocks.isGas(block)) {
        const auto [first, count] = plan.cellsOf(block);
        forEachCell({first, count}, [&](const Cell& cell) { cells_.mark(cell); });
        forEachCell({first, cornerOf(count, 6)}, [&](const Cell& point) { points_.mark(point); });
      }
    });
    cells_.number();
    points_.number();
  }

  void addPoints() const {
    const Grid& places = points_.places();
    CaseFile& file = addList("points", "vectorField", points_.count());
    appendRows(places.size(), file, mesh_.monitor, [&](Index index, Text& text) {
      if (const Cell point = places.cell(index); points_.has(point)) {
        const Grid& grid = mesh_.plan.grid;
        const auto at = [&](int axis) {
          const auto steps = static_cast<double>(point[axis]);
          return axis < grid.dimension ? grid.origin[axis] + steps * grid.spacing[axis]
                                       : (steps - 0.5) * foamDepth(mesh_.plan);
        };
        addRow(text, FMT_COMPILE("({} {} {})\n"), at(0), at(1), at(2));
      }
    });
    file.append(")\n");
  }

  void addFaces(Index inner, Index all) const {
    addFaceList("faces", "faceList", all, true, [&](const Cell& cell, int face, Text& text) {
      const auto at = [&](int k) { return points_.of(cornerOf(cell, kFaceCorners[face][k])); };
      addRow(text, FMT_COMPILE("4({} {} {} {})\n"), at(0), at(1), at(2), at(3));
    });
    addFaceList("owner", "labelList", all, true, [&](const Cell& cell, int, Text& text) {
      addRow(text, FMT_COMPILE("{}\n"), cells_.of(cell));
    });
    addFaceList("neighbour", "labelList", inner, false, [&](Cell cell, int face, Text& text) {
      ++cell[face / 2];
      addRow(text, FMT_COMPILE("{}\n"), cells_.of(cell));
    });
  }

  void addBoundary(Index start) const {
    CaseFile& file =
        addList("boundary", "polyBoundaryMesh", static_cast<Index>(mesh_.patches.size()));
    for (const Patch& patch : mesh_.patches) {
      file.append(fmt::format("{} {{ {} nFaces {}; startFace {}; }}\n", patch.name,
                              patchEntries(mesh_.plan, patch), patch.meshFaces, start));
      start += patch.meshFaces;
    }
    file.append(")\n");
  }

private:
  CaseFile& addList(const std::string& name, const char* type, Index size) const {
    return addFoamFile(mesh_.folder, "0/polyMesh/" + name, type, fmt::format("{}\n(\n", size));
  }

  /// A row for each face, in OpenFOAM's order: the inner ones by their two cells, then the patches.
  void addFaceList(const std::string& name, const char* type, Index size, bool withPatches,
                   const std::function<void(const Cell&, int, Text&)>& print) const {
    const Plan& plan = mesh_.plan;
    CaseFile& file = addList(name, type, size);
    appendRows(plan.grid.size(), file, mesh_.monitor, [&](Index index, Text& text) {
      const Cell cell = plan.grid.cell(index);
      for (int axis = 0; axis < 3 && cells_.has(cell); ++axis) {
        if (Cell next = cell; ++next[axis] < plan.grid.cells[axis] && cells_.has(next)) {
          print(cell, 2 * axis + 1, text);
        }
      }
    });
    for (std::size_t k = 0; withPatches && k < mesh_.patches.size(); ++k) {
      appendBlockFaces(
          plan, mesh_.patches[k], file, mesh_.monitor, [&](const BlockFace& outer, Text& text) {
            const BoxFace& face = plan.faces[outer.face];
            auto [first, count] = plan.cellsOf(outer.block);
            first[face.axis] += face.high ? count[face.axis] - 1 : 0;
            count[face.axis] = 1;
            forEachCell({first, count}, [&](const Cell& cell) { print(cell, outer.face, text); });
          });
    }
    file.append(")\n");
  }

  const MeshOutput& mesh_;
  Labels cells_;
  Labels points_;
};

}  // namespace

void addPolyMesh(const MeshOutput& mesh) {
  constexpr double kBytesPerFace = 70;  // of its rows in all the lists
  constexpr const char* kRemedy = "Raise CellSize, or solve a smaller sample.";
  const Plan& plan = mesh.plan;
  Index outer = 0;
  for (const Patch& patch : mesh.patches) {
    outer += patch.meshFaces;
  }
  ELBM_ASSERT(outer % 2 == 0);  // a cell has six faces, and an inner face two cells
  const Index inner = (6 * plan.gasCells - outer) / 2;
  if (2 * (inner + outer) > INT_MAX) {  // which bounds the points too
    throw InputError(fmt::format("Input gives a mesh of {} faces, too many for OpenFOAM. {}",
                                 inner + outer, kRemedy));
  }
  requireMemory(3.0 * sizeof(int) * static_cast<double>(plan.grid.size()),
                fmt::format("The labels of {} DSMC cells", plan.grid.size()), kRemedy);
  mesh.folder.requireRoom(kBytesPerFace * static_cast<double>(inner + outer), "0/polyMesh");
  const PolyMesh polyMesh(mesh);
  polyMesh.addPoints();
  polyMesh.addFaces(inner, inner + outer);
  polyMesh.addBoundary(inner);
}

}  // namespace elbm::dsmc
