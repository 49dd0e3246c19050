// Anderson's method on the mean of a window of T time steps. With S the lattice's step, sampled at
// the times t_k of the window, the iteration is
//
//   m = mean over k of S^t_k(h) - h,   h <- Anderson(h, m + p),   p = 0.7 Stokes(2 m / T).
//
// Sound waves, which a gas at small Kn hardly damps and no extrapolation can follow, average out
// once the window is about as long as sound takes to cross the box. What is left decays without
// swinging, at the rate 2 m / T. Stokes( ) is the flow that this rate would drive as a force, and
// so estimates how far the decay will go. It is left out where it would not pay. With R the
// relativeChange,
//
//   residual = max(g R(m), R(m + p) / 0.7, R(h_next - h)),   g = 1 + 2 t_slow / T,
//
// where t_slow is the longest relaxation time of what the StokesPreconditioner does not model.
#pragma once

#include "lattice/steady/Method.h"
#include "lattice/steady/StokesPreconditioner.h"
#include "numerics/Anderson.h"

namespace elbm::lattice {

class Averaging : public Accelerator {
public:
  Averaging(SplitLattice& lattice, const RunGoal& goal, int depth);

  /// About how many steps it takes.
  static double steps(const Box& box, const RunGoal& goal);
  /// How many copies of the populations it keeps.
  static int copies(int depth) { return 2 * depth + 6; }

  bool advance(Outcome& outcome, Monitor& monitor) override;

private:
  bool extrapolate(Outcome& outcome, Monitor& monitor);

  SplitLattice& lattice_;
  RunGoal goal_;
  int depth_;
  std::vector<Index> samples_;  // the steps of a window at which it is sampled
  std::size_t taken_ = 0;
  StateVector state_;
  StateVector change_;  // m, summed over the samples taken
  std::optional<StokesPreconditioner> stokes_;
  std::optional<Anderson> anderson_;
  double gain_ = 1;      // g
  double best_ = 1;      // the residual when it last halved
  int idleWindows_ = 0;  // since then
};

}  // namespace elbm::lattice
