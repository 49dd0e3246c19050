/**
 * @class vtkSMELBMSolverListDomain
 * @brief Lists the pipeline's solvers for a sweep's CopyFrom, and copies the chosen one's settings.
 *
 * The copy is made once, and the property returns to None. So a state file or a trace holds the
 * values themselves. In the GUI they wait for Apply, like any other edit.
 */
#ifndef vtkSMELBMSolverListDomain_h
#define vtkSMELBMSolverListDomain_h

#include <vtkSMStringListDomain.h>

#include "vtkELBMFiltersModule.h"

class VTKELBMFILTERS_EXPORT vtkSMELBMSolverListDomain : public vtkSMStringListDomain {
public:
  static vtkSMELBMSolverListDomain* New();
  vtkTypeMacro(vtkSMELBMSolverListDomain, vtkSMStringListDomain);

protected:
  int ReadXMLAttributes(vtkSMProperty* property, vtkPVXMLElement* element) override;

private:
  void ListSolvers();
  void OnChoice();
};

#endif
