// The property Ports: a line of text for each port, such as
//
//   supply: At = 0 4 4, Pressure = 2e5
//   tap: At = +y, MassFlowRate = -1e-13, Temperature = 300, Ends = Vessels
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "problem/Choices.h"
#include "problem/Grid.h"

namespace elbm {

struct Port {
  /// What is given at the port.
  enum class Control { Pressure, MassFlowRate, PumpingSpeed };

  std::string name;
  /// At is one of these three.
  std::optional<Vector3> point{};  // in the input's units
  int face = -1;                   // of the box, from 0 for -x to 5 for +z
  int number = 0;                  // of an opening, from 1
  int coordinates = 0;             // how many the point was given with

  Control control = Control::Pressure;
  double value = 0;
  std::optional<double> temperature{};
  std::optional<Ends> ends{};

  /// As the user would write them.
  std::string at() const;
  std::string condition() const;
};

/// Throws InputError for what cannot be read, or makes no sense whatever the geometry.
std::vector<Port> portsOf(const std::string& text);
std::string textOf(const std::vector<Port>& ports);

/// "-x" to "+z".
std::string faceName(int face);

}  // namespace elbm
