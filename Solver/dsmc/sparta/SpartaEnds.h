#pragma once

#include <string>

#include "dsmc/plan/Plan.h"

namespace elbm::dsmc {

/// The seed's state on an end of the box, as a section of the file of `fix emit/face/file`, under
/// the face's name. Only the first rank gets it.
///
/// SPARTA's own pressure boundary, `subsonic`, takes its state from the particles of one cell. With
/// the ten or so of a split cell, that noise can make the run diverge.
std::string spartaEnd(const SeedField& field, const Face& face);

}  // namespace elbm::dsmc
