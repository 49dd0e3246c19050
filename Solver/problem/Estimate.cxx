#include "problem/Estimate.h"

#include <algorithm>
#include <cmath>

namespace elbm {

Estimate estimateFlow(const Setup& setup, const Grid& grid) {
  const double length = grid.extent(0);
  const bool duct = grid.dimension == 3;
  // The narrow side is the gap, and the aspect is 0 between endless plates.
  const double across = setup.closed() ? length : grid.extent(duct ? 2 : 1);
  const double gap = std::min(grid.extent(1), across);
  const double aspect = duct ? gap / std::max(grid.extent(1), across) : 0;
  const double knudsen = setup.knudsen() * setup.referenceLength / gap;
  const double v0 = setup.thermalSpeed();

  const double noSlip = (1 - 0.63 * aspect * std::tanh(kPi / (2 * aspect))) / (6 * knudsen);
  const double accommodation = std::max(setup.accommodation, 1e-30);
  const double slip = std::sqrt(1.5) * (2 - accommodation) / accommodation / (1 + aspect);
  const double flowRate = noSlip + slip + 2 * knudsen / (1 + 0.5 * aspect);

  Estimate estimate;
  estimate.viscousShare = noSlip / flowRate;
  if (setup.ends == Ends::Reservoir) {
    // Gas that enters from rest costs a relative pressure of u / sqrt(RT / 3) at each end.
    estimate.drivingShare = 1 / (1 + std::sqrt(6.0) * flowRate * gap / length);
  }

  const double drop = std::abs(setup.pressureDrop) * estimate.drivingShare;
  const double thinnest = setup.meanPressure - (setup.drive == Drive::Pressure ? drop / 2 : 0);
  const double meanSpeed = flowRate * gap / length * drop / thinnest * v0 / 2;
  const double peakOverMean = 1 + estimate.viscousShare * (0.5 + 0.6 * aspect);
  estimate.peakSpeed = std::abs(setup.wallSpeed) + meanSpeed * peakOverMean;

  // Momentum relaxes in the time that the drive needs to reach the steady speed. Pressure
  // diffuses along the length with RT times that time, but no faster than sound.
  const double momentumTime = 1.25 * flowRate * gap / v0;
  estimate.relaxationTime = momentumTime * estimate.drivingShare + knudsen * gap / v0;
  if (!setup.uniformAlongX()) {
    const double span = setup.closed() ? std::max(length, grid.extent(1)) : length;
    const double soundTime = span * std::sqrt(2.0) / v0;
    estimate.relaxationTime += soundTime + soundTime * soundTime / (kPi * kPi * momentumTime);
  }
  return estimate;
}

}  // namespace elbm
