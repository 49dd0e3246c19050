/**
 * @class vtkELBMReader
 * @brief Reads a scan, a drawing or a CAD surface as elbm.solve does.
 *
 * The formats are those of the Python package's folder _formats, which this calls. The output is
 * an image with a cell for each sample, or a surface of triangles. Every rank reads the files, and
 * the first piece is the whole.
 */
#ifndef vtkELBMReader_h
#define vtkELBMReader_h

#include <vtkDataObject.h>
#include <vtkSmartPointer.h>

#include <array>

#include "vtkELBMAlgorithm.h"

class VTKELBMFILTERS_EXPORT vtkELBMReader : public vtkELBMAlgorithm {
public:
  static vtkELBMReader* New();
  vtkTypeMacro(vtkELBMReader, vtkELBMAlgorithm);

  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// One file or folder, or the slices of a volume, or the patches of a surface.
  void AddFileName(const char* name);
  void RemoveAllFileNames();
  /// For a raw or text file. The defaults, 0 and Automatic, leave each to the file's name and size.
  void SetDimensions(int x, int y, int z);
  void SetSampleType(const char* name);
  void SetByteOrder(const char* name);

  vtkTypeBool ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                             vtkInformationVector* outputs) override;

protected:
  vtkELBMReader();
  void Describe(vtkInformation* output) override;
  void Execute(vtkImageData* input, vtkDataObject* output, elbm::Monitor& monitor) override;

private:
  /// Sets Data and Remarks, unless they are up to date.
  void Read();

  std::vector<std::string> FileNames;
  std::array<int, 3> Dimensions{};
  std::string SampleType = "Automatic";
  std::string ByteOrder = "Automatic";

  vtkTimeStamp ReadTime;
  vtkSmartPointer<vtkDataObject> Data;
  std::string Remarks;  // the warnings, a line each; or with no Data the refusal
};

#endif
