#include "PythonPath.h"

#include <dlfcn.h>
#include <vtkCallbackCommand.h>
#include <vtkNew.h>
#include <vtkPython.h>
#include <vtkPythonInterpreter.h>
#include <vtkSmartPyObject.h>

#include <filesystem>

namespace elbm {
namespace {

/// vtkPythonInterpreter::PrependPythonPath would crash on a folder whose name is not UTF-8.
void prependPackageFolder() {
  Dl_info plugin{};
  if (dladdr(reinterpret_cast<void*>(&extendPythonPath), &plugin) == 0) {
    return;
  }
  std::error_code error;
  const std::filesystem::path file = std::filesystem::canonical(plugin.dli_fname, error);
  if (error) {
    return;
  }
  const vtkPythonScopeGilEnsurer lock(true);
  const vtkSmartPyObject folder(PyUnicode_DecodeFSDefault((file.parent_path() / "python").c_str()));
  PyObject* path = PySys_GetObject("path");
  if (!folder || path == nullptr || PyList_Insert(path, 0, folder) != 0) {
    PyErr_Clear();
  }
}

}  // namespace

void extendPythonPath() {
  if (Py_IsInitialized() != 0) {
    prependPackageFolder();
    return;
  }
  // The GUI starts Python when it first needs it, and then tells every instance of this class.
  static const vtkNew<vtkPythonInterpreter> listener;
  const vtkNew<vtkCallbackCommand> onStart;
  onStart->SetCallback([](vtkObject*, unsigned long, void*, void*) { prependPackageFolder(); });
  listener->AddObserver(vtkCommand::EnterEvent, onStart);
}

}  // namespace elbm
