#pragma once

#include "problem/Choices.h"

namespace elbm {

inline constexpr double kBoltzmann = 1.380649e-23;  // J/K
inline constexpr double kAvogadro = 6.02214076e23;  // 1/mol
inline constexpr double kPi = 3.14159265358979323846;

/// A dilute, ideal gas. Unless it is `correlated`, its viscosity is mu = mu_ref (T / T_ref)^omega,
/// and its heat capacity and Prandtl number are constant. The defaults are argon's.
struct Gas {
  GasKind kind = GasKind::Argon;
  double molarMass = 39.948e-3;          // kg/mol
  double referenceViscosity = 22.3e-6;   // Pa s
  double referenceTemperature = 293.15;  // K
  double viscosityExponent = 0.81;
  int internalDegrees = 0;  // rotational degrees of freedom of a molecule
  /// In W/(m K), at the reference temperature; 0 takes that of kinetic theory.
  double referenceConductivity{};
  /// At constant pressure, in J/(kg K); 0 takes that of the rotational degrees of freedom.
  double referenceHeatCapacity{};
  /// Whether the properties follow the correlations for its kind (GasData.h). The power law is then
  /// the viscosity's tangent at the reference temperature.
  bool correlated{};

  double molecularMass() const { return molarMass / kAvogadro; }
  /// The specific gas constant R, in J/(kg K).
  double gasConstant() const { return kBoltzmann / molecularMass(); }
  double viscosity(double temperature) const;
  double conductivity(double temperature) const;
  /// At constant pressure, in J/(kg K).
  double heatCapacity(double temperature) const;
  /// v0 = sqrt(2RT), the most probable molecular speed.
  double thermalSpeed(double temperature) const;
  double soundSpeed(double temperature) const;
  /// mu v0 / p, the length whose ratio to the gap is Cercignani's Knudsen number.
  double meanFreePath(double pressure, double temperature) const;
};

/// The table's gas of that kind, which must not be Custom.
Gas tabulatedGas(GasKind kind);

}  // namespace elbm
