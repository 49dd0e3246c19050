// Viscosity and conductivity are polynomials in x = ln(T / 293.15 K),
//
//   ln(y / y_0) = a_1 x + a_2 x^2 + ... + a_6 x^6,
//
// and the heat capacity is a sum of Einstein's terms,
//
//   c = c_0 + sum of n (z / sinh z)^2,   z = theta / (2 T).
//
// All are least-squares fits to the reference correlations of the dilute gases, as CoolProp 8.1
// evaluates them. docs/models.md names those. Neon has none there: its viscosity
// follows a Lennard-Jones potential with epsilon / k = 42 K.
//
// Outside a gas's range the viscosity goes on as a power law, and the conductivity in proportion to
// that of kinetic theory. That theory is Mason and Monchick's (1962), to first order in 1 / Z:
//
//   f_t = 5/2 (1 - 5 d s / 4),   f_i = D (1 + 15 s / 4),   s = (1 - 2 D / 5) / ((3 + d) Z).
//
// d counts the rotational degrees of freedom, and D is kDiffusionOverViscosity.
#include "problem/GasData.h"

#include <algorithm>
#include <cmath>

namespace elbm {
namespace {

constexpr double kRoomTemperature = 293.15;  // K

struct LogPolynomial {
  double atRoom;
  std::array<double, 6> coefficients;

  double operator()(double temperature) const {
    const double x = std::log(temperature / kRoomTemperature);
    double sum = 0;
    for (auto a = coefficients.rbegin(); a != coefficients.rend(); ++a) {
      sum = (sum + *a) * x;
    }
    return atRoom * std::exp(sum);
  }
  /// d ln y / d ln T.
  double exponent(double temperature) const {
    const double x = std::log(temperature / kRoomTemperature);
    double sum = 0;
    for (std::size_t k = coefficients.size(); k > 0; --k) {
      sum = sum * x + static_cast<double>(k) * coefficients[k - 1];
    }
    return sum;
  }
};

struct EinsteinTerm {
  double count, theta;  // n, and theta in K
};

struct Correlations {
  double molarMass;  // kg/mol
  int rotations;
  std::array<double, 2> range;  // K
  LogPolynomial viscosity;      // Pa s
  LogPolynomial conductivity;   // W/(m K); zero for that of kinetic theory
  double baseCapacity{};        // c_0
  std::array<EinsteinTerm, 3> terms{};

