// The enumerated properties. Their numbers are stored in state files and their names in results,
// so a new value goes at the end of its list.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string_view>

namespace elbm {

enum class GasKind {
  Argon,
  Helium,
  Nitrogen,
  Air,
  Hydrogen,
  CarbonDioxide,
  Oxygen,
  Neon,
  Krypton,
  Xenon,
  Custom
};
enum class Conditions { Knudsen, Pressures };
enum class Drive {
  Pressure,
  Force,
  Wall,
  ThermalCreep,
  HeatTransfer,
  PressureAndCreep,
  Oscillation
};
enum class WallMotion { Slide, Squeeze };
enum class Ends { Developed, Reservoir, Periodic, Vessels };
enum class FlowAxis { X, Y, Z };
enum class Model { Automatic, ELBGK, Diffusion, Thermal, Kinetic };
enum class Collision { BGK, QuasiChemical, Gradient, Shakhov, Automatic, Rykov };
enum class WallScheme { Halfway, OnNode };
enum class UnitMap { Isothermal, Adiabatic };
enum class Precision { Double, Single };
enum class Response { Automatic, Linear, Full };
enum class Run { Steady, Steps, Animation };
enum class Shape { Channel, Duct, Tube, Cavity, Input };
enum class Sides { Wall, Periodic, Symmetry };

/// Whether the collision is one of the two that the paper builds on H alone, with no equilibrium.
constexpr bool isBuiltOnH(Collision collision) {
  return collision == Collision::QuasiChemical || collision == Collision::Gradient;
}

/// The property that offers a choice and the names of its values, in order.
template <std::size_t Count>
struct ChoiceNames {
  std::string_view property;
  std::array<std::string_view, Count> values;
};

template <class... Names>
constexpr ChoiceNames<sizeof...(Names)> choiceNames(std::string_view property, Names... names) {
  return {property, {names...}};
}

constexpr auto namesOf(GasKind) {
  return choiceNames("Gas", "Argon", "Helium", "Nitrogen", "Air", "Hydrogen", "CarbonDioxide",
                     "Oxygen", "Neon", "Krypton", "Xenon", "Custom");
}
constexpr auto namesOf(Conditions) { return choiceNames("Conditions", "Knudsen", "Pressures"); }
constexpr auto namesOf(Drive) {
  return choiceNames("Drive", "Pressure", "Force", "Wall", "ThermalCreep", "HeatTransfer",
                     "PressureAndCreep", "Oscillation");
}
constexpr auto namesOf(WallMotion) { return choiceNames("WallMotion", "Slide", "Squeeze"); }
constexpr auto namesOf(Ends) {
  return choiceNames("Ends", "Developed", "Reservoir", "Periodic", "Vessels");
}
constexpr auto namesOf(FlowAxis) { return choiceNames("FlowAxis", "X", "Y", "Z"); }
constexpr auto namesOf(Model) {
  return choiceNames("Model", "Automatic", "ELBGK", "Diffusion", "Thermal", "Kinetic");
}
constexpr auto namesOf(Collision) {
  return choiceNames("Collision", "BGK", "QuasiChemical", "Gradient", "Shakhov", "Automatic",
                     "Rykov");
}
constexpr auto namesOf(WallScheme) { return choiceNames("WallScheme", "Halfway", "OnNode"); }
constexpr auto namesOf(UnitMap) { return choiceNames("UnitMap", "Isothermal", "Adiabatic"); }
constexpr auto namesOf(Precision) { return choiceNames("Precision", "Double", "Single"); }
constexpr auto namesOf(Response) { return choiceNames("Response", "Automatic", "Linear", "Full"); }
constexpr auto namesOf(Run) { return choiceNames("Run", "Steady", "Steps", "Animation"); }
constexpr auto namesOf(Shape) {
  return choiceNames("Geometry", "Channel", "Duct", "Tube", "Cavity", "Input");
}
constexpr auto namesOf(Sides) { return choiceNames("Sides", "Wall", "Periodic", "Symmetry"); }

template <class Choice>
constexpr std::string_view nameOf(Choice choice) {
  return namesOf(choice).values.at(static_cast<std::size_t>(choice));
}

template <class Choice>
std::optional<Choice> choiceNamed(std::string_view name) {
  constexpr auto names = namesOf(Choice{});
  for (std::size_t i = 0; i < names.values.size(); ++i) {
    if (names.values[i] == name) {
      return static_cast<Choice>(i);
    }
  }
  return std::nullopt;
}

}  // namespace elbm
