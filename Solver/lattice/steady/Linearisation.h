// The linear system of a Newton step, ((1 + s) I - S') d = r. The lattice's step is a collision and
// then streaming, so S' = T C, with C the Derivatives and T the StreamingMatrix. The direct solver
// finds the collided populations y = C d / (1 + s), which are what nodes pass each other:
//
//   y = C (T y + r / (1 + s)) / (1 + s),   d = T y + r / (1 + s).
#pragma once

#include "lattice/steady/Derivatives.h"
#include "lattice/steady/StreamingMatrix.h"

namespace elbm::lattice {

/// The lattice's time step S, linearised about its present populations and solved directly.
class Linearisation {
public:
  /// The shift is the inverse of a long implicit time step. Even a slight one keeps what the
  /// lattice conserves, such as the mass in a closed box. The rounding is that of the Derivatives.
  /// The StreamingMatrix must outlive this.
  Linearisation(SplitLattice& lattice, const StreamingMatrix& streaming, double shift,
                double rounding, Monitor& monitor);

  /// What it would take on each rank, from the box's size alone: seconds of one core, and bytes.
  struct Cost {
    double seconds;
    double bytes;
  };
  static Cost cost(const Box& box, double gasShare, int ranks);

  /// Replaces r with the solution d of (1 + shift) d - S' d = r. Both are as SplitLattice::read
  /// gives them.
  void solve(double* r) const;

private:
  Index nodeOf(Index element) const { return streaming_.network().elements().order()[element]; }
  std::vector<double> rowsOf(Index element) const;

  const StreamingMatrix& streaming_;
  int directions_;
  Index nodes_;
  double scale_;
  Derivatives collisions_;
  SplitDissection dissection_;
};

}  // namespace elbm::lattice
