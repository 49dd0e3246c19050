#pragma once

#include <vtkObject.h>
#include <vtkWeakPointer.h>

class vtkPVXMLElement;
class vtkSMProxy;

namespace elbm::vtk {

/// Sets up a new line chart of a table, from a hint of the table's proxy:
///
///     <ChartDefaults x="Knudsen" series="Q" circles="Q" plates="QReference" log="x" x_title="Kn"/>
///
/// ParaView would plot every column against the row's number, and has no such hint of its own. The
/// axes are set when the chart joins its view, if it is alone there.
///
/// `plates` is the curve of endless plates. It is thin and dashed, so that the solved one shows
/// through, and starts hidden for any other shape or drive, whose curve it would dwarf.
class ChartDefaults {
public:
  ChartDefaults(vtkPVXMLElement* hint, vtkSMProxy* table, vtkSMProxy* chart);
  ChartDefaults(const ChartDefaults&) = delete;
  ChartDefaults& operator=(const ChartDefaults&) = delete;
  ~ChartDefaults();

private:
  void onChange(vtkObject* manager, unsigned long event, void* change);
  void stopListening();

  vtkPVXMLElement* hint_;
  vtkWeakPointer<vtkSMProxy> table_;
  vtkWeakPointer<vtkSMProxy> chart_;
  vtkWeakPointer<vtkObject> manager_;
  unsigned long observer_;
};

}  // namespace elbm::vtk
