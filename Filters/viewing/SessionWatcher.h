#pragma once

namespace elbm::vtk {

/// The plugin calls this as it loads. From then on, every render view gets a ViewWatcher and every
/// new filter is prepared for a result. A result is known by its field data, so one from a file or
/// from Python is treated like a solver's own.
void watchSessions();

}  // namespace elbm::vtk
