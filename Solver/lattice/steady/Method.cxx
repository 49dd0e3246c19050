#include "lattice/steady/Method.h"

#include <algorithm>
#include <cmath>

#include "lattice/steady/Averaging.h"
#include "lattice/steady/Newton.h"

namespace elbm::lattice {
namespace {

/// An accelerator does about this many steps' work before it has gained anything.
constexpr Index kLeastSteps = 1000;
/// The windows that Anderson's method combines. Each costs two copies of the populations; with
/// fewer than the least it could not tell several slow modes apart.
constexpr int kLeastDepth = 3;
constexpr int kMostDepth = 12;
/// About so many of them are filled for each digit of the tolerance.
constexpr double kWindowsPerDigit = 2;
/// A straight duct starts so near its answer that more memory than this would buy too little.
constexpr double kMostStraightBytes = 2e9;
/// Newton's method is taken even if it is forecast to be this much slower than Averaging. The
/// forecast leaves out the work that alike regions share, and Averaging may stall.
constexpr double kNewtonPreference = 3;
/// Alike regions also share their factors, and leave about this share of the memory.
constexpr double kUnsharedAmongObstacles = 0.55, kUnsharedIfStraight = 0.14,
                 kUnsharedOtherwise = 0.36;
/// Among obstacles Averaging takes about this many times as long as its forecast steps do.
constexpr double kSlowingByObstacles = 4;

}  // namespace

Method methodFor(const Box& box, const RunGoal& goal, const Workload& load) {
  const double stepSeconds = load.gasNodes / load.ranks * secondsPerUpdate(box);
  const Method plain = {Method::Kind::PlainSteps, 0, 0,
                        static_cast<double>(goal.maximumSteps) * stepSeconds};
  if (goal.run != Run::Steady || goal.maximumSteps < kLeastSteps) {
    return plain;
  }
  double room = load.freeBytes / 2;  // the forecasts are rough, and ParaView needs memory too
  if (goal.straight && box.dimension == 3) {
    room = std::min(room, kMostStraightBytes / load.ranks);
  }
  const double copy = load.mostGasNodes * stencil::directions(box.dimension) * sizeof(double);
  const Linearisation::Cost direct =
      Linearisation::cost(box, load.gasNodes / static_cast<double>(box.size()), load.ranks);
  if (const double bytes = direct.bytes + Averaging::copies(Newton::kDepth) * copy;
      bytes < room &&
      direct.seconds < kNewtonPreference * Averaging::steps(box, goal) * stepSeconds) {
    const double unshared = box.obstacles   ? kUnsharedAmongObstacles
                            : goal.straight ? kUnsharedIfStraight
                                            : kUnsharedOtherwise;
    return {Method::Kind::Newton, 0,
            unshared * direct.bytes + Averaging::copies(Newton::kDepth / 2) * copy, direct.seconds};
  }
  for (int depth = kMostDepth; depth >= kLeastDepth; --depth) {
    if (Averaging::copies(depth) * copy <= room) {
      const int filled =
          std::clamp(static_cast<int>(-kWindowsPerDigit * std::log10(goal.tolerance)), 1, depth);
      return {Method::Kind::Averaging, depth, Averaging::copies(filled) * copy,
              std::min(plain.seconds, Averaging::steps(box, goal) * stepSeconds *
                                          (box.obstacles ? kSlowingByObstacles : 1))};
    }
  }
  return plain;
}

}  // namespace elbm::lattice
