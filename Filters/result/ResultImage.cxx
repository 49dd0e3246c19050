#include "result/ResultImage.h"

#include <fmt/ranges.h>
#include <vtkCellData.h>
#include <vtkIdTypeArray.h>
#include <vtkInformation.h>
#include <vtkIntArray.h>
#include <vtkStreamingDemandDrivenPipeline.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>

#include "parallel/Extents.h"
#include "request/Problem.h"
#include "result/Arrays.h"
#include "result/LoadArrays.h"
#include "result/PortArrays.h"
#include "result/ResultFormat.h"
#include "result/WallValues.h"
#include "system/Pieces.h"

namespace elbm::vtk {
namespace {

void writeFieldData(const Solution& solution, vtkFieldData* data) {
  setNumber<vtkIntArray>(data, "ELBMFormat", formatFor(solution.setup));
  setText(data, "Model", nameOf(solution.model));
  setText(data, "Collision", nameOf(solution.collision));
  setText(data, "Response", nameOf(solution.response));
  if (solution.precision != Precision::Double) {
    setText(data, "Precision", nameOf(solution.precision));
  }
  setNumber<vtkIntArray>(data, "Converged", solution.outcome.converged ? 1 : 0);
  setNumber<vtkIdTypeArray>(data, "Steps", solution.outcome.steps);
  setNumber(data, "Residual", solution.outcome.residual);
  if (solution.flowRateError) {
    setNumber(data, "FlowRateError", solution.flowRateError->total());
  }
  if (solution.outcome.time > 0) {
    setNumber(data, "ElapsedTime", solution.outcome.time);
  }
  addColumn<vtkIdTypeArray>(data, "HistorySteps", solution.history, &Outcome::steps);
  addColumn(data, "HistoryResidual", solution.history, &Outcome::residual);
  if (!solution.warnings.empty()) {
    setText(data, "Warnings", fmt::to_string(fmt::join(solution.warnings, "\n")));
  }
  const Setup& setup = solution.setup;
  setNumber(data, "Knudsen", setup.knudsen());
  setNumber(data, "Viscosity", setup.viscosity());
  setNumber(data, "Conductivity", setup.gas.conductivity(setup.temperature));
  setNumber(data, "HeatCapacity", setup.gas.heatCapacity(setup.temperature));
  setNumber(data, "InletPressure", setup.inletPressure());
  setNumber(data, "OutletPressure", setup.outletPressure());
  if (setup.sampleShare != 1) {
    setNumber(data, "SampleShare", setup.sampleShare);
  }
  setText(data, "FlowAxis", setup.ported ? kNoFlowAxis : nameOf(static_cast<FlowAxis>(setup.axis)));
  if (!solution.ports.empty()) {
    addPortArrays(solution.ports, solution.grid, "Port", data);
  }
  addLoadArrays(solution, data);
  if (setup.drive == Drive::Oscillation) {
    setNumber(data, "Frequency", setup.frequency);
    setNumber(data, "Damping", solution.damping);
    setNumber(data, "Stiffness", solution.stiffness);
  }
  if (const auto quality = solution.qualityFactor()) {
    setNumber(data, "ModalMass", setup.modalMass);
    setNumber(data, "QualityFactor", *quality);
  }
  for (int axis = 0; axis < 3; ++axis) {
    setNumber<vtkIdTypeArray>(data, kSolvedCells[axis], solution.grid.cells[axis]);
  }
  forEachRareEntry(setup, [&](const char* name, double value, double usual) {
    if (value != usual) {
      setNumber(data, name, value);
    }
  });
  forEachEntry(setup, [&](const char* name, auto value) {
    if constexpr (std::is_enum_v<decltype(value)>) {
      setText(data, name, nameOf(value));
    } else {
      setNumber(data, name, value);
    }
  });
}

template <class Array, class Value>
void moveField(std::vector<Value>& field, vtkCellData* data, const char* name, int components) {
  const auto tuples = static_cast<vtkIdType>(field.size()) / components;
  std::copy(field.begin(), field.end(), addArray<Array>(data, name, tuples, components));
  field = std::vector<Value>();
}

/// Blanks the solid cells. They keep their values, and views and most filters leave them out.
void hideSolids(const std::vector<unsigned char>& solid, vtkCellData* data) {
  if (std::count(solid.begin(), solid.end(), 1) > 0) {
    std::transform(solid.begin(), solid.end(),
                   addArray<vtkUnsignedCharArray>(data, vtkCellData::GhostArrayName(),
                                                  static_cast<vtkIdType>(solid.size())),
                   [](unsigned char is) { return is != 0 ? vtkCellData::HIDDENCELL : 0; });
  }
}

/// The extent of the grid's points. A 2D grid is flat in z.
Extent wholeExtentOf(const Grid& grid) {
  const auto cells = [&](int axis) {
    return axis < grid.dimension ? static_cast<int>(grid.cells[axis]) : 0;
  };
  return {0, cells(0), 0, cells(1), 0, cells(2)};
}

Vector3 spacingOf(const Grid& grid) {
  return {grid.spacing[0], grid.spacing[1], grid.spacing[grid.dimension - 1]};
}

vtkSmartPointer<vtkImageData> blankImage(const Grid& grid, const Piece& piece) {
  auto image = vtkSmartPointer<vtkImageData>::New();
  image->SetExtent(extentOf(piece, wholeExtentOf(grid).data()).data());
  image->SetOrigin(grid.origin.data());
  image->SetSpacing(spacingOf(grid).data());
  return image;
}

}  // namespace

void announce(const Grid& grid, vtkInformation* output) {
  output->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), wholeExtentOf(grid).data(), 6);
  output->Set(vtkDataObject::ORIGIN(), grid.origin.data(), 3);
  output->Set(vtkDataObject::SPACING(), spacingOf(grid).data(), 3);
}

