// Images whose grid changes in time.
//
// VTK announces an image's extent, origin and spacing once, for all time steps. Filters ask for
// that extent, and readers and writers cut the data to it. So whatever produces another grid at
// some step must tell everything downstream, before any of that runs.
#pragma once

#include <vector>

class vtkAlgorithm;
class vtkInformation;

namespace elbm::vtk {

/// Whether a port offers more than one time.
bool variesInTime(vtkInformation* port);

/// The extent, origin, spacing and direction that a port announces, for comparison.
std::vector<double> announcedGrid(vtkInformation* port);

/// Has one port announce the grid of another.
void copyGrid(vtkInformation* from, vtkInformation* to);

/// Brings the filters downstream in line with the grid that an output port now announces.
void passGridOn(vtkInformation* port);

/// Lets the filters downstream of an image that varies in time ask for more than its present grid.
/// VTK would drop such a request, and its time with it: an Extract Subset that is too large for one
/// step would keep that step for ever.
void acceptAnyExtent(vtkInformation* port);

/// From now on, the readers of image series upstream give each file its own grid. Left alone, they
/// read every file with the grid of one: a .vti is cut or padded, and a PNG may crash them.
void followFileSeries(vtkAlgorithm* algorithm);

}  // namespace elbm::vtk
