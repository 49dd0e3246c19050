#include "proxies/ReadableXml.h"

#include <dlfcn.h>
#include <vtkSMSettings.h>
#include <vtkVersionMacros.h>

namespace elbm::vtk {
namespace {

/// VTK 9.5, which ParaView 6.0 has, reads appended data with any Expat.
constexpr bool kReaderAtRisk = VTK_VERSION_NUMBER < VTK_VERSION_CHECK(9, 5, 0);

bool expatDefers() { return dlsym(RTLD_DEFAULT, "XML_SetReparseDeferralEnabled") != nullptr; }

}  // namespace

void preferReadableXml() {
  [[maybe_unused]] static const bool done =
      kReaderAtRisk && expatDefers() &&
      vtkSMSettings::GetInstance()->AddCollectionFromString(
          R"({"writers": {"XMLImageDataWriter": {"DataMode": 1},
                                                 "XMLPolyDataWriter": {"DataMode": 1},
                                                 "XMLTableWriter": {"DataMode": 1},
                                                 "XMLPImageDataWriter": {"DataMode": 1},
                                                 "XMLPPolyDataWriter": {"DataMode": 1},
                                                 "XMLPTableWriter": {"DataMode": 1}}})",
          /*priority=*/0);
}

}  // namespace elbm::vtk
