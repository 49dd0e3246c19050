#include "vtkELBMCaseAlgorithm.h"

#include "problem/Case.h"

vtkELBMCaseAlgorithm::vtkELBMCaseAlgorithm(int inputs, const char* outputType)
    : vtkELBMAlgorithm(inputs, outputType), Request(std::make_unique<elbm::Case>()) {}

vtkELBMCaseAlgorithm::~vtkELBMCaseAlgorithm() = default;

// clang-format off
void vtkELBMCaseAlgorithm::SetGas(int value) { Assign(Request->gas, value); }
void vtkELBMCaseAlgorithm::SetMolarMass(double value) { Assign(Request->customGas.molarMass, value); }
void vtkELBMCaseAlgorithm::SetReferenceViscosity(double value) { Assign(Request->customGas.referenceViscosity, value); }
void vtkELBMCaseAlgorithm::SetReferenceTemperature(double value) { Assign(Request->customGas.referenceTemperature, value); }
void vtkELBMCaseAlgorithm::SetViscosityExponent(double value) { Assign(Request->customGas.viscosityExponent, value); }
void vtkELBMCaseAlgorithm::SetInternalDegreesOfFreedom(int value) { Assign(Request->customGas.internalDegrees, value); }
void vtkELBMCaseAlgorithm::SetTemperature(double value) { Assign(Request->temperature, value); }
void vtkELBMCaseAlgorithm::SetGeometry(int value) { Assign(Request->geometry.shape, value); }
void vtkELBMCaseAlgorithm::SetHeight(double value) { Assign(Request->geometry.height, value); }
void vtkELBMCaseAlgorithm::SetLength(double value) { Assign(Request->geometry.length, value); }
void vtkELBMCaseAlgorithm::SetWidth(double value) { Assign(Request->geometry.width, value); }
void vtkELBMCaseAlgorithm::SetResolution(int value) { Assign(Request->geometry.resolution, value); }
void vtkELBMCaseAlgorithm::SetReferenceLength(double value) { Assign(Request->geometry.referenceLength, value); }
void vtkELBMCaseAlgorithm::SetSides(int value) { Assign(Request->geometry.sides, value); }
void vtkELBMCaseAlgorithm::SetConditions(int value) { Assign(Request->conditions, value); }
void vtkELBMCaseAlgorithm::SetKnudsen(double value) { Assign(Request->knudsen, value); }
void vtkELBMCaseAlgorithm::SetPressureRatio(double value) { Assign(Request->pressureRatio, value); }
void vtkELBMCaseAlgorithm::SetInletPressure(double value) { Assign(Request->inletPressure, value); }
void vtkELBMCaseAlgorithm::SetOutletPressure(double value) { Assign(Request->outletPressure, value); }
void vtkELBMCaseAlgorithm::SetDrive(int value) { Assign(Request->drive, value); }
void vtkELBMCaseAlgorithm::SetEnds(int value) { Assign(Request->ends, value); }
void vtkELBMCaseAlgorithm::SetWallSpeed(double value) { Assign(Request->wallSpeed, value); }
void vtkELBMCaseAlgorithm::SetTemperatureDifference(double value) { Assign(Request->temperatureDifference, value); }
void vtkELBMCaseAlgorithm::SetAccommodation(double value) { Assign(Request->accommodation, value); }
void vtkELBMCaseAlgorithm::SetModel(int value) { Assign(Request->model, value); }
void vtkELBMCaseAlgorithm::SetCollision(int value) { Assign(Request->collision, value); }
void vtkELBMCaseAlgorithm::SetVelocities(int value) { Assign(Request->velocities, value); }
void vtkELBMCaseAlgorithm::SetWallScheme(int value) { Assign(Request->wallScheme, value); }
void vtkELBMCaseAlgorithm::SetUnitMap(int value) { Assign(Request->unitMap, value); }
void vtkELBMCaseAlgorithm::SetRun(int value) { Assign(Request->run, value); }
void vtkELBMCaseAlgorithm::SetTolerance(double value) { Assign(Request->tolerance, value); }
void vtkELBMCaseAlgorithm::SetMaximumSteps(int value) { Assign(Request->maximumSteps, value); }
// clang-format on

void vtkELBMCaseAlgorithm::SetThreads(int value) {
  const bool refused = value < 0 || *this->GetStatus() != '\0';
  if (refused) {  // so that the refusal is given, or lifted
    this->Assign(this->Request->threads, value);
  }
  this->Request->threads = value;
}
