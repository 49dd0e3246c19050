// The steady Stokes flow u that a force F drives through the lattice's gas, found roughly, by
// artificial compressibility on a staggered grid:
//
//   du/dt = nu laplacian(u) - grad p + F,   dp/dt = -c^2 div u.
//
// u lives on the faces between the nodes, and p on the nodes. Walls have Navier's slip, with the
// length tau (2 - a) / a for the accommodation a. nu and c^2 are those of StokesKernel.h. That nu
// is so great that the flow settles in a few hundred cheap steps, and u is then scaled by nu /
// (tau/3) to the true viscosity. It serves only as a preconditioner, so single precision is ample.
#pragma once

#include "lattice/steady/March.h"
#include "lattice/steady/StateVector.h"
#include "problem/Monitor.h"

namespace elbm::lattice {

class StokesPreconditioner {
public:
  StokesPreconditioner(SplitLattice& lattice, const RunGoal& goal);

  /// The lattice's steps in which momentum diffuses across a gap H, with the slip length l up to H:
  /// H (H + 6 l) / (pi^2 viscosity), with 10 for pi^2.
  static double viscousTime(const Box& box, const RunGoal& goal);
  /// What addFlow costs, in the lattice's steps.
  static double work(const Box& box, const RunGoal& goal);

  /// Takes the momentum of a change as a force, and adds the flow that it drives, times the factor.
  void addFlow(StateVector& change, double factor, Monitor& monitor);

private:
  /// The arrays of stokes::Component.
  struct Component {
    std::vector<float> flow, next, force, damping;
  };

  Index indexOf(const Cell& local) const;
  float dampingOn(const Cell& node, int axis) const;
  void step();
  void continueEnds();
  void continuePorts();
  /// Copies the outermost nodes of a field to the ghosts beyond the opposite periodic face.
  void wrap(std::vector<float>& field) const;
  void renewHalos();

  SplitLattice& lattice_;
  const Box& box_;  // the subdomain's
  Cell strides_{};
  Index steps_;
  std::vector<Component> components_;
  std::vector<float> pressure_;
  std::vector<std::array<Index, 2>> ends_;   // the open nodes of developed ends, and their sides
  std::vector<std::array<Index, 3>> ports_;  // those of Open faces, their axes and their sides
};

}  // namespace elbm::lattice
