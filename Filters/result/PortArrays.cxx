#include "result/PortArrays.h"

#include <fmt/format.h>
#include <vtkStringArray.h>

#include <array>
#include <cmath>
#include <cstring>
#include <utility>

#include "problem/Errors.h"
#include "result/Arrays.h"
#include "system/Pieces.h"

namespace elbm::vtk {
namespace {

constexpr std::array<std::pair<const char*, double PortFlow::*>, 4> kPortNumbers = {
    {{"MassFlowRate", &PortFlow::massFlowRate},
     {"Pressure", &PortFlow::pressure},
     {"Area", &PortFlow::area},
     {"Temperature", &PortFlow::temperature}}};

}  // namespace

void addPortArrays(const std::vector<PortFlow>& ports, const Grid& grid, const std::string& prefix,
                   vtkFieldData* data) {
  const auto count = static_cast<vtkIdType>(ports.size());
  vtkNew<vtkStringArray> names;
  vtkNew<vtkStringArray> ends;
  names->SetName((prefix + "Name").c_str());
  ends->SetName((prefix + "Ends").c_str());
  data->AddArray(names);
  for (const auto& [name, member] : kPortNumbers) {
    addColumn(data, (prefix + name).c_str(), ports, member);
  }
  data->AddArray(ends);
  double* centres = addArray(data, (prefix + "Centre").c_str(), count, 3);
  double* normals = addArray(data, (prefix + "Normal").c_str(), count, 3);
  for (const PortFlow& port : ports) {
    names->InsertNextValue(port.name);
    ends->InsertNextValue(std::string(nameOf(port.ends)));
    for (int axis = 0; axis < 3; ++axis) {
      *centres++ = axis < grid.dimension ? grid.origin[axis] + port.centre[axis] : 0;
      *normals++ = port.normal[axis];
    }
  }
}

std::vector<PortFlow> readPortArrays(vtkFieldData* data, const Grid& grid) {
  auto* names = vtkStringArray::SafeDownCast(data->GetAbstractArray("PortName"));
  auto* ends = vtkStringArray::SafeDownCast(data->GetAbstractArray("PortEnds"));
  std::vector<PortFlow> ports(names != nullptr ? names->GetNumberOfValues() : 0);
  const auto count = static_cast<vtkIdType>(ports.size());
  const auto value = [&](const std::string& name, vtkIdType port, int component) {
    vtkDataArray* array = data->GetArray(("Port" + name).c_str());
    if (array == nullptr || array->GetNumberOfTuples() != count ||
        array->GetNumberOfComponents() <= component ||
        !std::isfinite(array->GetComponent(port, component))) {
      throw InputError(fmt::format(
          "Input's field data has no whole Port{}. Keep all the arrays of the result.", name));
    }
    return array->GetComponent(port, component);
  };
  for (vtkIdType k = 0; k < count; ++k) {
    PortFlow& port = ports[k];
    port.name = names->GetValue(k);
    for (const auto& [name, member] : kPortNumbers) {
      port.*member = value(name, k, 0);
    }
    if (ends != nullptr && ends->GetNumberOfValues() == count) {
      port.ends = choiceNamed<Ends>(ends->GetValue(k)).value_or(port.ends);
    }
    for (int axis = 0; axis < grid.dimension; ++axis) {
      port.centre[axis] = value("Centre", k, axis) - grid.origin[axis];
      port.normal[axis] = value("Normal", k, axis);
    }
  }
  return ports;
}

std::vector<PortFlow> sharedPorts(const std::vector<PortFlow>& own, Ranks& ranks) {
  struct Figures {
    std::array<double, kPortNumbers.size()> numbers;
    Ends ends;
    Vector3 centre, normal;
    std::size_t letters;  // of the name, which follows
  };
  std::string bytes;
  for (const PortFlow& port : own) {
    Figures figures = {{}, port.ends, port.centre, port.normal, port.name.size()};
    for (std::size_t k = 0; k < kPortNumbers.size(); ++k) {
      figures.numbers[k] = port.*kPortNumbers[k].second;
    }
    bytes.append(reinterpret_cast<const char*>(&figures), sizeof(figures)).append(port.name);
  }
  bytes = firstGiven(bytes, ranks);
  std::vector<PortFlow> ports;
  for (std::size_t at = 0; at < bytes.size();) {
    Figures figures{};
    std::memcpy(&figures, &bytes[at], sizeof(figures));
    PortFlow& port = ports.emplace_back();
    port.name = bytes.substr(at + sizeof(figures), figures.letters);
    for (std::size_t k = 0; k < kPortNumbers.size(); ++k) {
      port.*kPortNumbers[k].second = figures.numbers[k];
    }
    port.ends = figures.ends;
    port.centre = figures.centre;
    port.normal = figures.normal;
    at += sizeof(figures) + figures.letters;
  }
  return ports;
}

void removePortArrays(vtkFieldData* data) {
  for (const std::string name : {"Name", "Ends", "Centre", "Normal"}) {
    data->RemoveArray(("Port" + name).c_str());
  }
  for (const auto& entry : kPortNumbers) {
    data->RemoveArray((std::string("Port") + entry.first).c_str());
  }
}

}  // namespace elbm::vtk
