#pragma once

#include <Eigen/Core>
#include <functional>

#include "linear/mesh/PoreMesh.h"

namespace elbm::linear {

/// A cell's departure from the gas at rest, under a unit force along x. Lengths are in cells,
/// speeds in sqrt(RT), and the rest is relative to the mean state.
struct CellFlow {
  double pressure = 0, temperature = 0;
  Eigen::Vector3d velocity = Eigen::Vector3d::Zero();
  Eigen::Vector3f heatFlux = Eigen::Vector3f::Zero();
  Eigen::Array<float, 6, 1> stress = Eigen::Array<float, 6, 1>::Zero();  // without its trace
};

/// A facet's traction and heat flux, in those units.
using FacetLoads = std::vector<Eigen::Vector4d>;

/// Where this rank's velocities are among the unknowns: those groups of `stride` values each have
/// `count` of them, from `first` on.
struct Velocities {
  Span groups;
  int stride, first, count;
};

/// The linear equations A x = b of a flow, with a rough inverse M of A. A rank has the unknowns of
/// its slab and its halo, and the calls are collective. A way is zero at the ghosts.
class System {
public:
  virtual ~System() = default;

  virtual Index size() const = 0;
  /// This rank's own unknowns of each kind.
  virtual std::vector<Span> own() const = 0;
  /// M (b - A x), which estimates the way to the solution. The residual is taken in double. It may
  /// fill the ghosts of x.
  virtual void step(double* x, float* way) = 0;
  /// -M A v, in single precision. The ghosts of v are zero before and after.
  virtual void respond(float* v, float* way) = 0;
  virtual Velocities velocities() const = 0;
  /// Adds that share of the flow to each cell's. The last call must have been step(x).
  virtual void addFlow(const double* x, double share, std::vector<CellFlow>& flows) const = 0;
  /// Likewise of the load on each facet.
  virtual void addLoads(const double* x, double share, FacetLoads& loads) const = 0;
};

}  // namespace elbm::linear
