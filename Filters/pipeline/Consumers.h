// What lies downstream of an output port.
//
// VTK's own list, vtkExecutive::CONSUMERS, keeps the addresses of filters that have been deleted.
// Only the way upstream is safe, so the consumers are found from the pipelines' ends.
#pragma once

#include <map>
#include <vector>

class vtkAlgorithm;
class vtkExecutive;
class vtkInformation;

namespace elbm::vtk {

/// The algorithm and all that feed it, each once.
std::vector<vtkAlgorithm*> upstreamOf(vtkAlgorithm* last);

/// For as long as the algorithm lives, it and all that feed it count among the consumers.
void addPipelineEnd(vtkAlgorithm* last);

/// For each output port, the executives that read it.
std::multimap<vtkInformation*, vtkExecutive*> livingConsumers();

}  // namespace elbm::vtk
