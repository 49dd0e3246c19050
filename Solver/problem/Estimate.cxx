#include "problem/Estimate.h"

#include <algorithm>
#include <cmath>

namespace elbm {

Estimate estimateFlow(const Setup& setup, Model model) {
  const double length = setup.size[0];
  const double gap = setup.gap;
  // The aspect is 0 between endless plates.
  const bool walled = setup.shape == Shape::Duct || setup.shape == Shape::Tube;
  const double aspect = walled ? gap / std::max(setup.size[1], setup.size[2]) : 0;
  const double knudsen = setup.gapKnudsen();
  const double v0 = setup.thermalSpeed();

  const double noSlip = (1 - 0.63 * aspect * std::tanh(kPi / (2 * aspect))) / (6 * knudsen);
  const double accommodation = std::max(setup.accommodation, 1e-30);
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
  }

  const double drop = std::abs(setup.pressureDrop) * estimate.drivingShare;
  const double thinnest = setup.meanPressure - (setup.drive == Drive::Pressure ? drop / 2 : 0);
  const double meanSpeed = flowRate * gap / length * drop / thinnest * v0 / 2;
  const double peakOverMean = 1 + estimate.viscousShare * (0.5 + 0.6 * aspect);
  // Among obstacles inertia costs pressure too. A gentle one may recover most of it, so the bound
  // is some times Bernoulli's speed.
  const double inertial = setup.extruded ? INFINITY : 3 * v0 * std::sqrt(drop / thinnest);
  estimate.peakSpeed = setup.fastestWall + std::min(meanSpeed * peakOverMean, inertial);

  // Momentum relaxes in the time that the drive needs to reach the steady speed. Pressure
  // diffuses along the length with RT times that time, but no faster than sound.
  const double momentumTime = 1.25 * flowRate * gap / v0;
  estimate.relaxationTime = momentumTime * estimate.drivingShare + knudsen * gap / v0;
  if (setup.closed() || hasEnds(setup.drive)) {
    const double span = setup.closed() ? std::max(length, setup.size[1]) : length;
    const double soundTime = span * std::sqrt(2.0) / v0;
    estimate.relaxationTime += soundTime + soundTime * soundTime / (kPi * kPi * momentumTime);
  }
  return estimate;
}

}  // namespace elbm