  double nearestInRange(double t) const { return std::clamp(t, range[0], range[1]); }
  /// Beyond the range it is kept between those of hard spheres and of Maxwell molecules.
  double viscosityExponent(double t) const {
    const double exponent = viscosity.exponent(nearestInRange(t));
    return t == nearestInRange(t) ? exponent : std::clamp(exponent, 0.5, 1.0);
  }
};

const Correlations& correlationsOf(GasKind kind) {
  // The viscosities at room temperature of the first six, and neon's, are handbook values. Those
  // six lie within 0.35% of the correlations'.
  // clang-format off
  static constexpr std::array<Correlations, 10> kTable = {{
    {39.948e-3, 0, {70, 1500},  // argon
     {22.3e-6, {0.838496, -0.085346, 0.004145, 0.003310}},
     {0.017462, {0.841324, -0.088971, 0.004572, 0.003268, 0.000016, 0.000006}}},
    {4.002602e-3, 0, {20, 1500},  // helium
     {19.6e-6, {0.689842, 0.020148, -0.015957, -0.002601, 0.003445, 0.000805}},
     {0.15343, {0.691170, 0.005587, -0.001594, 0.000555, -0.000063, -0.000067}}},
    {28.0134e-3, 2, {65, 1500},  // nitrogen
     {17.57e-6, {0.777444, -0.095022, 0.023937, 0.008552, -0.005274, 0.000550}},
     {0.025445, {0.823718, -0.085010, 0.062445, 0.024155, -0.013300, -0.003828}},
     1, {{{1.0287, 3355.4}}}},
    {28.9647e-3, 2, {65, 1500},  // air
     {18.13e-6, {0.784535, -0.079166, 0.008469, 0.003310}},
     {0.025841, {0.850224, -0.074548, 0.014271, 0.002316, 0.000118, -0.000099}},
     0.9915, {{{0.7406, 3540.9}, {0.3059, 2334.9}}}},
    {2.01588e-3, 2, {30, 1000},  // normal hydrogen
     {8.8e-6, {0.692103, -0.000984, 0.008428, -0.002770}},
     {0.18325, {0.799348, -0.143820, 0.021617, 0.058708, 0.002055, -0.005017}},
     0, {{{1.3801, 515.18}, {-0.3989, 1217.1}, {0.7226, 4827.2}}}},
    {44.0095e-3, 2, {190, 1500},  // carbon dioxide
     {14.7e-6, {0.957589, -0.047906, -0.071316, 0.019705, 0.011185, -0.004289}},
     {0.016194, {1.382236, -0.047233, -0.153646, 0.082035, -0.022876, 0.003252}},
     1, {{{2.0308, 963.08}, {1.0979, 2020.0}, {0.9689, 3606.0}}}},
    {32.00e-3, 2, {65, 1500},  // oxygen
     {20.251e-6, {0.806715, -0.082280, 0.006651, 0.003310}},
     {0.025899, {0.896920, -0.073999, 0.012331, 0.001845, 0.000035, -0.000086}},
     1, {{{1.0250, 2233.9}, {0.2779, 7798.0}}}},
    {20.18e-3, 0, {100, 600},  // neon
     {31.18e-6, {0.663953, -0.031944, 0.022955}}, {}},
    {83.80e-3, 0, {120, 1500},  // krypton
     {24.918e-6, {0.916075, -0.097727, -0.025623, 0.027481, -0.003464, -0.000962}}, {}},
    {131.29e-3, 0, {165, 1000},  // xenon
     {22.645e-6, {0.966864, -0.048742, -0.068314, 0.025900, 0.008584, -0.004940}},
     {0.005378, {0.967090, -0.047611, -0.067804, 0.026125, 0.007846, -0.004709}}},
  }};
  // clang-format on
  return kTable.at(static_cast<std::size_t>(kind));
}

/// Null for a gas that follows its power law.
const Correlations* correlationsOf(const Gas& gas) {
  return gas.correlated && gas.kind != GasKind::Custom ? &correlationsOf(gas.kind) : nullptr;
}

EuckenFactors theoreticalFactors(const Gas& gas, double capacity) {
  // Hydrogen takes hundreds of collisions to exchange its rotation. No molecule has more than three
  // ways to rotate, and vibration is slower still.
  const double degrees = std::min(2 * capacity, 3.0);
  const double share = gas.kind == GasKind::Hydrogen
                           ? 0
                           : (1 - 0.4 * kDiffusionOverViscosity) / (3 + degrees) / kCollisionNumber;
  return {2.5 * (1 - 1.25 * degrees * share), kDiffusionOverViscosity * (1 + 3.75 * share)};
}

double theoreticalConductivity(const Gas& gas, double temperature) {
  const double capacity = internalHeatCapacity(gas, temperature);
  const EuckenFactors factors = theoreticalFactors(gas, capacity);
  return gas.viscosity(temperature) * gas.gasConstant() *
         (1.5 * factors.translation + capacity * factors.internal);
}

}  // namespace

double Gas::viscosity(double temperature) const {
  const Correlations* data = correlationsOf(*this);
  if (data == nullptr) {
    return referenceViscosity * std::pow(temperature / referenceTemperature, viscosityExponent);
  }
  const double known = data->nearestInRange(temperature);
  return data->viscosity(known) *
         (known == temperature
              ? 1
              : std::pow(temperature / known, data->viscosityExponent(temperature)));
}

double Gas::conductivity(double temperature) const {
  const auto scaledFrom = [&](double value, double at) {
    return value *
           (theoreticalConductivity(*this, temperature) / theoreticalConductivity(*this, at));
  };
  const Correlations* data = correlationsOf(*this);
  if (data != nullptr && data->conductivity.atRoom > 0) {
    const double known = data->nearestInRange(temperature);
    return scaledFrom(data->conductivity(known), known);
  }
  return data == nullptr && referenceConductivity > 0
             ? scaledFrom(referenceConductivity, referenceTemperature)
             : theoreticalConductivity(*this, temperature);
}

double Gas::heatCapacity(double temperature) const {
  return (2.5 + internalHeatCapacity(*this, temperature)) * gasConstant();
}

std::array<double, 2> correlatedRange(GasKind kind) { return correlationsOf(kind).range; }

Gas correlatedGas(GasKind kind, double temperature) {
  const Correlations& data = correlationsOf(kind);
  const double exponent = std::round(1e3 * data.viscosityExponent(temperature)) / 1e3;
  Gas gas{kind, data.molarMass, 0, temperature, exponent, data.rotations};
  gas.correlated = true;
  gas.referenceViscosity = gas.viscosity(temperature);
  return gas;
}

Gas tabulatedGas(GasKind kind) { return correlatedGas(kind, kRoomTemperature); }

double internalHeatCapacity(const Gas& gas, double temperature) {
  const Correlations* data = correlationsOf(gas);
  if (data == nullptr) {
    return gas.referenceHeatCapacity > 0
               ? std::max(gas.referenceHeatCapacity / gas.gasConstant() - 2.5, 0.0)
               : gas.internalDegrees / 2.0;
  }
  double capacity = data->baseCapacity;
  for (const EinsteinTerm& term : data->terms) {
    const double z = term.theta / (2 * temperature);
    capacity += term.count != 0 ? term.count * std::pow(z / std::sinh(z), 2) : 0;
  }
  return capacity;
}

bool hasInternalEnergy(const Gas& gas, double temperature) {
  constexpr double kNegligible = 0.02;  // under 1% of c_p, such as the rounding of an atom's
  constexpr double kWarmestWall = 1.5;  // over the mean temperature
  return internalHeatCapacity(gas, kWarmestWall * temperature) > kNegligible;
}

EuckenFactors euckenFactors(const Gas& gas, double temperature) {
  const EuckenFactors theory = theoreticalFactors(gas, internalHeatCapacity(gas, temperature));
  const double scale = gas.conductivity(temperature) / theoreticalConductivity(gas, temperature);
  return {scale * theory.translation, scale * theory.internal};
}

}  // namespace elbm
