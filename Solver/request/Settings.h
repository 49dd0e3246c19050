// What a user can set beyond the Case: how an input is read, a run is watched, and a DSMC case is
// written. All is unchecked; PropertyTable.cxx names each member and gives its range.
#pragma once

#include <string>
#include <vector>

#include "problem/Case.h"

namespace elbm {

enum class SolidIs { Bright, Dark };
enum class Thresholding { Automatic, Manual };
enum class GasIs { Inside, Outside };

constexpr auto namesOf(SolidIs) { return choiceNames("SolidIs", "Bright", "Dark"); }
constexpr auto namesOf(Thresholding) { return choiceNames("Thresholding", "Automatic", "Manual"); }
constexpr auto namesOf(GasIs) { return choiceNames("GasIs", "Inside", "Outside"); }

/// An empty name chooses no array.
struct ImportOptions {
  std::vector<double> scale = {1};  // one value, or one for each axis
  std::string maskArray;
  SolidIs solidIs = SolidIs::Bright;
  Thresholding thresholding = Thresholding::Automatic;
  double threshold = 0.5;
  GasIs gasIs = GasIs::Inside;
  Vector3 padding = {1, 0.5, 0.5};
  std::string wallVelocityArray, wallTemperatureArray;
  std::string accommodationArray{};
  Vector3 stretch = {1, 1, 1};
  std::vector<double> gasLabels{}, outsideLabels{};
  std::vector<double> gasAt{};  // none, or a point in the input's units
  double depth = 0;             // 0 leaves a drawing flat

  /// The metres in a unit of the input, along each axis.
  Vector3 unit() const {
    Vector3 metres = stretch;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      metres[axis] *= scale.at(scale.size() == 3 ? axis : 0);
    }
    return metres;
  }
};

struct RunOptions {
  int frames = 100;
  int stepsPerFrame = 100;
  bool live = false;
  std::string checkpointFile;
  double checkpointInterval = 300;
};

namespace dsmc {

enum class Distribution { AnisotropicGaussian, Maxwellian };
enum class Form { Particles, Cells };

constexpr auto namesOf(Distribution) {
  return choiceNames("Distribution", "AnisotropicGaussian", "Maxwellian");
}
constexpr auto namesOf(Form) { return choiceNames("Form", "Particles", "Cells"); }

struct Sampling {
  int particlesPerCell = 50;  // the mean over the seed's gas cells
  int randomSeed = 1;
  Distribution distribution = Distribution::AnisotropicGaussian;
};

struct Export {
  std::string fileName;
  Sampling sampling;
  double cellSize = 0.5;  // the longest edge of a DSMC cell, in mean free paths
  int steps = 1000;
  bool overwrite = false;  // whether edited and foreign files may be replaced
};

}  // namespace dsmc

enum class InputKind { None, Image, Surface };

/// The value of every property. A proxy offers some of them, and leaves the rest at their defaults.
struct Settings : Case {
  Settings(const Case& request = {}) : Case(request) {}
  /// The defaults of a proxy that takes the user's own geometry.
  static Settings forInput() {
    Settings settings;
    settings.geometry.shape = Shape::Input;
    settings.geometry.resolution = 32;
    return settings;
  }

  ImportOptions import;
  RunOptions longRun;
  SweepRange sweep;
  dsmc::Export dsmcCase;
  dsmc::Form spartaForm = dsmc::Form::Particles;

  /// These are no properties, but decide which ones are used.
  InputKind input = InputKind::None;
  bool swept = false;
};

}  // namespace elbm
