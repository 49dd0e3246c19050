// What the user asks of the sampler and the writers, unchecked. The members are the proxies'
// properties.
#pragma once

#include <string>

#include "problem/Choices.h"

namespace elbm::dsmc {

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

}  // namespace elbm::dsmc
