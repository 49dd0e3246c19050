// A diffuse wall that is smooth (SmoothWall.h), though molecules meet its steps. A facet that
// stands a depth d out of it emits what the gas would hold there:
//
//   h = rho_w + d c . s + f [ d (c . G) (c . n) / ((c . n)^2 + e) + chi (tau / J) c . s ]
//
//   rho_w = (2 P - P^2) m / J,      s = -P (S n)_t / tau,      G = (F - grad rho_w)_t.
//
// m is the net mass flux that the facet has to return, J the flux of a unit density, S the stress,
// and t marks the part along the wall.
//
//  - rho_w keeps a step from piling up gas, without letting mass diffuse along the wall.
//  - The shear s gives the gas's velocity where the facet stands (Main and Scovazzi 2018).
//  - G is what a molecule gains on its way between the wall and the facet. e bounds that way where
//    collisions or the wall's bend cut it short.
//  - The last term lets molecules that have not struck the smooth wall pass through the steps, with
//    the drift tau s / J that they bring. chi is 1 below the horizon, and else 0.
//
// The terms in brackets are those of free flights among the steps; geometry/Horizon.h has their
// share f. kinetic/walls/WallModes.h has the same terms, for any accommodation.
#pragma once

#include "geometry/Horizon.h"
#include "linear/System.h"
#include "linear/Transport.h"

namespace elbm::linear {

/// J, in a Maxwellian.
inline constexpr double kUnitFlux = 0.3989422804014327;
/// chi changes over this range of c . n.
inline constexpr double kHorizonWidth = 0.1;

/// The facets' part of KineticSystem.h. Its calls are collective, and write the own facets only.
class DiffuseWall {
public:
  /// The transport must outlive this.
  explicit DiffuseWall(const Transport& transport);

  /// J of the ordinates, across an axis.
  double unitFlux(int axis) const { return unitFluxes_[axis]; }
  /// G and e under that force. It borrows the ghosts of the facets' unknowns, and zeroes them.
  template <class Real>
  FacetValues<Real> gains(Real* x, double force) const;
  /// The change of the facets' unknowns in the sweep that gave those sums.
  template <class Real>
  void residual(const Real* x, const double* sums, float* r) const;
  /// Adds that share of what pooling moves along the wall, (P - 1) (1 - P) m, to the cells' flow.
  void addCarried(const double* x, const double* sums, double share,
                  std::vector<CellFlow>& flows) const;

private:
  /// m / J, and -(S n)_t / tau.
  template <class Real>
  FacetValues<Real> targets(const Real* x, const double* sums) const;

  const Transport& transport_;
  const PoreMesh& mesh_;
  const SmoothWall& wall_;
  double freeShare_;
  Vector3 unitFluxes_{};
};

}  // namespace elbm::linear
