#include "vtkELBMReader.h"

#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkInformationVector.h>
#include <vtkMatrix3x3.h>
#include <vtkObjectFactory.h>
#include <vtkPython.h>
#include <vtkPythonInterpreter.h>
#include <vtkPythonUtil.h>
#include <vtkSmartPyObject.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <sstream>

#include "pipeline/Groups.h"
#include "pipeline/Series.h"
#include "problem/Errors.h"

namespace {

/// Imports elbm._formats under a name of its own. The package around it would open a session of
/// ParaView, which a server or a further rank must not do.
constexpr const char* kImportFormats = R"(
import importlib.util, sys
if "_elbm_formats" not in sys.modules:
    folder = importlib.util.find_spec("elbm").submodule_search_locations[0]
    spec = importlib.util.spec_from_file_location("_elbm_formats", folder + "/_formats/__init__.py")
    sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(sys.modules[spec.name])
    except BaseException:
        del sys.modules[spec.name]
        raise
read = sys.modules["_elbm_formats"].read_for_plugin
)";

/// Clears Python's exception, and says what it was. A Ctrl-C goes on to the script.
std::string PythonFailure() {
  const bool interrupted = PyErr_ExceptionMatches(PyExc_KeyboardInterrupt) != 0;
  std::array<PyObject*, 3> parts{};  // its type, value and traceback
  PyErr_Fetch(parts.data(), &parts[1], &parts[2]);
  const vtkSmartPyObject text(parts[1] != nullptr ? PyObject_ASCII(parts[1]) : nullptr);
  const char* cause = text ? PyUnicode_AsUTF8(text) : nullptr;
  const std::string failure = std::string("FileNames could not be read, since Python raised ") +
                              (cause != nullptr ? cause : "an exception") +
                              ". The reader needs the package elbm beside the plugin, and NumPy.";
  for (PyObject* part : parts) {
    Py_XDECREF(part);
  }
  PyErr_Clear();
  if (interrupted) {
    PyErr_SetInterrupt();
  }
  return interrupted ? "The reading was cancelled." : failure;
}

}  // namespace

vtkStandardNewMacro(vtkELBMReader);

vtkELBMReader::vtkELBMReader() : vtkELBMAlgorithm(0, "vtkDataObject") {}

void vtkELBMReader::PrintSelf(ostream& os, vtkIndent indent) {
  this->Superclass::PrintSelf(os, indent);
  for (const std::string& name : this->FileNames) {
    os << indent << "FileName: " << name << "\n";
  }
  const auto& [x, y, z] = this->Dimensions;
  os << indent << "Dimensions: " << x << " " << y << " " << z << "\n";
  os << indent << "SampleType: " << this->SampleType << "\n";
  os << indent << "ByteOrder: " << this->ByteOrder << "\n";
}

void vtkELBMReader::AddFileName(const char* name) {
  if (name != nullptr && *name != '\0') {
    this->FileNames.emplace_back(name);
    this->Modified();
  }
}

void vtkELBMReader::RemoveAllFileNames() {
  this->FileNames.clear();
  this->Modified();
}

void vtkELBMReader::SetDimensions(int x, int y, int z) {
  this->Dimensions = {x, y, z};
  this->Modified();
}

void vtkELBMReader::SetSampleType(const char* name) {
  this->SampleType = name != nullptr ? name : "Automatic";
  this->Modified();
}

void vtkELBMReader::SetByteOrder(const char* name) {
  this->ByteOrder = name != nullptr ? name : "Automatic";
  this->Modified();
}

void vtkELBMReader::Read() {
  if (this->ReadTime > this->GetMTime()) {
    return;
  }
  this->ReadTime.Modified();
  this->Data = nullptr;
  this->Remarks = "FileNames is empty. Choose a file, or the slices of a volume.";
  if (this->FileNames.empty()) {
    return;
  }
  std::string names;
  for (const std::string& name : this->FileNames) {
    names += name + '\0';
  }
  if (Py_IsInitialized() == 0) {
    vtkPythonInterpreter::Initialize();
  }
  const vtkPythonScopeGilEnsurer lock(true);
  const vtkSmartPyObject scope(Py_BuildValue("{sO}", "__builtins__", PyEval_GetBuiltins()));
  const vtkSmartPyObject imported(scope ? PyRun_String(kImportFormats, Py_file_input, scope, scope)
                                        : nullptr);
  const auto& [x, y, z] = this->Dimensions;
  const vtkSmartPyObject result(
      imported ? PyObject_CallFunction(
                     PyDict_GetItemString(scope, "read"), "N(iii)ss",
                     PyBytes_FromStringAndSize(names.data(), static_cast<Py_ssize_t>(names.size())),
                     x, y, z, this->SampleType.c_str(), this->ByteOrder.c_str())
               : nullptr);
  PyObject* data = nullptr;
  const char* remarks = nullptr;
  if (!result || PyArg_ParseTuple(result, "Os", &data, &remarks) == 0) {
    this->Remarks = PythonFailure();
    return;
  }
  this->Data =
      vtkDataObject::SafeDownCast(vtkPythonUtil::GetPointerFromObject(data, "vtkDataObject"));
  this->Remarks = remarks;
}

vtkTypeBool vtkELBMReader::ProcessRequest(vtkInformation* request, vtkInformationVector** inputs,
                                          vtkInformationVector* outputs) {
  if (request->Has(vtkDemandDrivenPipeline::REQUEST_DATA_OBJECT())) {
    this->Read();
    elbm::vtk::makeOutput(nullptr, this->Data ? this->Data->GetClassName() : "vtkImageData",
                          outputs->GetInformationObject(0));
    return 1;
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

void vtkELBMReader::Describe(vtkInformation* output) {
  // ParaView asks before the user has set anything, so it is Execute that reports a refusal.
  this->Read();
  elbm::vtk::announceNothing(output);
  if (auto* image = vtkImageData::SafeDownCast(this->Data)) {
    output->Set(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT(), image->GetExtent(), 6);
    output->Set(vtkDataObject::ORIGIN(), image->GetOrigin(), 3);
    output->Set(vtkDataObject::SPACING(), image->GetSpacing(), 3);
    output->Set(vtkDataObject::DIRECTION(), image->GetDirectionMatrix()->GetData(), 9);
  } else if (this->Data) {
    output->Remove(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT());
  }
}

void vtkELBMReader::Execute(vtkImageData* /*input*/, vtkDataObject* output,
                            elbm::Monitor& /*monitor*/) {
  if (!this->Data) {
    throw elbm::InputError(this->Remarks);
  }
  if (this->GetOutputInformation(0)->Get(vtkStreamingDemandDrivenPipeline::UPDATE_PIECE_NUMBER()) <=
      0) {
    output->ShallowCopy(this->Data);
  }
  std::istringstream lines(this->Remarks);
  for (std::string line; std::getline(lines, line);) {
    this->Warn({line});
  }
}
