#pragma once

namespace elbm::vtk {

/// Makes sure that ParaView can open the .vti, .vtp and .vtt files that it saves.
///
/// With an Expat that defers parsing (2.6, and Debian 12's security updates of 2.5), ParaView 5.11
/// mostly cannot read "appended" data, which is what it writes by default. Where that is so, this
/// makes "binary" the default for the session. The user's own settings still come first.
void preferReadableXml();

}  // namespace elbm::vtk
