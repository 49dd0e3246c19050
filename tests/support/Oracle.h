// ELBGK written plainly from the paper, in extended precision, with two copies of the populations
// and none of the solver's code. It is what the tuned kernel must reproduce.
#pragma once

#include <optional>
#include <vector>

#include "lattice/Lattice.h"

namespace elbm::test {

using Real = long double;
using Distribution = std::vector<Real>;  // f itself, for each direction

Real entropy(const Distribution& f);
Distribution equilibriumOf(const Distribution& f);
Distribution equilibrium(int dimension, Real density, const std::array<Real, 3>& velocity);
/// The root of the entropy condition by bisection, or the alpha at which a population vanishes.
Real entropicAlpha(const Distribution& f);

Distribution distributionOf(int dimension, const lattice::Populations& h);
lattice::Populations populationsOf(const Distribution& f);

/// A box that is periodic along x and z, and periodic or walled along y.
class Oracle {
public:
  /// Copies the lattice's box and state. A fixed alpha of 2 gives plain BGK.
  explicit Oracle(const lattice::Lattice& lattice, std::optional<Real> fixedAlpha = {});

  void step();
  const std::vector<Distribution>& nodes() const { return f_; }
  /// The largest difference from the lattice in any f/w.
  double distanceFrom(const lattice::Lattice& lattice) const;

private:
  void collide(Distribution& f) const;
  Index wrapped(Cell node) const;
  void halfwayWall(const std::vector<Distribution>& collided, const Cell& node, int normal);
  void onNodeWall(const std::vector<Distribution>& collided, const Cell& node, int normal);
  Distribution wallEquilibrium(int normal) const;

  lattice::Box box_;
  Grid grid_;
  std::optional<Real> fixedAlpha_;
  std::vector<Distribution> f_;
};

}  // namespace elbm::test
