// Newton's method on S(h) = h, where S is the lattice's time step and S' its Jacobian:
//
//   ((1 + s) I - S') d = S(h) - h,   h <- h + d,   residual = relativeChange(d, h + d).
//
// The Newton step d, or correction, estimates the distance from the steady state, which S(h) - h
// would understate by the slowest relaxation time. One factorisation serves for several steps,
// which Anderson's method combines.
//
// The shift s is the inverse of an implicit time step. It is normally tiny. Where a whole Newton
// step would overshoot, as inertia makes it do far from the answer, s is raised and then lowered
// step by step (pseudo-transient continuation). The contraction |d_2| / |d_1| of the first two
// steps with a factorisation steers that. The residual is set only while s is at its least.
#pragma once

#include "lattice/steady/Linearisation.h"
#include "lattice/steady/Method.h"
#include "lattice/steady/StateVector.h"
#include "numerics/Anderson.h"

namespace elbm::lattice {

class Newton : public Accelerator {
public:
  /// The steps that Anderson's method combines. Each costs two copies of the populations.
  static constexpr int kDepth = 8;

  Newton(SplitLattice& lattice, const RunGoal& goal);

  bool advance(Outcome& outcome, Monitor& monitor) override;

private:
  /// These judge a Newton step of that norm, and return false to give up.
  bool judgeSecond(const StateVector& correction, double norm);
  bool judgeLater(double norm, double residual);
  bool linearise(const StateVector& about);

  SplitLattice& lattice_;
  RunGoal goal_;
  double leastShift_;
  double shift_;
  std::optional<StreamingMatrix> streaming_;
  std::optional<Linearisation> linearisation_;
  std::optional<Anderson> anderson_;
  int linearisations_ = 0;
  int corrections_ = 0;  // with this linearisation
  StateVector state_;
  StateVector best_;  // the state with the shortest Newton step under this linearisation
  double firstNorm_ = 0;
  double bestNorm_ = 0;
};

}  // namespace elbm::lattice
