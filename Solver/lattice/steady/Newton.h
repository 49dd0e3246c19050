#pragma once

#include "lattice/steady/Accelerator.h"
#include "lattice/steady/Linearisation.h"
#include "lattice/steady/March.h"
#include "lattice/steady/State.h"
#include "numerics/Anderson.h"

namespace elbm::lattice {

/// Newton's method on S(h) = h, where S is the lattice's time step. A correction is as long as the
/// error, so it is the residual. One linearisation serves for as long as Anderson's method does
/// well with it. Where a whole correction would overshoot, as inertia makes it do far from the
/// answer, implicit time steps of growing length lead up to it.
class Newton : public Accelerator {
public:
  Newton(SplitLattice& lattice, const RunGoal& plan);

  bool advance(Outcome& outcome, Monitor& monitor) override;

private:
  /// These judge a correction of that length, and return false to give up.
  bool judgeSecond(const State& correction, double length);
  bool judgeLater(double length, double residual);
  bool linearise(const State& about);

  SplitLattice& lattice_;
  RunGoal plan_;
  double leastShift_;
  double shift_;
  std::optional<StreamingMatrix> wiring_;
  std::optional<Linearisation> linearisation_;
  std::optional<Anderson> anderson_;
  int linearisations_ = 0;
  int corrections_ = 0;  // with this linearisation
  State state_;
  State best_;  // the state with the shortest correction under this linearisation
  double firstLength_ = 0;
  double bestLength_ = 0;
};

}  // namespace elbm::lattice
