#pragma once

#include <string>

#include "dsmc/Plan.h"

namespace elbm::dsmc {

/// The seed's state on an end of the box, as a section of the file of `fix emit/face/file`, under
/// the face's name.
///
/// SPARTA's own pressure boundary takes its velocity from the few particles of a cell, and that
/// noise biases the pressure by more than the whole drop of a slow flow.
std::string spartaEnd(const SeedField& field, const Face& face);

}  // namespace elbm::dsmc
