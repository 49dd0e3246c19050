#include "pipeline/Groups.h"

#include <fmt/format.h>
#include <vtkCharArray.h>
#include <vtkCommunicator.h>
#include <vtkDataObjectTree.h>
#include <vtkDataObjectTreeIterator.h>
#include <vtkDataObjectTypes.h>
#include <vtkFieldData.h>
#include <vtkInformation.h>
#include <vtkNew.h>
#include <vtkPartitionedDataSetCollection.h>
#include <vtkPolyData.h>

#include <algorithm>

#include "problem/Errors.h"
#include "system/Pieces.h"

namespace elbm::vtk {
namespace {

vtkSmartPointer<vtkDataObject> newData(const char* type) {
  return vtkSmartPointer<vtkDataObject>::Take(vtkDataObjectTypes::NewDataObject(type));
}

/// The name that the group gives a leaf, or the partitioned data set that holds it.
std::string givenName(vtkDataObjectTree* group, vtkDataObjectTreeIterator* leaf) {
  vtkInformation* about = leaf->HasCurrentMetaData() != 0 ? leaf->GetCurrentMetaData() : nullptr;
  if (auto* sets = vtkPartitionedDataSetCollection::SafeDownCast(group)) {
    for (unsigned int k = 0; k < sets->GetNumberOfPartitionedDataSets(); ++k) {
      if (sets->GetCompositeIndex(k) < leaf->GetCurrentFlatIndex() && sets->HasMetaData(k) != 0) {
        about = sets->GetMetaData(k);
      }
    }
  }
  const char* name = about != nullptr ? about->Get(vtkCompositeDataSet::NAME()) : nullptr;
  return name != nullptr ? name : "";
}

/// For each leaf, its label, or nothing if no rank has data there.
std::vector<std::string> labelsOf(vtkDataObjectTree* group, vtkDataObjectTreeIterator* leaf,
                                  Ranks& ranks) {
  std::vector<std::string> labels;
  for (leaf->InitTraversal(); leaf->IsDoneWithTraversal() == 0; leaf->GoToNextItem()) {
    const std::string name = givenName(group, leaf);
    labels.push_back(leaf->GetCurrentDataObject() == nullptr
                         ? ""
                         : fmt::format("Block {}{}", labels.size(),
                                       name.empty() ? "" : fmt::format(" ({})", name)));
  }
  const auto count = static_cast<double>(labels.size());
  if (ranks.greatest(count) != count) {
    throw InputError(
        "Input is a group with more partitions on some ranks than on others. Apply the filter to "
        "each result on its own.");
  }
  for (std::string& label : labels) {
    label = firstGiven(label, ranks);
  }
  return labels;
}

}  // namespace

vtkSmartPointer<vtkImageData> resultImage(vtkDataObject* data, Ranks& ranks) {
  vtkSmartPointer<vtkImageData> image = vtkImageData::SafeDownCast(data);
  if (data != nullptr && image == nullptr) {
    throw InputError(fmt::format(
        "Input is a {}, and no longer the image of a result. Apply ELBM's filters and writers "
        "before Transform, Slice, Clip and the like. Extract Subset crops a result.",
        data->GetClassName()));
  }
  const bool bare = image == nullptr || image->GetFieldData()->GetNumberOfArrays() == 0;
  if (ranks.greatest(bare ? 1 : 0) == 0) {
    return image;
  }
  vtkNew<vtkCharArray> bytes;
  if (!bare) {
    vtkNew<vtkPolyData> carrier;
    carrier->GetFieldData()->ShallowCopy(image->GetFieldData());
    vtkCommunicator::MarshalDataObject(carrier, bytes);
  }
  std::string given =
      firstGiven(bare ? "" : std::string(bytes->GetPointer(0), bytes->GetNumberOfValues()), ranks);
  auto part = vtkSmartPointer<vtkImageData>::New();
  if (image != nullptr) {
    part->ShallowCopy(image);
  }
  if (bare && !given.empty()) {
    bytes->SetArray(given.data(), static_cast<vtkIdType>(given.size()), /*save=*/1);
    part->GetFieldData()->ShallowCopy(vtkCommunicator::UnMarshalDataObject(bytes)->GetFieldData());
  }
  return part;
}

void makeOutput(vtkDataObject* input, const char* type, vtkInformation* port) {
  if (vtkDataObjectTree::SafeDownCast(input) != nullptr) {
    type = input->GetClassName();
  }
  vtkDataObject* old = vtkDataObject::GetData(port);
  if (old == nullptr || std::string_view(old->GetClassName()) != type) {
    port->Set(vtkDataObject::DATA_OBJECT(), newData(type));
  }
}

void forEachBlock(vtkDataObject* group, const char* type, vtkDataObject* output, Ranks& ranks,
                  const BlockWork& work) {
  auto* tree = vtkDataObjectTree::SafeDownCast(group);
  const auto leaf = vtkSmartPointer<vtkDataObjectTreeIterator>::Take(tree->NewTreeIterator());
  leaf->SkipEmptyNodesOff();
  const std::vector<std::string> labels = labelsOf(tree, leaf, ranks);
  const auto count = std::count_if(labels.begin(), labels.end(),
                                   [](const std::string& label) { return !label.empty(); });
  if (count == 0) {
    throw InputError("Input is empty: it is a group with no block. Give an ELBM result.");
  }
  if (type == nullptr && count > 1) {
    throw InputError(fmt::format(
        "Input is a group of {} blocks, and a DSMC case holds one result. Save each on its own, "
        "or pick one with Extract Block.",
        count));
  }
  auto* outputs = vtkDataObjectTree::SafeDownCast(output);
  if (outputs != nullptr) {
    outputs->CopyStructure(tree);
  }
  leaf->InitTraversal();
  for (const std::string& label : labels) {
    if (!label.empty()) {
      const vtkSmartPointer<vtkDataObject> block = outputs != nullptr ? newData(type) : nullptr;
      try {
        work(label, leaf->GetCurrentDataObject(), block);
      } catch (const InputError& error) {
        // Another rank's error may come with its label already.
        const bool labelled = std::string_view(error.what()).rfind(label, 0) == 0;
        throw InputError((labelled ? "" : label + ": ") + error.what());
      }
      if (outputs != nullptr) {
        outputs->SetDataSet(leaf, block);
      }
    }
    leaf->GoToNextItem();
  }
}

}  // namespace elbm::vtk
