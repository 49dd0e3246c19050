/**
 * @class vtkSMELBMCaseProxy
 * @brief The client's side of a vtkELBMCaseAlgorithm: its Summary, and the stages of a live run.
 *
 * Estimate makes Summary that of the properties as they stand in the panel, applied or not. In the
 * panel of a source every edit does so; a filter would have to read its input at each keystroke.
 */
#ifndef vtkSMELBMCaseProxy_h
#define vtkSMELBMCaseProxy_h

#include <string>

#include "vtkSMELBMSourceProxy.h"

class VTKELBMFILTERS_EXPORT vtkSMELBMCaseProxy : public vtkSMELBMSourceProxy {
public:
  static vtkSMELBMCaseProxy* New();
  vtkTypeMacro(vtkSMELBMCaseProxy, vtkSMELBMSourceProxy);

  /// Has the next update take up an unfinished run: for a while in the GUI, to its end in a script.
  void Resume();
  /// This is how the GUI asks a live source for more.
  void MarkModified(vtkSMProxy* modifiedProxy) override;

protected:
  vtkSMELBMCaseProxy();
  void CreateVTKObjects() override;
  /// In the GUI the colours grow with a live run or an animation, which starts at rest.
  void PostUpdateData(bool usingCache) override;

private:
  void Estimate();
  void OnEdit();
  void OnPush(vtkObject* self, unsigned long event, void* propertyName);

  std::string LastValues;
};

#endif
