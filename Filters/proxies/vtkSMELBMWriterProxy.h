/**
 * @class vtkSMELBMWriterProxy
 * @brief The client's side of the plugin's writers: reads Status and Warnings after each write.
 */
#ifndef vtkSMELBMWriterProxy_h
#define vtkSMELBMWriterProxy_h

#include <vtkSMWriterProxy.h>

#include "vtkELBMFiltersModule.h"

class VTKELBMFILTERS_EXPORT vtkSMELBMWriterProxy : public vtkSMWriterProxy {
public:
  static vtkSMELBMWriterProxy* New();
  vtkTypeMacro(vtkSMELBMWriterProxy, vtkSMWriterProxy);

  void UpdatePipeline() override;
  void UpdatePipeline(double time) override;

protected:
  vtkSMELBMWriterProxy() = default;
};

#endif
