// The steady kinetic equation of Task.h as a fixed point: accelerated source iteration.
//
// The unknowns x are what a transport sweep holds fixed, in one vector: the conserved moments U at
// each node and the density rho_w of each wall node; and, only where they are needed, the heat
// flux and the rest of a Departure, stepped walls' shear and modes, f_reflected, and
// Delta - Delta_BGK of a quasi-chemical or gradient collision. One step is
//
//   1. solve   c . grad f + nu f = nu f_target(x) + S           (TransportSweep.h)
//   2. dU = sum psi (f - f_target); the other unknowns' dx is their value from f, less that in x
//   3. solve   L e = nu dU + the change in the boundaries' inflow   (Synthetic.h)
//   4. add e to dU, and the populations w psi . e to the boundaries' unknowns.
//
// The equilibrium in f_target is w exp(lambda . psi), with the lambda of the continuous Maxwellian
// of U. At the fixed point dU = 0, so it has the moments of f and is the minimiser of H, which no
// step has had to search for.
#pragma once

#include <optional>

#include "kinetic/correction/Synthetic.h"
#include "kinetic/transport/SweepPipeline.h"
#include "kinetic/walls/Exchange.h"
#include "problem/Archive.h"

namespace elbm::kinetic {

/// Each rank holds the unknowns of its slab, and every function but weights is collective.
class Iteration {
public:
  explicit Iteration(const Domain& domain);

  Eigen::VectorXd start() const;
  /// Whether every density is positive, and every temperature within reason.
  bool physical(const Eigen::VectorXd& x) const;
  /// Prepares the synthetic correction for flows near x. See Synthetic for a thorough one.
  void linearise(const Eigen::VectorXd& x, bool thorough, Monitor& monitor);
  bool linearised() const { return synthetic_.has_value(); }
  bool improvable() const { return linearised() && synthetic_->relaxes(); }
  /// Whether inertia or the collision rate has changed much since then.
  bool farFromLinearisation(const Eigen::VectorXd& x) const;
  /// One transport sweep and its correction: the change that they make to x.
  Eigen::VectorXd step(const Eigen::VectorXd& x, Monitor& monitor);
  /// Whether that step had to be shortened anywhere, as it has while a jet forms.
  bool restrained() const { return restrained_; }
  /// Solves for a gas that collides at this share of its true rate.
  void setRateShare(double share) { rateShare_ = share; }
  double rateShare() const { return rateShare_; }
  /// One more transport sweep, for the moments of f.
  NodeMoments observe(const Eigen::VectorXd& x);
  /// The mass that entered by each port in the last transport sweep, if the task has a closure.
  const std::vector<double>& portInflows() const { return portInflows_; }
  /// What the walls exchanged with the gas in the last one that observed.
  const Exchange& exchange() const { return sums_[0].exchange; }

  /// The parts of a step, for an oscillation. The first sweeps x + i y, where y is the other's.
  void sweepWith(Iteration& imaginary, const Eigen::VectorXd& x, const Eigen::VectorXd& y,
                 bool observing, Monitor& monitor);
  NodeMoments sweptMoments() const;
  /// The change that the last sweep makes to x, and the sources of its correction.
  Eigen::VectorXd sweptStep(const Eigen::VectorXd& x, NodeInvariants& sources) const;
  NodeInvariants errorFrom(const NodeInvariants& sources) const {
    return synthetic_->errorFrom(sources);
  }
  void addError(NodeInvariants errors, Eigen::VectorXd& step) const;

  /// Stores or loads x, as an array for each kind of unknown.
  void persist(Archive& archive, Eigen::VectorXd& x) const;

  /// Weights that give each unknown its due share of a norm, with the momentum's scaled.
  Eigen::VectorXd weights(double momentum) const;
  /// The norms of the momentum and of all the unknowns.
  std::array<double, 2> norms(const Eigen::VectorXd& x) const;

private:
  /// The arrays behind a SweepOutput.
  struct SweepSums {
    Eigen::MatrixXd moments, outgoing, populations, modeMoments;
    Eigen::VectorXd outflows, inflows;
    Exchange exchange;
  };
  /// A part of the unknowns, as a matrix with a column for each node, face or face node; or with
  /// none, where the case does not need it.
  struct Part {
    Index first = 0, rows = 0, columns = 0;
    Index end() const { return first + rows * columns; }
    template <class Vector>
    auto of(Vector& x) const {
      return Eigen::MatrixXd::Map(x.data() + first, rows, columns);
    }
  };

  GasState cellState(const Eigen::VectorXd& x, Index cell) const;
  /// Also sets outs_. The result points into x.
  SweepInput prepareSweep(const Eigen::VectorXd& x, bool observing);
  void sweep(const Eigen::VectorXd& x, bool observing, Monitor& monitor);
  void collectSweep();
  void stepHeatFlux(const Eigen::VectorXd& x, const SweepSums& swept, Eigen::VectorXd& step) const;
  void stepNonBgk(const Eigen::VectorXd& x, const SweepSums& swept, Eigen::VectorXd& step) const;
  void stepFaces(const Eigen::VectorXd& x, const SweepSums& swept, Eigen::VectorXd& step,
                 NodeInvariants& sources) const;
  void correctFaces(NodeInvariants errors, Eigen::VectorXd& step) const;
  bool restrain(const Eigen::VectorXd& x, NodeInvariants& errors) const;
  void holdMass(const Eigen::VectorXd& x, Eigen::VectorXd& step) const;

  const Domain& domain_;
  const Mesh& mesh_;
  SweepPipeline pipeline_;
  WallModes modes_;
  Part amplitudes_;
  Part fields_, heatFlux_, walls_, shears_, reflected_, nonBgk_;
  Eigen::VectorXd weights_;
  /// For each dim and side: the velocities that head there, in the order of the reflected
  /// populations.
  const VelocitySet& half(int dim, int side) const { return halves_[2 * dim + (side > 0 ? 1 : 0)]; }
  std::vector<VelocitySet> halves_;
  std::vector<SweepSums> sums_;  // of each group of octants; kept, since fresh pages are slow
  std::vector<SweepOutput> outs_;
  Eigen::Matrix3Xd drifts_;
  std::vector<CollisionTarget> targets_;
  std::vector<double> rates_;
  std::vector<double> turning_, portInflows_;
  double rateShare_ = 1;
  bool restrained_ = false;
  Background linearisedAt_;
  std::optional<Synthetic> synthetic_;
};

}  // namespace elbm::kinetic
