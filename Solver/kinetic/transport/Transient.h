// The kinetic equation of Task.h in time, dh/dt = L(h), by Heun's method:
//
//   h* = h + dt L(h),   h_next = (h + h* + dt L(h*)) / 2.
//
// L has the upwind discontinuous Galerkin transport of the transport sweep. Both are of second
// order, and mass, momentum and energy move only through faces.
#pragma once

#include "kinetic/walls/Exchange.h"
#include "kinetic/walls/WallModes.h"
#include "model/Collisions.h"
#include "problem/Archive.h"
#include "problem/Monitor.h"

namespace elbm::kinetic {

/// Keeps every population of the slab. Its functions are collective.
class Transient {
public:
  /// Starts in the equilibrium of the task's start. The domain must outlive this.
  explicit Transient(const Domain& domain, Monitor&& monitor = {});

  /// The longest step that is safely stable for the transport and for the collisions.
  static double timeStepOf(const Domain& domain);
  double timeStep() const { return timeStep_; }
  void advance(Index steps);
  NodeMoments observe() const;
  Exchange exchange();
  bool finite() const;
  void persist(Archive& archive);

private:
  /// Sets out to keep * out + (1 - keep) * (h + timeStep dh/dt).
  void stage(Eigen::MatrixXd& h, double keep, Eigen::MatrixXd& out);
  void prepareWalls(const Eigen::MatrixXd& h);
  void addTransport(const Eigen::MatrixXd& h, Index cell, Eigen::MatrixXd& change) const;
  void setEntering(const Eigen::MatrixXd& h, Index cell, int dim, int side, int node,
                   Eigen::ArrayXd& entering) const;

  const Domain& domain_;
  CollisionIntegral integral_;
  Eigen::MatrixXd h_;  // a column for each node, the ghosts' too
  Eigen::MatrixXd predicted_;
  Eigen::VectorXd wallDensities_;
  Eigen::Matrix3Xd wallDrifts_;
  WallModes modes_{domain_};
  Eigen::MatrixXd modeEmissions_;  // what they add to h, in a column for each node of a smooth face
  double timeStep_ = 0;
};

}  // namespace elbm::kinetic
