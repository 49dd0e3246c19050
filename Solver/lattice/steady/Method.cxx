#include "lattice/steady/Method.h"

#include <algorithm>

#include "lattice/steady/Averaging.h"
#include "lattice/steady/Linearisation.h"

namespace elbm::lattice {
namespace {

/// An accelerator does about this many steps' work before it has gained anything.
constexpr Index kLeastSteps = 1000;
constexpr int kLeastDepth = 3;
constexpr int kMostDepth = 12;
/// A straight duct starts so near its answer that more memory than this would buy too little.
constexpr double kMostStraightBytes = 2e9;

}  // namespace

Method methodFor(const Box& box, const RunGoal& plan, const Load& load) {
  if (plan.run != Run::Steady || plan.maximumSteps < kLeastSteps) {
    return {};
  }
  double room = load.freeBytes / 2;
  if (plan.straight && box.dimension == 3) {
    room = std::min(room, kMostStraightBytes / load.ranks);
  }
  const double copy = load.mostGasNodes * stencil::directions(box.dimension) * sizeof(double);
  const double stepSeconds = load.gasNodes / load.ranks * secondsPerUpdate(box);
  const Linearisation::Cost direct =
      Linearisation::cost(box, load.gasNodes / static_cast<double>(box.size()), load.ranks);
  if (const double bytes = direct.bytes + Averaging::copies(8) * copy;
      bytes < room && direct.seconds < 3 * Averaging::steps(box, plan) * stepSeconds) {
    return {Method::Kind::Newton, 0, bytes};
  }
  for (int depth = kMostDepth; depth >= kLeastDepth; --depth) {
    if (const double bytes = Averaging::copies(depth) * copy; bytes <= room) {
      return {Method::Kind::Averaging, depth, bytes};
    }
  }
  return {};
}

}  // namespace elbm::lattice
