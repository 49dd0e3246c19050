/**
 * @class vtkSMELBMSourceProxy
 * @brief The client's side of the plugin's sources and filters.
 *
 * ParaView reads information-only properties before an algorithm runs. This proxy reads them again
 * afterwards, so that Status and Warnings speak of the run that has just ended.
 */
#ifndef vtkSMELBMSourceProxy_h
#define vtkSMELBMSourceProxy_h

#include <vtkSMSourceProxy.h>

#include "vtkELBMFiltersModule.h"

class VTKELBMFILTERS_EXPORT vtkSMELBMSourceProxy : public vtkSMSourceProxy {
public:
  static vtkSMELBMSourceProxy* New();
  vtkTypeMacro(vtkSMELBMSourceProxy, vtkSMSourceProxy);

protected:
  vtkSMELBMSourceProxy();
  void PostUpdateData(bool usingCache) override;
};

#endif
