#pragma once

#include "lattice/Wiring.h"

namespace elbm::lattice {

/// The lattice's time step S, linearised about its present populations and solved directly.
class Linearisation {
public:
  /// The shift is the inverse of a long implicit time step. Even a slight one keeps what the
  /// lattice conserves, such as the mass in a closed box. The wiring must outlive this.
  Linearisation(SplitLattice& lattice, const Wiring& wiring, double shift, Monitor& monitor);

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
  Dense collisionOf(Index node) const;
  Front frontOf(Index element) const;

  const Wiring& wiring_;
  int directions_;
  Index nodes_;
  double scale_;
  mutable std::vector<double> collisions_;  // each node's derivative, times the scale
  SplitDissection dissection_;
};

}  // namespace elbm::lattice
