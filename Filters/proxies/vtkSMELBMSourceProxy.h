/**
 * @class vtkSMELBMSourceProxy
 * @brief The client's side of the plugin's sources and filters.
 *
 * ParaView reads information-only properties before an algorithm runs. This proxy reads them again
 * afterwards, so that Status and Warnings speak of the run that has just ended.
 *
 * When a script updates it, the runs upstream that are under way or were cancelled are finished.
 * A new chart of its output is set up as its hints say, unless a state file brings it.
 */
#ifndef vtkSMELBMSourceProxy_h
#define vtkSMELBMSourceProxy_h

#include <vtkSMSourceProxy.h>

#include <memory>

#include "vtkELBMFiltersModule.h"

namespace elbm {  // NOLINT(modernize-concat-nested-namespaces): VTK's wrappers read C++11
namespace vtk {
class ChartDefaults;
}
}  // namespace elbm

class VTKELBMFILTERS_EXPORT vtkSMELBMSourceProxy : public vtkSMSourceProxy {
public:
  static vtkSMELBMSourceProxy* New();
  vtkTypeMacro(vtkSMELBMSourceProxy, vtkSMSourceProxy);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  void CreateOutputPorts() override;
  void UpdatePipeline() override;
  void UpdatePipeline(double time) override;

protected:
  vtkSMELBMSourceProxy();
  ~vtkSMELBMSourceProxy() override;
  void PostUpdateData(bool usingCache) override;
  void AddConsumer(vtkSMProperty* property, vtkSMProxy* consumer) override;

private:
  std::unique_ptr<elbm::vtk::ChartDefaults> NewChart;
};

#endif
