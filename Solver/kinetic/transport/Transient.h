#pragma once

#include "kinetic/mesh/Domain.h"
#include "model/Collisions.h"
#include "problem/Archive.h"
#include "problem/Monitor.h"

namespace elbm::kinetic {

/// The kinetic equation in time: the sweep's discontinuous Galerkin transport, stepped by Heun's
/// method. Both are of second order, and mass, momentum and energy move only through faces.
/// Unlike a sweep it keeps every population of the slab. Its functions are collective.
class Transient {
public:
  /// Starts in the equilibrium of the task's start. The domain must outlive this.
  explicit Transient(const Domain& domain, Monitor&& monitor = {});

  /// The longest step that is safely stable for the transport and for the collisions.
  static double timeStepOf(const Domain& domain);
  double timeStep() const { return timeStep_; }
  void advance(Index steps);
  NodeProbes observe() const;
  bool finite() const;
  void persist(Archive& archive);

private:
  /// Sets out to keep * out + (1 - keep) * (h + timeStep dh/dt).
  void stage(Eigen::MatrixXd& h, double keep, Eigen::MatrixXd& out);
  /// The populations on a cell's own side of one of its faces.
  auto trace(const Eigen::MatrixXd& h, Index cell, int slot, int side, int node) const;
  void prepareWalls(const Eigen::MatrixXd& h);
  void addTransport(const Eigen::MatrixXd& h, Index cell, Eigen::MatrixXd& change) const;
  void setEntering(const Eigen::MatrixXd& h, Index cell, int slot, int side, int node,
                   Eigen::ArrayXd& entering) const;

  const Domain& domain_;
  CollisionIntegral integral_;
  std::array<std::array<Eigen::ArrayXd, 2>, 3> towards_;  // speeds, by slot and side
  Eigen::MatrixXd h_;                                     // a column for each node, the ghosts' too
  Eigen::MatrixXd predicted_;
  Eigen::VectorXd wallDensities_;
  Eigen::Matrix3Xd wallDrifts_;
  double timeStep_ = 0;
};

}  // namespace elbm::kinetic
