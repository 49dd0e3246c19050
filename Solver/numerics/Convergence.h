#pragma once

#include <cstdint>
#include <deque>

#include "problem/Archive.h"

namespace elbm {

/// Estimates how far an iteration still is from its limit, given its relative change over equal
/// windows. A small change alone proves nothing, since a slow drift has one too. So the change is
/// multiplied by the number of windows for which it may go on: the longer of the relaxation time
/// that physics predicts and the one that the changes show. The largest of several consecutive
/// changes is used, so that the turning point of an oscillation does not pass for rest.
class ConvergenceTest {
public:
  /// The predicted relaxation time is in windows.
  explicit ConvergenceTest(double relaxationTime) : relaxationTime_(relaxationTime) {}

  void record(double change);
  /// The estimated relative distance from the limit, at most 1. It is 1 until enough is recorded.
  double residual() const;
  /// One common array of 33: how many changes are kept, then those changes, the oldest first.
  void persist(Archive& archive);

  /// A fitting number of steps for a window. It is odd, so that a flicker of period two shows.
  static std::int64_t window(double relaxationSteps, std::int64_t maximumSteps);

private:
  double relaxationTime_;
  std::deque<double> changes_;
};

}  // namespace elbm
