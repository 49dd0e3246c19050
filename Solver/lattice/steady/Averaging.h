#pragma once

#include "lattice/steady/Accelerator.h"
#include "lattice/steady/StokesPreconditioner.h"
#include "numerics/Anderson.h"

namespace elbm::lattice {

/// Anderson's method on the mean of a window of time steps. Sound waves, which a gas at small Kn
/// hardly damps and no extrapolation can follow, average out once the window is as long as sound
/// takes to cross the box and return. What is left decays without swinging, and
/// StokesPreconditioner foresees how far.
class Averaging : public Accelerator {
public:
  Averaging(SplitLattice& lattice, const RunGoal& plan, int depth);

  /// About how many steps it takes.
  static double steps(const Box& box, const RunGoal& plan);
  /// How many copies of the populations it keeps.
  static int copies(int depth) { return 2 * depth + 6; }

  bool advance(Outcome& outcome, Monitor& monitor) override;

private:
  bool extrapolate(Outcome& outcome, Monitor& monitor);

  SplitLattice& lattice_;
  RunGoal plan_;
  int depth_;
  std::vector<Index> samples_;  // the steps of a window at which it is sampled
  std::size_t taken_ = 0;
  State state_;
  State change_;  // summed over the samples taken
  std::optional<StokesPreconditioner> creep_;
  std::optional<Anderson> anderson_;
  double gain_ =
      1;  // the error that StokesPreconditioner does not foresee, over the change of a window
  double best_ = 1;
  int idleWindows_ = 0;
};

}  // namespace elbm::lattice
