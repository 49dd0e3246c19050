#include "result/LoadArrays.h"

#include <fmt/format.h>
#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkSmartPointer.h>
#include <vtkStringArray.h>

#include <algorithm>

#include "problem/Errors.h"
#include "result/Arrays.h"

namespace elbm::vtk {
namespace {

constexpr std::array kFacetArrays = {"Number", "Force", "HeatFlow", "Body"};
constexpr std::array kBodyArrays = {"Name", "Force", "Torque", "HeatFlow", "Centre"};

template <class Row, class VectorOf>
void addVectors(vtkFieldData* data, const char* name, const std::vector<Row>& rows,
                const VectorOf& vectorOf) {
  double* values = addArray(data, name, static_cast<vtkIdType>(rows.size()), 3);
  for (const Row& row : rows) {
    const Vector3 vector = std::invoke(vectorOf, row);
    values = std::copy(vector.begin(), vector.end(), values);
  }
}

[[noreturn]] void refuseLoads(const std::string& name) {
  throw InputError(
      fmt::format("Input's field data has no whole {}. Keep all the arrays of the result.", name));
}

}  // namespace

void addLoadArrays(const Solution& solution, vtkFieldData* data) {
  const Grid& grid = solution.grid;
  if (solution.loads.empty()) {
    return;
  }
  addColumn<vtkIdTypeArray>(data, "FacetNumber", solution.loads, [&](const WallLoad& load) {
    return 6 * grid.index(load.cell) + Index{2} * load.axis + (load.side + 1) / 2;
  });
  addVectors(data, "FacetForce", solution.loads, &WallLoad::force);
  addColumn(data, "FacetHeatFlow", solution.loads, &WallLoad::heatFlow);
  addColumn<vtkIntArray>(data, "FacetBody", solution.loads, &WallLoad::body);
  vtkNew<vtkStringArray> names;
  names->SetName("BodyName");
  for (const Body& body : solution.bodies) {
    names->InsertNextValue(body.name);
  }
  data->AddArray(names);
  addVectors(data, "BodyForce", solution.bodies, &Body::force);
  addVectors(data, "BodyTorque", solution.bodies, &Body::torque);
  addColumn(data, "BodyHeatFlow", solution.bodies, &Body::heatFlow);
  addVectors(data, "BodyCentre", solution.bodies, [&](const Body& body) {
    return Vector3{grid.origin[0] + body.centre[0], grid.origin[1] + body.centre[1],
                   grid.origin[2] + body.centre[2]};
  });
}

void removeLoadArrays(vtkFieldData* data) {
  for (const std::string name : kFacetArrays) {
    data->RemoveArray(("Facet" + name).c_str());
  }
  for (const std::string name : kBodyArrays) {
    data->RemoveArray(("Body" + name).c_str());
  }
}

std::vector<WallLoad> readLoadArrays(vtkFieldData* data, const Grid& grid) {
  vtkDataArray* numbers = data->GetArray("FacetNumber");
  vtkAbstractArray* names = data->GetAbstractArray("BodyName");
  if (numbers == nullptr || names == nullptr) {
    return {};
  }
  const auto arrayNamed = [&](const char* name, int components) {
    vtkDataArray* array = data->GetArray(name);
    if (array == nullptr || array->GetNumberOfComponents() != components ||
        array->GetNumberOfTuples() != numbers->GetNumberOfValues()) {
      refuseLoads(name);
    }
    return array;
  };
  vtkDataArray* forces = arrayNamed("FacetForce", 3);
  vtkDataArray* heatFlows = arrayNamed("FacetHeatFlow", 1);
  vtkDataArray* bodies = arrayNamed("FacetBody", 1);
  std::vector<WallLoad> loads(forces->GetNumberOfTuples());
  double last = -1;
  for (vtkIdType k = 0; k < forces->GetNumberOfTuples(); ++k) {
    const double number = numbers->GetComponent(k, 0);
    const double body = bodies->GetComponent(k, 0);
    if (!(number >= last + 1 && number < 6 * static_cast<double>(grid.size()) &&
          static_cast<Index>(number) % 6 / 2 < grid.dimension)) {
      refuseLoads("FacetNumber");
    }
    if (!(body >= 0 && body < static_cast<double>(names->GetNumberOfValues()))) {
      refuseLoads("FacetBody");
    }
    const auto face = static_cast<int>(static_cast<Index>(last = number) % 6);
    loads[k] = {grid.cell(static_cast<Index>(number) / 6),
                face / 2,
                face % 2 * 2 - 1,
                {},
                heatFlows->GetComponent(k, 0),
                static_cast<int>(body)};
    forces->GetTuple(k, loads[k].force.data());
  }
  return loads;
}

void addBodyColumns(vtkFieldData* data, vtkFieldData* columns) {
  for (const std::string name : kBodyArrays) {
    vtkAbstractArray* array = data->GetAbstractArray(("Body" + name).c_str());
    if (array == nullptr ||
        array->GetNumberOfTuples() != data->GetAbstractArray("BodyName")->GetNumberOfValues()) {
      refuseLoads("Body" + name);
    }
    const auto column = ::vtk::TakeSmartPointer(array->NewInstance());
    column->DeepCopy(array);
    column->SetName(name.c_str());
    columns->AddArray(column);
  }
}

}  // namespace elbm::vtk
