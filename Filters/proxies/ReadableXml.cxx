#include "proxies/ReadableXml.h"

#include <dlfcn.h>
#include <vtkSMSettings.h>

namespace elbm::vtk {
namespace {

bool expatDefers() { return dlsym(RTLD_DEFAULT, "XML_SetReparseDeferralEnabled") != nullptr; }

}  // namespace

void preferReadableXml() {
  [[maybe_unused]] static const bool done =
      expatDefers() && vtkSMSettings::GetInstance()->AddCollectionFromString(
                           R"({"writers": {"XMLImageDataWriter": {"DataMode": 1},
                                                 "XMLPolyDataWriter": {"DataMode": 1},
                                                 "XMLTableWriter": {"DataMode": 1},
                                                 "XMLPImageDataWriter": {"DataMode": 1},
                                                 "XMLPPolyDataWriter": {"DataMode": 1},
                                                 "XMLPTableWriter": {"DataMode": 1}}})",
                           /*priority=*/0);
}

}  // namespace elbm::vtk
