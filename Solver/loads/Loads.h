// From what an engine's wall faces exchange with the gas to the loads on a result's facets and
// bodies. With f a facet's force beyond that of the mean pressure P, A its area, n its direction
// into the wall and r its arm from the body's centre,
//
//   force = sum (f + P A n),   torque = sum r x (f + P A n).
#pragma once

#include <Eigen/Core>
#include <functional>

#include "loads/Bodies.h"
#include "problem/Ranks.h"
#include "request/Problem.h"

namespace elbm {

/// A face of an engine's cell on a wall, in metres from the corner of the device's box.
struct EngineFace {
  Vector3 low, high;
  int axis, side;
};

/// Shares the faces' loads among the result's facets that they overlap.
class LoadSheet {
public:
  explicit LoadSheet(const Problem& problem);

  /// The load at a point is the traction beyond the mean pressure, and then the heat flux.
  void add(const EngineFace& face, const std::function<Eigen::Vector4d(const Vector3&)>& loadAt);
  /// This rank's part, in any order and with repeats. Collective.
  std::vector<WallLoad> take(Ranks& ranks);

private:
  const Problem& problem_;
  std::vector<WallLoad> loads_;
  /// An engine has steps of its own for a built-in tube. So each layer of that is summed: its force
  /// along x, its normal force, its heat flow and its area.
  Eigen::Matrix4Xd rings_;
};

/// Gives every rank all the loads, in order and once for each facet. Collective.
void gatherLoads(const Problem& problem, Solution& solution, Ranks& ranks);
/// Then lists the bodies with their sums. The solution is not yet turned back.
void sumBodies(const Problem& problem, Solution& solution);

/// Gives the solids of the case's MovingBody its velocity. The pores are turned already.
void moveBody(const Case& request, const Mask& mask, Pores& pores);

}  // namespace elbm
