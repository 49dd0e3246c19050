#pragma once

#include "problem/Setup.h"

namespace elbm {

/// A slip-flow sketch of a case, good to some tens of percent. It serves to refuse a flow that is
/// too fast before solving it, to make a first guess and to know how slowly a run may settle.
/// Nothing of it reaches a result.
struct Estimate {
  double viscousShare = 0;    // the part of the flow rate that no-slip walls would give
  double drivingShare = 1;    // the part of the pressure drop that reservoir ends do not lose
  double peakSpeed = 0;       // m/s; huge where nothing resists the drive
  double reynolds = 0;        // on that speed and the gap
  double relaxationTime = 0;  // s; of the slowest way in which the flow settles
};

Estimate estimateFlow(const Setup& setup, Model model);

}  // namespace elbm
