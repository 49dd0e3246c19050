// Estimates how far a march in time still is from its steady state. The march is cut into windows
// of equal length, and d_i is the relative change of the flow over window i. A small change alone
// proves nothing, since a slow drift has one too. A mode that decays by 1/e in n windows has about
// n d left to go, so
//
//   residual = min(1, n d),   d = the largest d_i in the newer half of the windows kept,
//   n = clamp(max(n_seen(3), n_seen(half of those kept)), n_0, 1000 n_0),
//   n_seen(k) = k / ln(largest d_i of the k windows before the last k / largest of the last k).
//
// n_0 is the relaxation time that physics predicts, in windows and at least 1. Changes that do not
// fall give the upper bound, and changes at the level of rounding the lower. The largest of several
// is taken so that the turning point of an oscillation does not pass for rest.
#pragma once

#include <cstdint>
#include <deque>

#include "problem/Archive.h"

namespace elbm {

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
