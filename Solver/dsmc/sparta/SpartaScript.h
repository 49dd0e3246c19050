// The text of SPARTA's script, and of the file that feeds its open ends.
#pragma once

#include <string>

#include "dsmc/sparta/SpartaSurface.h"

namespace elbm::dsmc {

/// The files of a SPARTA case, which all lie in one folder.
struct SpartaNames {
  explicit SpartaNames(const std::string& mainName);

  std::string start;  // the particles or the cells
  std::string script;
  std::string species;
  std::string collisions;
  std::string ends;
  std::string surface;
  std::string setup;
  std::string merge;
  std::string averages, moments;  // which the run writes
};

/// The box's two bounds along an axis, and the letters of its faces, as SPARTA spells them.
std::string spartaBounds(const Plan& plan, int axis);
std::string spartaBoundaries(const Plan& plan);

/// The seed's state on an end of the box, as a section of the file of `fix emit/face/file`, under
/// the face's name. Only the first rank gets it.
///
/// SPARTA's own pressure boundary, `subsonic`, takes its state from the particles of one cell. With
/// the ten or so of a split cell, that noise can make the run diverge.
std::string spartaEnd(const SeedField& field, const BoxFace& face);

struct SpartaCase {
  const Setup& setup;
  const Export& options;
  Form form;
  const SpartaWalls& walls;
  SpartaNames names;
  std::string gasCommands;
  unsigned long mark;  // the checksum of the setup's file, by which the run's files show their case
};

/// Throws InputError for a name that SPARTA's scripts cannot quote. It may add a warning.
std::string spartaScript(const SpartaCase& sparta, Plan& plan);
/// The first version of SPARTA that has all the script's commands.
const char* spartaVersion(const SpartaCase& sparta);

}  // namespace elbm::dsmc
