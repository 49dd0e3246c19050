/**
 * @class vtkSMELBMSummaryProperty
 * @brief A text that takes the whole width of the panel.
 *
 * Beside a label, a dock of the default width would cut the exponents off the figures. The panel
 * leaves an empty label out, but Python names a property by its label. So only Python gets one.
 */
#ifndef vtkSMELBMSummaryProperty_h
#define vtkSMELBMSummaryProperty_h

#include <vtkSMStringVectorProperty.h>

#include <string>

#include "vtkELBMFiltersModule.h"

class VTKELBMFILTERS_EXPORT vtkSMELBMSummaryProperty : public vtkSMStringVectorProperty {
public:
  static vtkSMELBMSummaryProperty* New();
  vtkTypeMacro(vtkSMELBMSummaryProperty, vtkSMStringVectorProperty);

  char* GetXMLLabel() override;

private:
  std::string NoLabel;
};

#endif
