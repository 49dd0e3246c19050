/**
 * @class vtkSMELBMResultDomain
 * @brief Offers a filter or a writer only on an ELBM result, which it knows by its field data.
 *
 * A writer that a script asks for is never withheld. ParaView would only say that it has none,
 * where the writer says what is wrong with the input.
 */
#ifndef vtkSMELBMResultDomain_h
#define vtkSMELBMResultDomain_h

#include <vtkSMInputArrayDomain.h>

#include "vtkELBMFiltersModule.h"

class VTKELBMFILTERS_EXPORT vtkSMELBMResultDomain : public vtkSMInputArrayDomain {
public:
  static vtkSMELBMResultDomain* New();
  vtkTypeMacro(vtkSMELBMResultDomain, vtkSMInputArrayDomain);

  using vtkSMInputArrayDomain::IsInDomain;
  int IsInDomain(vtkSMProperty* property) override;
};

#endif
