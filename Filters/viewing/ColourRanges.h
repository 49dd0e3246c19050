#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

class vtkPVDataInformation;
class vtkSMProxy;

namespace elbm::vtk {

/// Fits colour maps to a new solve. ParaView only ever widens them, and in a script not even that.
///
/// A script that sets a range does not lock it. So a range counts as the user's, and stays, unless
/// both its ends are ends of ranges that the array has had.
class ColourRanges {
public:
  /// Remembers the ends of the ranges of all the data's arrays, and returns them.
  std::vector<double> note(vtkPVDataInformation* data);
  /// Fits the display's map to all that is shown with it, unless its range is the user's.
  void fit(vtkSMProxy* display);

private:
  std::map<std::string, std::set<double>> ends_;  // for each array's name
};

}  // namespace elbm::vtk
