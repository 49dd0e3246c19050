#pragma once

#include "lattice/steady/March.h"
#include "lattice/steady/State.h"
#include "problem/Monitor.h"

namespace elbm::lattice {

/// A rough model of the creeping flow that a field of forces drives through the lattice's gas.
///
/// It steps Stokes's equations on the faces between the nodes, with a viscosity so great that they
/// settle in a few hundred cheap steps, and scales the answer to the true one. It serves only to
/// guess how far a slow drift of the lattice will go, so single precision is ample.
class StokesPreconditioner {
public:
  StokesPreconditioner(SplitLattice& lattice, const RunGoal& plan);

  /// The lattice's steps in which momentum crosses a gap, as far as this model follows it.
  static double viscousTime(const Box& box, const RunGoal& plan);
  /// What addFlow costs, in the lattice's steps.
  static double work(const Box& box, const RunGoal& plan);

  /// Takes the momentum of a change as a force, and adds the flow that it drives, times the factor.
  void addFlow(State& change, double factor, Monitor& monitor);

private:
  /// The arrays of creep::Faces.
  struct Component {
    std::vector<float> flow, next, force, kept;
  };

  Index indexOf(const Cell& local) const;
  float keptOn(const Cell& node, int axis) const;
  void step();
  void continueEnds();
  /// Copies the outermost nodes of a field to the ghosts beyond the opposite periodic face.
  void wrap(std::vector<float>& field) const;
  void renewHalos();

  SplitLattice& lattice_;
  const Box& box_;  // the slab's
  Cell strides_{};
  Index steps_;
  std::vector<Component> components_;
  std::vector<float> pressure_;
  std::vector<std::array<Index, 2>> ends_;  // the open nodes of developed ends, and their sides
};

}  // namespace elbm::lattice
