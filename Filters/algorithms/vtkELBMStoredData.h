/**
 * @class vtkELBMStoredData
 * @brief A source of an image or a table that the Python package holds.
 *
 * The data is a property, the text of a .vti or a .vtt, so it reaches a server and a saved state.
 * Of an image that is too large for that, the text has only the grid, and the script puts the image
 * under vtkDataObject::DATA_OBJECT in the algorithm's information. The first rank outputs it all.
 *
 * A Programmable Source would do, but that it imports NumPy's names over those of the user's
 * script.
 */
#ifndef vtkELBMStoredData_h
#define vtkELBMStoredData_h

#include "vtkELBMAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMStoredData : public vtkELBMAlgorithm {
public:
  static vtkELBMStoredData* New();
  vtkTypeMacro(vtkELBMStoredData, vtkELBMAlgorithm);

  void PrintSelf(ostream& os, vtkIndent indent) override;
  void SetText(const char* text);

  vtkTypeBool ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                             vtkInformationVector* outputs) override;

protected:
  vtkELBMStoredData();
  void Describe(vtkInformation* output) override;
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;
  /// No rank waits for another: VTK runs one whose output is empty more often than the first.
  elbm::Ranks& GetRanks() override;

private:
  bool HoldsTable() const;

  std::string Text;
};

#endif