void announceNothing(vtkInformation* output) {
  // The pipeline has copied these from any input, which they describe.
  output->Remove(vtkDataObject::DIRECTION());
  output->Remove(vtkDataObject::POINT_DATA_VECTOR());
  output->Remove(vtkDataObject::CELL_DATA_VECTOR());
  output->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), kNoExtent.data(), 6);
}

vtkSmartPointer<vtkImageData> imageOfCells(const Voxels& voxels, bool whole) {
  auto image = blankImage(voxels.grid, whole ? Piece::whole(voxels.grid) : Piece{});
  std::vector<unsigned char> solid = whole ? voxels.solid : std::vector<unsigned char>();
  hideSolids(solid, image->GetCellData());
  moveField<vtkUnsignedCharArray>(solid, image->GetCellData(), "Solid", 1);
  return image;
}

vtkSmartPointer<vtkImageData> imageOf(Solution solution, Ranks& ranks) {
  const Grid& grid = solution.grid;
  auto image = blankImage(grid, solution.piece);
  vtkCellData* cells = image->GetCellData();
  Fields& fields = solution.fields;
  // An empty piece must have the same arrays as the others.
  const bool thermal = ranks.greatest(fields.heatFlux.empty() ? 0 : 1) > 0;
  // A solid cell keeps its wall's velocity and temperature, which the DSMC writers read.
  const WallValues walls(grid, solution.piece, fields.solid, ranks);
  const auto extendAndMove = [&](std::vector<double>& field, const char* name, int components) {
    walls.extend(field, components);
    moveField<vtkDoubleArray>(field, cells, name, components);
  };
  extendAndMove(fields.density, "Density", 1);
  moveField<vtkDoubleArray>(fields.velocity, cells, "Velocity", 3);
  extendAndMove(fields.pressure, "Pressure", 1);
  moveField<vtkDoubleArray>(fields.temperature, cells, "Temperature", 1);
  if (ranks.greatest(fields.internalTemperature.empty() ? 0 : 1) > 0) {
    moveField<vtkDoubleArray>(fields.internalTemperature, cells, "InternalTemperature", 1);
  }
  extendAndMove(fields.pressureTensor, "PressureTensor", 6);
  if (thermal) {
    extendAndMove(fields.heatFlux, "HeatFlux", 3);
  }
  if (solution.setup.drive == Drive::Oscillation) {
    moveField<vtkDoubleArray>(fields.velocityAmplitude, cells, "VelocityAmplitude", 3);
    moveField<vtkDoubleArray>(fields.velocityPhase, cells, "VelocityPhase", 3);
    extendAndMove(fields.pressureAmplitude, "PressureAmplitude", 1);
    extendAndMove(fields.pressurePhase, "PressurePhase", 1);
  }
  hideSolids(fields.solid, cells);
  moveField<vtkUnsignedCharArray>(fields.solid, cells, "Solid", 1);
  // The filters' defaults. Contour strides through any array by the components of the active
  // scalars, and Stream Tracer overlooks active vectors that are also the active scalars.
  cells->SetActiveScalars("Pressure");
  cells->SetActiveVectors("Velocity");
  writeFieldData(solution, image->GetFieldData());
  return image;
}

}  // namespace elbm::vtk
