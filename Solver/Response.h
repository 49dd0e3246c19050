// Response = Linear is the limit of a vanishing drive, scaled to the given one. Whichever engine
// takes the case solves it at a drive that is weak enough to stand for that limit, and each
// departure from the gas at rest is then multiplied by the ratio of the two drives.
#pragma once

#include "problem/Ranks.h"
#include "problem/Solution.h"

namespace elbm {

/// Whether the linear engine takes a case whose drive WeakDrive has seen to. It is both much the
/// quicker and the smaller in 3D, and the more accurate where the cells are many free paths wide.
bool takesLinearEngine(const Case& request, const Setup& setup);

class WeakDrive {
public:
  /// Throws InputError.
  explicit WeakDrive(const Case& given);

  /// The case to solve. It is the given one unless Response is Linear.
  const Case& request() const { return weak_; }
  /// The given drive over the weak one.
  double gain() const { return gain_; }
  /// Scales a solution of request() to the given drive. It may add a warning. Collective.
  void amplify(Solution& solution, Ranks& ranks) const;

private:
  Case weak_;
  Setup given_;
  double gain_ = 1;
  double restPressure_ = 0;
};

}  // namespace elbm
