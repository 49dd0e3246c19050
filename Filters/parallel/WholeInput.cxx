#include "parallel/WholeInput.h"

#include <vtkCellData.h>
#include <vtkCharArray.h>
#include <vtkCommunicator.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkMultiProcessStream.h>
#include <vtkPartitionedDataSet.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

#include "import/Import.h"
#include "parallel/Extents.h"
#include "parallel/Tiling.h"
#include "problem/Errors.h"
#include "result/Arrays.h"
#include "system/Pieces.h"

namespace elbm::vtk {
namespace {

constexpr std::array<int, 2> kAttributes = {vtkDataObject::POINT, vtkDataObject::CELL};

std::string nameOf(vtkDataArray* array) {
  return array->GetName() != nullptr ? array->GetName() : "unnamed";
}

/// The arrays that could be a mask or a wall's.
std::vector<vtkDataArray*> arraysOf(vtkImageData* image, int kind) {
  std::vector<vtkDataArray*> arrays;
  vtkDataSetAttributes* data = image->GetAttributes(kind);
  for (int i = 0; i < data->GetNumberOfArrays(); ++i) {
    vtkDataArray* array = data->GetArray(i);
    if (array != nullptr && array->GetNumberOfTuples() == image->GetNumberOfElements(kind) &&
        nameOf(array) != vtkDataSetAttributes::GhostArrayName()) {
      arrays.push_back(array);
    }
  }
  return arrays;
}

std::array<std::pair<double*, int>, 3> placementOf(vtkImageData* image) {
  return {{{image->GetOrigin(), 3},
           {image->GetSpacing(), 3},
           {image->GetDirectionMatrix()->GetData(), 9}}};
}

/// All about an image but its extent and its values.
std::string outlineOf(vtkImageData* image) {
  vtkMultiProcessStream stream;
  for (const auto& [values, count] : placementOf(image)) {
    std::for_each_n(values, count, [&](double value) { stream << value; });
  }
  for (const int kind : kAttributes) {
    for (vtkDataArray* array : arraysOf(image, kind)) {
      stream << kind << nameOf(array)
             << (array->GetDataType() == VTK_BIT ? VTK_UNSIGNED_CHAR : array->GetDataType())
             << array->GetNumberOfComponents()
             << (array == image->GetAttributes(kind)->GetScalars());
    }
  }
  const std::vector<unsigned char> bytes = stream.GetRawData();
  return {bytes.begin(), bytes.end()};
}

/// An image of that outline, with the values of the part if there is one.
vtkSmartPointer<vtkImageData> filledIn(const std::string& outline, vtkImageData* part) {
  vtkMultiProcessStream stream;
  stream.SetRawData(std::vector<unsigned char>(outline.begin(), outline.end()));
  std::array<double, 15> placement{};
  for (double& value : placement) {
    stream >> value;
  }
  auto image = vtkSmartPointer<vtkImageData>::New();
  image->SetOrigin(placement.data());
  image->SetSpacing(&placement[3]);
  image->SetDirectionMatrix(&placement[6]);
  while (!stream.Empty()) {
    int kind = 0;
    std::string name;
    int type = 0;
    int components = 0;
    bool active = false;
    stream >> kind >> name >> type >> components >> active;
    const auto array = vtkSmartPointer<vtkDataArray>::Take(vtkDataArray::CreateDataArray(type));
    array->SetNumberOfComponents(components);
    for (vtkDataArray* own :
         part != nullptr ? arraysOf(part, kind) : std::vector<vtkDataArray*>()) {
      if (nameOf(own) == name) {
        array->ShallowCopy(own);
      }
    }
    array->SetName(name.c_str());
    image->GetAttributes(kind)->AddArray(array);
    if (active) {
      image->GetAttributes(kind)->SetActiveScalars(name.c_str());
    }
  }
  return image;
}

vtkSmartPointer<vtkDataObject> wholeImage(vtkImageData* part, Ranks& ranks) {
  const Tiling tiling = tilingOf(part, ranks);
  if (ranks.greatest(tiling.held == tiling.whole ? 0 : 1) == 0) {
    return part;
  }
  const std::string mine = part != nullptr ? outlineOf(part) : "";
  const std::string outline = firstGiven(mine, ranks);
  if (ranks.greatest(mine.empty() || mine == outline ? 0 : 1) > 0) {
    throw InputError(
        "Input's parts on the ranks differ in their origin, spacing or arrays, so they are not one "
        "image. Apply Resample To Image first.");
  }
  const Piece points = part != nullptr ? pointsIn(part->GetExtent()) : Piece{};
  const Piece& allPoints = tiling.allPoints;
  const vtkSmartPointer<vtkImageData> image = filledIn(outline, part);
  fetchArrays(image->GetPointData(), points, allPoints, ranks);
  fetchArrays(image->GetCellData(), tiling.held, tiling.whole, ranks);
  const Cell first = allPoints.first;
  const Cell last = allPoints.cell(allPoints.size() - 1);
  const auto at = [](Index place) { return static_cast<int>(place); };
  image->SetExtent(at(first[0]), at(last[0]), at(first[1]), at(last[1]), at(first[2]), at(last[2]));
  return image;
}

std::string bytesOf(const std::vector<vtkDataSet*>& parts) {
  vtkNew<vtkPartitionedDataSet> all;
  for (vtkDataSet* part : parts) {
    const auto copy = vtkSmartPointer<vtkDataSet>::Take(part->NewInstance());
    copy->DeepCopy(part);
    if (auto* surface = vtkPolyData::SafeDownCast(copy)) {
      surface->RemoveGhostCells();
    } else if (auto* volume = vtkUnstructuredGrid::SafeDownCast(copy)) {
      volume->RemoveGhostCells();
    }
    all->SetPartition(all->GetNumberOfPartitions(), copy);
  }
  vtkNew<vtkCharArray> bytes;
  vtkCommunicator::MarshalDataObject(all, bytes);
  return {bytes->GetPointer(0), static_cast<std::size_t>(bytes->GetNumberOfValues())};
}

/// Null if every rank has the same parts.
vtkSmartPointer<vtkDataObject> allParts(const std::vector<vtkDataSet*>& parts, Ranks& ranks) {
  const std::string mine = bytesOf(parts);
  const std::vector<std::string> hashes =
      ranks.gather(std::to_string(std::hash<std::string>()(mine)));
  if (std::count(hashes.begin(), hashes.end(), hashes[0]) == ranks.count()) {
    return nullptr;
  }
  const auto earlier = hashes.begin() + ranks.rank();
  const bool fresh = !parts.empty() && std::find(hashes.begin(), earlier, *earlier) == earlier;
  auto all = vtkSmartPointer<vtkPartitionedDataSet>::New();
  for (std::string& other : ranks.gather(fresh ? mine : "")) {
    vtkNew<vtkCharArray> bytes;
    bytes->SetArray(other.data(), static_cast<vtkIdType>(other.size()), /*save=*/1);
    const vtkSmartPointer<vtkDataObject> theirs = vtkCommunicator::UnMarshalDataObject(bytes);
    for (vtkDataSet* part : vtkCompositeDataSet::GetDataSets(theirs)) {
      all->SetPartition(all->GetNumberOfPartitions(), part);
    }
  }
  return all;
}

}  // namespace

vtkSmartPointer<vtkDataObject> wholeInput(vtkDataObject* input, Ranks& ranks) {
  const std::vector<vtkDataSet*> parts = partsOf(input);
  if (ranks.count() == 1 || ranks.greatest(static_cast<double>(parts.size())) == 0) {
    return input;
  }
  auto* image = parts.size() == 1 ? vtkImageData::SafeDownCast(parts[0]) : nullptr;
  if (ranks.greatest(image != nullptr || parts.empty() ? 0 : 1) == 0) {
    return wholeImage(image, ranks);
  }
  const vtkSmartPointer<vtkDataObject> all = allParts(parts, ranks);
  return all != nullptr ? all.Get() : input;
}

}  // namespace elbm::vtk
