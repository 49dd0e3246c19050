// What the writing of a result (ResultImage.h) and its reading (ResultView.h) must agree on.
#pragma once

#include <array>

#include "problem/Setup.h"

namespace elbm::vtk {

/// The version of the field data and arrays. Every earlier version must stay readable.
constexpr int kFormat = 2;

/// Version 2 has a flow that does not run along x. Any other is still stored as version 1, which an
/// older plugin reads rightly.
inline int formatFor(const Setup& setup) { return setup.axis != 0 || setup.ported ? 2 : 1; }
/// FlowAxis between Ports that are not the two ends of an axis.
constexpr std::string_view kNoFlowAxis = "None";

/// The cells that were solved along each axis, by which a resampled result is known. A result may
/// lack them.
constexpr std::array<const char*, 3> kSolvedCells = {"CellsX", "CellsY", "CellsZ"};

/// Visits the entries of the field data from which the setup is read back.
template <class SetupType, class Visit>
void forEachEntry(SetupType& setup, const Visit& visit) {
  visit("Gas", setup.gas.kind);
  visit("MolarMass", setup.gas.molarMass);
  visit("ReferenceViscosity", setup.gas.referenceViscosity);
  visit("ReferenceTemperature", setup.gas.referenceTemperature);
  visit("ViscosityExponent", setup.gas.viscosityExponent);
  visit("InternalDegreesOfFreedom", setup.gas.internalDegrees);
  visit("MeanTemperature", setup.temperature);
  visit("Geometry", setup.shape);
  visit("Sides", setup.sides);
  visit("Drive", setup.drive);
  visit("Ends", setup.ends);
  visit("MeanPressure", setup.meanPressure);
  visit("PressureDrop", setup.pressureDrop);
  visit("WallSpeed", setup.wallSpeed);
  visit("TemperatureDifference", setup.temperatureDifference);
  visit("Accommodation", setup.accommodation);
  visit("ReferenceLength", setup.referenceLength);
  visit("Length", setup.size[0]);
  visit("Height", setup.size[1]);
  visit("Width", setup.size[2]);
}

/// The same for those that a result has only where they differ from their defaults.
template <class SetupType, class Visit>
void forEachRareEntry(SetupType& setup, const Visit& visit) {
  visit("AccommodationSpread", setup.accommodationSpread, 0.0);
  visit("GasPerCell", setup.gasPerCell, 1.0);
}

}  // namespace elbm::vtk
