#include "pipeline/Consumers.h"

#include <vtkAlgorithm.h>
#include <vtkExecutive.h>
#include <vtkWeakPointer.h>

#include <algorithm>
#include <list>
#include <set>

namespace elbm::vtk {
namespace {

std::list<vtkWeakPointer<vtkAlgorithm>>& pipelineEnds() {
  static std::list<vtkWeakPointer<vtkAlgorithm>> ends;
  ends.remove(nullptr);
  return ends;
}

/// Calls visit(input port's number, connection's number) for each input of the algorithm.
template <class Visit>
void forEachInput(vtkAlgorithm* algorithm, const Visit& visit) {
  for (int port = 0; port < algorithm->GetNumberOfInputPorts(); ++port) {
    for (int k = 0; k < algorithm->GetNumberOfInputConnections(port); ++k) {
      visit(port, k);
    }
  }
}

}  // namespace

std::vector<vtkAlgorithm*> upstreamOf(vtkAlgorithm* last) {
  std::vector<vtkAlgorithm*> found = {last};
  for (std::size_t done = 0; done < found.size(); ++done) {
    vtkAlgorithm* next = found[done];
    forEachInput(next, [&](int port, int k) {
      vtkAlgorithm* producer = next->GetInputAlgorithm(port, k);
      if (producer != nullptr && std::find(found.begin(), found.end(), producer) == found.end()) {
        found.push_back(producer);
      }
    });
  }
  return found;
}

void addPipelineEnd(vtkAlgorithm* last) {
  auto& ends = pipelineEnds();
  if (std::find(ends.begin(), ends.end(), last) == ends.end()) {
    ends.emplace_back(last);
  }
}

std::multimap<vtkInformation*, vtkExecutive*> livingConsumers() {
  std::multimap<vtkInformation*, vtkExecutive*> consumers;
  std::set<vtkAlgorithm*> met;
  for (vtkAlgorithm* last : pipelineEnds()) {
    for (vtkAlgorithm* algorithm : upstreamOf(last)) {
      if (met.insert(algorithm).second) {
        forEachInput(algorithm, [&](int port, int k) {
          consumers.emplace(algorithm->GetInputInformation(port, k), algorithm->GetExecutive());
        });
      }
    }
  }
  return consumers;
}

}  // namespace elbm::vtk
