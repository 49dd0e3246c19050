// The level that parts an image's values into dark and bright. Values that are NaN do not count.
#pragma once

#include <vector>

namespace elbm::vtk {

/// Two phases that lie four standard deviations of their noise apart have this separability, in
/// equal shares. Normal noise alone has 2 / pi, and an even ramp 3 / 4.
inline constexpr double kClearlyTwoPhases = 0.8;

struct Threshold {
  /// Halfway between the means of the two classes. Values that are all alike are bright if they
  /// are above 0.
  double level = 0;
  bool uniform = false;     // whether they are all alike
  double separability = 1;  // the share of the variance that lies between the classes
  double outliers = 0;      // the share of the values that had no say
  bool morePhases = false;  // whether one of the classes falls clearly into two
};

Threshold automaticThreshold(const std::vector<double>& values);

}  // namespace elbm::vtk
