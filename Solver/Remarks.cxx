#include "Remarks.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "Engines.h"
#include "Sweep.h"
#include "request/Properties.h"

namespace elbm {
namespace {

using Remarks = std::vector<std::string>;

constexpr double kIcePoint = 273.15;  // K
/// No micro-device and few vacuum pipes are this many metres across, and most are in micrometres.
constexpr double kWidestGap = 0.5;
constexpr double kMolecule = 1e-9;  // m; a narrower gap holds no gas
/// A length in micrometres over a gap in metres gives at least this.
constexpr double kMostGaps = 1e6;
/// Pressures in bar give a gap of a micrometre about ten times this Knudsen number.
constexpr double kRarestLikelyGas = 500;

/// In K, from the CRC Handbook of Chemistry and Physics, and for air from Lemmon et al. (2000).
/// Helium does not freeze at ordinary pressures, and a custom gas's is not known.
double triplePointOf(GasKind gas) {
  constexpr std::array kTable = {83.8, 0.0, 63.2, 59.8, 13.8, 216.6, 54.4, 24.6, 115.8, 161.4, 0.0};
  static_assert(kTable.size() == namesOf(GasKind{}).values.size());
  return kTable.at(static_cast<std::size_t>(gas));
}

void addTemperature(std::string_view name, double value, GasKind gas, Remarks& remarks) {
  const bool roomInCelsius = value >= 10 && value <= 40;
  if (const double least = triplePointOf(gas); value < least || roomInCelsius) {
    remarks.push_back(fmt::format(
        "{} = {} is in K{}. If it is meant in degrees Celsius, give {:g}.", name, value,
        value < least ? fmt::format(", and below {} K Gas = {} is solid at all but the lowest "
                                    "pressures",
                                    least, nameOf(gas))
                      : "",
        value + kIcePoint));
  }
}

void addCustomGas(const Gas& gas, Remarks& remarks) {
  addTemperature("ReferenceTemperature", gas.referenceTemperature, GasKind::Custom, remarks);
  if (gas.molarMass < 1e-3 || gas.molarMass > 0.5) {  // atomic hydrogen; beyond any vapour
    remarks.push_back(fmt::format(
        "MolarMass = {} is in kg/mol, and no gas has that. Nitrogen's is 0.028.", gas.molarMass));
  }
  if (gas.referenceViscosity < 1e-6 ||
      gas.referenceViscosity > 8e-5 * std::max(1.0, gas.referenceTemperature / 500)) {
    remarks.push_back(fmt::format(
        "ReferenceViscosity = {} is in Pa s, and far from any gas's. Nitrogen's is 1.76e-5.",
        gas.referenceViscosity));
  }
}

void addLengths(const Geometry& geometry, Remarks& remarks) {
  const auto inMetres = [&](std::string_view name, double value, const std::string& why) {
    remarks.push_back(
        fmt::format("{} = {} is in metres, {}. A micrometre is 1e-6.", name, value, why));
  };
  if (geometry.pores) {
    const double gaps = geometry.referenceLength / geometry.pores->gap;
    if (gaps * gaps >= kMostGaps || (gaps > 0 && gaps * gaps <= 1 / kMostGaps)) {
      inMetres("ReferenceLength", geometry.referenceLength,
               fmt::format("and {:.3g} times the input's typical gap", gaps));
    }
    return;
  }
  if (geometry.height >= kWidestGap || geometry.height < kMolecule) {
    inMetres("Height", geometry.height, "which is implausible for a micro-device");
  }
  const double width = geometry.shape == Shape::Duct ? geometry.width : 0;
  for (const auto& [name, value] : {std::pair{"Length", geometry.length}, {"Width", width}}) {
    if (value >= kWidestGap && value >= kMostGaps * geometry.height) {
      inMetres(name, value, fmt::format("and {:.3g} times Height", value / geometry.height));
    }
  }
}

void addPressures(const Settings& settings, Remarks& remarks) {
  const std::string both = fmt::format("InletPressure = {} and OutletPressure = {}",
                                       settings.inletPressure, settings.outletPressure);
  if (settings.inletPressure == Case().inletPressure &&
      settings.outletPressure == Case().outletPressure) {
    return;
  }
  if (settings.swept) {
    remarks.push_back(fmt::format(
        "{} {} in a sweep, where KnudsenRange sets the mean pressure. Set Conditions = Knudsen.",
        both, hasPressureDrop(settings.drive) ? "give only their ratio" : "are not used"));
    return;
  }
  const Setup setup = checkedSetup(settings);
  if (!hasPressureDrop(settings.drive) && settings.inletPressure != settings.outletPressure) {
    remarks.push_back(fmt::format(
        "{} differ, and the difference is not used: Drive = {} runs at their mean, {:g} Pa. Make "
        "them equal, or set Drive = {}.",
        both, nameOf(settings.drive), setup.meanPressure,
        hasCreep(settings.drive) ? "PressureAndCreep" : "Pressure"));
  }
  if (setup.gapKnudsen() > kRarestLikelyGas && setup.meanPressure > 0.1) {
    remarks.push_back(
        fmt::format("{} are absolute and in Pa, and give Kn = {:.3g}. A bar is 1e5 Pa.", both,
                    setup.gapKnudsen()));
  }
}

}  // namespace

std::vector<std::pair<std::string_view, std::string_view>> unusedProperties(Settings settings) {
  std::set<Model> models;
  for (const Case& each :
       settings.swept ? sweptCases(settings, settings.sweep) : std::vector<Case>{settings}) {
    models.insert(posedProblem(each).request.model);
  }
  std::set<std::string_view> used;
  for (const Model model : models) {
    settings.model = model;
    for (const Property& row : propertiesOf(settings)) {
      used.insert(row.use.holds ? row.name : "");
    }
  }
  std::vector<std::pair<std::string_view, std::string_view>> unused;
  for (const Property& row : propertiesOf(settings)) {
    if (used.count(row.name) == 0) {
      unused.emplace_back(row.name, row.use.when);
    }
  }
  return unused;
}

std::vector<std::string> remarksOn(Settings settings) {
  Remarks remarks;
  Settings defaults = settings.geometry.pores ? Settings::forInput() : Settings();
  for (const auto& [name, when] : unusedProperties(settings)) {
    const Property given = propertyNamed(name, settings);
    if (const std::string usual = propertyNamed(name, defaults).text(); given.text() != usual) {
      remarks.push_back(fmt::format("{} is not used: it needs {}. Set that, or leave {} at {}.",
                                    given.line(), when, name, usual));
    }
  }
  if (settings.swept && settings.sweep.samples == 1 &&
      settings.sweep.knudsen[1] != settings.sweep.knudsen[0] &&
      settings.sweep.knudsen[1] != defaults.sweep.knudsen[1]) {
    remarks.push_back(fmt::format("The end of {} is not used: it needs Samples = 2 or more.",
                                  propertyNamed("KnudsenRange", settings).line()));
  }
  if (settings.conditions == Conditions::Pressures && settings.ports.empty()) {
    addPressures(settings, remarks);
  }
  addTemperature("Temperature", settings.temperature, settings.gas, remarks);
  if (settings.gas == GasKind::Custom) {
    addCustomGas(settings.customGas, remarks);
  }
  addLengths(settings.geometry, remarks);
  return remarks;
}

}  // namespace elbm
