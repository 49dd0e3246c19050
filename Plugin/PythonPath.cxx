#include "PythonPath.h"

#include <dlfcn.h>
#include <vtkPythonInterpreter.h>

#include <filesystem>

namespace elbm {

void extendPythonPath() {
  Dl_info plugin{};
  if (dladdr(reinterpret_cast<void*>(&extendPythonPath), &plugin) == 0) {
    return;
  }
  std::error_code error;
  const std::filesystem::path file = std::filesystem::canonical(plugin.dli_fname, error);
  if (!error) {
    vtkPythonInterpreter::PrependPythonPath((file.parent_path() / "python").c_str());
  }
}

}  // namespace elbm
