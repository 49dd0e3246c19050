#pragma once

#include "lattice/steady/Derivatives.h"
#include "lattice/steady/StreamingMatrix.h"

namespace elbm::lattice {

/// The lattice's time step S, linearised about its present populations and solved directly.
class Linearisation {
public:
  /// The shift is the inverse of a long implicit time step. Even a slight one keeps what the
  /// lattice conserves, such as the mass in a closed box. The grain is that of the Derivatives. The
  /// wiring must outlive this.
  Linearisation(SplitLattice& lattice, const StreamingMatrix& wiring, double shift, double grain,
                Monitor& monitor);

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
  Index nodeOf(Index element) const { return wiring_.network().elements().order()[element]; }
  std::vector<double> weightsOf(Index element) const;

  const StreamingMatrix& wiring_;
  int directions_;
  Index nodes_;
  double scale_;
  Derivatives collisions_;
  SplitDissection dissection_;
};

}  // namespace elbm::lattice
