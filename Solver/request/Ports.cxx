#include "request/Ports.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "request/Require.h"

namespace elbm {
namespace {

constexpr std::array<std::string_view, 3> kControls = {"Pressure", "MassFlowRate", "PumpingSpeed"};
/// Each port that is not held at a pressure costs solves, and each face is tested against all.
constexpr std::size_t kMostPorts = 64;

std::string trimmed(const std::string& text, const char* blanks = " \t\r") {
  const std::size_t first = text.find_first_not_of(blanks);
  return first == std::string::npos ? ""
                                    : text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

/// Empty unless the text is numbers alone. They are read alike in every locale.
std::vector<double> numbersIn(std::string text) {
  std::replace_if(
      text.begin(), text.end(),
      [](char c) { return c == ',' || c == '(' || c == ')' || c == '[' || c == ']'; }, ' ');
  std::istringstream words(text);
  std::vector<double> numbers;
  for (std::string word; words >> word;) {
    std::istringstream stream(word);
    stream.imbue(std::locale::classic());
    if (!(stream >> numbers.emplace_back()) || !stream.eof()) {
      return {};
    }
  }
  return numbers;
}

[[noreturn]] void refusePort(const Port& port, const std::string& fault) {
  throw InputError(fmt::format("Ports has \"{}\" with {}", port.name, fault));
}

void readPlace(const std::string& value, Port& port) {
  std::string lowered = value;
  std::transform(value.begin(), value.end(), lowered.begin(), [](char c) {
    return c >= 'X' && c <= 'Z' ? static_cast<char>(c - 'X' + 'x') : c;
  });
  for (int face = 0; face < 6; ++face) {
    port.face = lowered == faceName(face) ? face : port.face;
  }
  const std::vector<double> numbers = numbersIn(value);
  if (numbers.size() == 2 || numbers.size() == 3) {
    port.coordinates = static_cast<int>(numbers.size());
    std::copy(numbers.begin(), numbers.end(), port.point.emplace().begin());
  } else if (numbers.size() == 1 && numbers[0] >= 1 && numbers[0] < 1e9 &&
             numbers[0] == std::floor(numbers[0])) {
    port.number = static_cast<int>(numbers[0]);
  } else if (port.face < 0) {
    refusePort(port, fmt::format("At = {}. Give a point, a face of the box from -x to +z, or the "
                                 "number that ELBM Geometry shows.",
                                 value));
  }
}

void readEntry(const std::string& key, const std::string& value, Port& port) {
  const auto number = [&](double least, double greatest, std::string_view unit) {
    const std::vector<double> numbers = numbersIn(value);
    if (numbers.size() != 1 || !(numbers[0] >= least && numbers[0] <= greatest)) {
      refusePort(port, fmt::format("{} = {}. Give one number from {:g} to {:g} {}.", key, value,
                                   least, greatest, unit));
    }
    return numbers[0];
  };
  if (key == "At") {
    readPlace(value, port);
  } else if (key == "Pressure") {
    port.value = number(0, 1e10, "Pa (absolute)");
  } else if (key == "MassFlowRate") {
    port.control = Port::Control::MassFlowRate;
    port.value = number(-1e10, 1e10, "kg/s, into the device");
  } else if (key == "PumpingSpeed") {
    port.control = Port::Control::PumpingSpeed;
    port.value = number(0, 1e10, "m^3/s");
  } else if (key == "Temperature") {
    port.temperature = number(1, 1e4, "K");
  } else if (key == "Ends") {
    port.ends = choiceNamed<Ends>(value);
    if (!port.ends || port.ends == Ends::Periodic) {
      refusePort(port, fmt::format("Ends = {}. Choose from Developed, Vessels, Reservoir.", value));
    }
  } else {
    refusePort(port, fmt::format("{} = {}. A port takes only At, {}, Temperature and Ends.", key,
                                 value, fmt::join(kControls, ", ")));
  }
}

Port portOf(const std::string& line, std::size_t number) {
  const std::size_t colon = line.rfind(':');
  const bool named = colon != std::string::npos;
  Port port{named ? trimmed(line.substr(0, colon)) : ""};
  port.name = port.name.empty() ? fmt::format("port {}", number) : port.name;
  // Between two signs of equality stand a value and then the next key.
  std::istringstream parts(named ? line.substr(colon + 1) : line);
  std::string key;
  std::getline(parts, key, '=');
  std::set<std::string> keys;
  for (std::string part; std::getline(parts, part, '=');) {
    part = trimmed(part);
    const std::size_t split = parts.eof() ? part.size() : part.find_last_of(" \t,;") + 1;
    if (key = trimmed(key); !keys.insert(key).second) {
      refusePort(port, fmt::format("{} twice. Give each port a line of its own.", key));
    }
    readEntry(key, trimmed(part.substr(0, split), " \t,;"), port);
    key = part.substr(split);
  }
  const auto given = std::count_if(kControls.begin(), kControls.end(), [&](std::string_view name) {
    return keys.count(std::string(name)) > 0;
  });
  if (!trimmed(key).empty() || keys.count("At") == 0 || given != 1) {
    refusePort(port, fmt::format("\"{}\". Give At and just one of {}, as in \"vent: At = +y, "
                                 "Pressure = 1e5\".",
                                 line, fmt::join(kControls, ", ")));
  }
  return port;
}

}  // namespace

std::string faceName(int face) { return {"-+"[face % 2], "xyz"[face / 2]}; }

std::string Port::at() const {
  return point
             ? fmt::format("At = {}", fmt::join(point->begin(), point->begin() + coordinates, " "))
         : face >= 0 ? "At = " + faceName(face)
                     : fmt::format("At = {}", number);
}

std::string Port::condition() const {
  return fmt::format("{} = {}", kControls.at(static_cast<std::size_t>(control)), value);
}

std::vector<Port> portsOf(const std::string& text) {
  std::vector<Port> ports;
  std::set<std::string> names;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line = trimmed(line); line.empty()) {
      continue;
    }
    if (ports.size() == kMostPorts) {
      throw InputError(fmt::format(
          "Ports has more than {} ports. Name a whole face of the box as one.", kMostPorts));
    }
    ports.push_back(portOf(line, ports.size() + 1));
    if (!names.insert(ports.back().name).second) {
      throw InputError(fmt::format("Ports has two named \"{}\". Give each a name of its own.",
                                   ports.back().name));
    }
  }
  const auto held = [](const Port& port) { return port.control == Port::Control::Pressure; };
  if (!text.empty() && std::none_of(ports.begin(), ports.end(), held)) {
    throw InputError(
        "Ports has no port with a Pressure, so nothing sets the level of the pressure. Give one of "
        "them a Pressure, or leave Ports empty.");
  }
  return ports;
}

std::string textOf(const std::vector<Port>& ports) {
  std::string text;
  for (const Port& port : ports) {
    text += fmt::format("{}: {}, {}", port.name, port.at(), port.condition());
    text += port.temperature ? fmt::format(", Temperature = {}", *port.temperature) : "";
    text += port.ends ? fmt::format(", Ends = {}\n", nameOf(*port.ends)) : "\n";
  }
  return text;
}

}  // namespace elbm
