// Tells the server which filters lie downstream of the plugin's, for pipeline/Consumers.h. Only the
// client's proxies know that.
#pragma once

class vtkSMSourceProxy;

namespace elbm::vtk {

/// Reports the proxy's outputs, if it is one of the plugin's or is fed by one, and from now on the
/// writers of its session.
void reportOutputsOf(vtkSMSourceProxy* proxy);

/// From now on, does so for each filter that is registered or given another input.
void watchPipelines();

}  // namespace elbm::vtk
