#include "vtkELBMGeometry.h"

#include <fmt/ranges.h>
#include <vtkCellData.h>
#include <vtkInformation.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>

#include <algorithm>

#include "geometry/Placement.h"
#include "import/Import.h"
#include "problem/Errors.h"
#include "result/Arrays.h"
#include "result/Deliver.h"
#include "result/ResultImage.h"

namespace {

/// A scan has hundreds, which are named by their faces.
constexpr std::size_t kMostListedOpenings = 12;

/// For each opening, the number from 1 of the port that takes it, or 0.
std::vector<int> OwnersOf(const std::vector<elbm::Opening>& openings,
                          const std::vector<elbm::Port>& ports, const elbm::Voxels& voxels,
                          int axis) {
  std::vector<int> owners(openings.size());
  for (std::size_t k = 0; ports.empty() && k < openings.size(); ++k) {
    owners[k] = openings[k].onBox && openings[k].axis == axis ? 1 + openings[k].face() % 2 : 0;
  }
  for (std::size_t port = 0; port < ports.size(); ++port) {
    for (const std::size_t k : elbm::openingsAt(ports[port], voxels, openings)) {
      owners[k] = static_cast<int>(port) + 1;
    }
  }
  return owners;
}

}  // namespace

vtkStandardNewMacro(vtkELBMGeometry);

vtkELBMGeometry::vtkELBMGeometry() : vtkELBMAlgorithm(1, "vtkImageData") {
  this->GetSettings().geometry = elbm::Settings::forInput().geometry;
}

void vtkELBMGeometry::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Summary: " << this->Summary << "\n";
}

void vtkELBMGeometry::AskForInput(vtkInformation* input, vtkInformation* /*output*/) {
  AskForPiece(input, 0, 1, 0);
}

void vtkELBMGeometry::Describe(vtkInformation* output) {
  this->UpdateInput();
  elbm::vtk::announceImported(this->GetInputDataObject(0, 0), this->GetSettings(), this->GetRanks(),
                              output);
}

void vtkELBMGeometry::Execute(vtkImageData* /*input*/, vtkDataObject* output,
                              elbm::Monitor& /*monitor*/) {
  this->Summary.clear();
  const elbm::Settings& settings = this->GetSettings();
  elbm::Ranks& ranks = this->GetRanks();
  const elbm::vtk::Imported imported =
      elbm::vtk::importGeometry(this->GetInputDataObject(0, 0), settings, ranks);
  const elbm::Voxels& voxels = imported.voxels;
  const elbm::Grid& grid = voxels.grid;
  const std::vector<elbm::Opening> openings = elbm::openingsOf(voxels);
  const int axis = static_cast<int>(settings.geometry.flowAxis);
  this->Warn(imported.warnings);
  std::vector<elbm::Port> ports;
  std::vector<int> owners(openings.size());
  try {  // the openings are what the user needs to see in order to mend a port
    ports = elbm::portsOf(settings.ports);
    owners = OwnersOf(openings, ports, voxels, axis);
    if (ports.empty() && axis < grid.dimension) {
      this->Warn(elbm::overlookedOpenings(voxels, axis, settings.geometry.sides));
    }
  } catch (const elbm::InputError& error) {
    this->Warn({error.what()});
  }

  const bool holds = ranks.rank() == 0;
  const auto image = elbm::vtk::imageOfCells(voxels, holds);
  vtkCellData* cells = image->GetCellData();
  const elbm::Index count = holds ? grid.size() : 0;
  int* numbers = elbm::vtk::addArray<vtkIntArray>(cells, "Opening", count);
  int* taken = elbm::vtk::addArray<vtkIntArray>(cells, "Port", count);
  std::fill_n(numbers, count, 0);
  std::fill_n(taken, count, 0);
  this->Summary = fmt::format(
      "Cells: {}\nOpenings: {}",
      fmt::join(grid.cells.begin(), grid.cells.begin() + grid.dimension, " x "), openings.size());
  for (std::size_t k = 0; k < openings.size(); ++k) {
    const elbm::Opening& opening = openings[k];
    for (const elbm::Facet& facet : holds ? opening.facets : std::vector<elbm::Facet>()) {
      const elbm::Index cell = grid.index(facet.cell);
      numbers[cell] = numbers[cell] > 0 ? numbers[cell] : static_cast<int>(k) + 1;
      taken[cell] = std::max(taken[cell], owners[k]);
    }
    if (k < kMostListedOpenings) {
      this->Summary += fmt::format("\n{}: at {}, {} {}, {:.3g} m^2: {}", k + 1,
                                   elbm::describePoint(voxels, opening.centre),
                                   opening.slanted ? "slanted towards" : "facing",
                                   elbm::faceName(opening.face()), opening.area,
                                   owners[k] == 0   ? "shut"
                                   : !ports.empty() ? ports[owners[k] - 1].name
                                   : owners[k] == 1 ? "inlet"
                                                    : "outlet");
    }
  }
  cells->SetActiveScalars("Opening");
  elbm::vtk::announce(grid, this->GetOutputInformation(0));
  elbm::vtk::deliver(image, this->GetOutputInformation(0), ranks, output);
}
