#pragma once

#include <memory>

#include "kinetic/Blocks.h"
#include "kinetic/Domain.h"
#include "problem/Monitor.h"

namespace elbm::kinetic {

/// A column of the five invariants for each node.
using NodeInvariants = Eigen::Matrix<double, 5, Eigen::Dynamic>;

/// The velocity and the collision rate in each cell, the ghosts too.
using Background = Eigen::Matrix4Xd;
inline constexpr int kRate = 3;

/// The macroscopic correction of a sweep.
///
/// A sweep moves information by one free path, so errors that are smooth on that scale die slowly.
/// They obey the linearised Navier-Stokes-Fourier equations with slip, which this solves directly.
/// The equations take their fluxes from the velocity set and their basis from the mesh, so they
/// match the sweep however thick the cells are. Where that would cost too much, cells are gathered
/// into blocks some free paths wide. The correction changes how fast the sweeps converge, never
/// what they converge to.
class Synthetic {
public:
  /// Linearises about the background. Every rank solves for all the blocks.
  Synthetic(const Domain& domain, const Background& background, Monitor& monitor);
  ~Synthetic();

  /// The error that these sources of the invariants, per unit volume and time, would sustain.
  NodeInvariants errorFrom(const NodeInvariants& sources) const;

private:
  struct Factors;
  template <class Visit>
  void forEachNode(const Visit& visit) const;

  const Mesh& mesh_;
  std::vector<int> fields_;  // the invariants that are corrected
  Blocks blocks_;
  std::unique_ptr<Factors> factors_;
};

}  // namespace elbm::kinetic
