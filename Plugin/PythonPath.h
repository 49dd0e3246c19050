#pragma once

namespace elbm {

/// Lets ParaView's Python import the package in the folder "python" beside this plugin's file. A
/// package embedded in the plugin could be imported only after paraview.simple.
void extendPythonPath();

}  // namespace elbm
