// The reduced flow rate Q (analysis/FlowRate.h) of a straight passage, as a sum of three limits:
//
//   no slip   (1 - 0.63 a tanh(pi / (2 a))) / (6 Kn)
//   slip      sqrt(3 / 2) (2 - s) / (s (1 + a))
//   flight    2 Kn on the lattice, else (1 - a) ln(1 + Kn / 4) / sqrt(pi); each over 1 + a / 2
//
// Kn is that on the gap H, s the accommodation, and a the gap over the passage's width. The first
// is the leading term of the series for a rectangular duct, where 0.63 is 192 / pi^5. The second is
// the nine-velocity model's slip, spread over the duct's perimeter. The third is the growth at
// large Kn between plates, from molecules that fly along the walls; its 4 and its factors in a only
// blend it with the others. Model = Diffusion has Q = Kn, up to what the slip allows.
//
// The mean speed is u = Q (H / L) (dP / p) v0 / 2, over the length L and at the lowest pressure p.
#include "request/Estimate.h"

#include <algorithm>
#include <cmath>

namespace elbm {

Estimate estimateFlow(const Setup& setup, Model model) {
  const double depth = setup.size[2] == 1 ? 0 : setup.size[2];
  const double length =
      setup.ported ? std::max({setup.size[0], setup.size[1], depth}) : setup.size[0];
  const double gap = setup.gap;
  // The aspect is 0 between endless plates.
  const bool walled = setup.shape == Shape::Duct || setup.shape == Shape::Tube;
  const double aspect = walled ? gap / std::max(setup.size[1], setup.size[2]) : 0;
  const double knudsen = setup.gapKnudsen();
  const double v0 = setup.thermalSpeed();

  const double noSlip = (1 - 0.63 * aspect * std::tanh(kPi / (2 * aspect))) / (6 * knudsen);
  const double accommodation = std::max(setup.accommodation, 1e-30);  // to keep Q finite
  const double slip = std::sqrt(1.5) * (2 - accommodation) / accommodation / (1 + aspect);
  // The lattice's populations that fly along the walls never meet them.
  const double flight =
      model == Model::ELBGK ? 2 * knudsen : std::log1p(knudsen / 4) / std::sqrt(kPi) * (1 - aspect);
  const double flowRate = model == Model::Diffusion ? std::min(knudsen, slip)
                                                    : noSlip + slip + flight / (1 + 0.5 * aspect);

  Estimate estimate;
  estimate.viscousShare = std::min(noSlip / flowRate, 1.0);
  if (setup.ends == Ends::Reservoir) {
    // Gas that enters from rest costs a relative pressure of u / sqrt(RT / 3) at each end.
    estimate.drivingShare = 1 / (1 + std::sqrt(6.0) * flowRate * gap / length);
  } else if (setup.ends == Ends::Vessels) {
    // The two ends together are a thin opening (ports/EndCaveats.cxx).
    const double opening = 1 + (walled ? 0.19 : 0.35) / knudsen;
    estimate.drivingShare = 1 / (1 + std::sqrt(kPi) * flowRate * gap / length / opening);
  }

  const double drop = std::abs(setup.pressureDrop) * estimate.drivingShare;
  const double thinnest =
      std::max(setup.meanPressure - (hasEndPressures(setup.drive) ? drop / 2 : 0),
               1e-3 * setup.meanPressure);
  const double meanSpeed = flowRate * gap / length * drop / thinnest * v0 / 2;
  // It is 1 in plug flow. With no slip it is 1.5 between plates, and 2.1 in a square duct.
  const double peakOverMean = 1 + estimate.viscousShare * (0.5 + 0.6 * aspect);
  // Among obstacles inertia costs pressure too. A gentle one may recover most of it, so the bound
  // is some times Bernoulli's speed, v0 sqrt(dP / p).
  constexpr double kMostOverBernoulli = 3;
  const bool vessels = setup.ends == Ends::Vessels;
  const double bernoulli = v0 * std::sqrt(drop / thinnest);
  // Gas that starts from rest has no more than its enthalpy to spend.
  constexpr double kFastestJet = 1.6;
  const double inertial = vessels          ? std::min(bernoulli, kFastestJet * v0)
                          : setup.extruded ? INFINITY
                                           : kMostOverBernoulli * bernoulli;
  estimate.peakSpeed = setup.fastestWall + std::min(meanSpeed * peakOverMean, inertial);
  estimate.reynolds = 2 * estimate.peakSpeed / (knudsen * v0);

  // Momentum relaxes in about Q H / v0, the time that the drive needs to reach the steady speed.
  // Pressure diffuses along the length with RT times that time, but no faster than sound.
  constexpr double kSlowestMode = 1.25;  // between plates with no slip it takes 12 / pi^2 of that
  const double momentumTime = kSlowestMode * flowRate * gap / v0;
  estimate.relaxationTime = momentumTime * estimate.drivingShare + knudsen * gap / v0;
  if (setup.closed() || hasEnds(setup.drive)) {
    const double span = setup.closed() ? std::max(length, setup.size[1]) : length;
    const double soundTime = span * std::sqrt(2.0) / v0;
    estimate.relaxationTime += soundTime + soundTime * soundTime / (kPi * kPi * momentumTime);
  }
  return estimate;
}

}  // namespace elbm
