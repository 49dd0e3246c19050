#pragma once

#include <optional>

#include "kinetic/correction/Synthetic.h"
#include "kinetic/transport/SweepPipeline.h"
#include "problem/Archive.h"

namespace elbm::kinetic {

/// The steady problem as a fixed point. Its unknowns are what a sweep holds fixed, in one vector:
/// the conserved fields at each node, the density that each wall node emits and, only where they
/// are needed, Shakhov's heat flux, the shear on stepped walls, the populations that faces echo,
/// and the departure of a quasi-chemical or gradient collision from BGK.
///
/// The target is w exp(multipliers . invariants), and at the fixed point its moments are those of
/// f. So it is the minimiser of H there, and no sweep has to search for that.
///
/// Each rank holds the unknowns of its slab, and every function but weights is collective.
class Iteration {
public:
  explicit Iteration(const Domain& domain);

  Eigen::VectorXd start() const;
  /// Whether every density and temperature is positive.
  bool physical(const Eigen::VectorXd& x) const;
  /// Prepares the macroscopic correction for flows near x. See Synthetic for a thorough one.
  void linearise(const Eigen::VectorXd& x, bool thorough, Monitor& monitor);
  bool linearised() const { return synthetic_.has_value(); }
  bool improvable() const { return linearised() && synthetic_->relaxes(); }
  /// Whether inertia or the collision rate has changed much since then.
  bool farFromLinearisation(const Eigen::VectorXd& x) const;
  /// One sweep and its correction: the change that they make to x.
  Eigen::VectorXd step(const Eigen::VectorXd& x, Monitor& monitor);
  /// One more sweep, for the moments of f.
  NodeProbes observe(const Eigen::VectorXd& x);
  /// Stores or loads x, as an array for each kind of unknown.
  void persist(Archive& archive, Eigen::VectorXd& x) const;

  /// Weights that give each unknown its due share of a norm, with the momentum's scaled.
  Eigen::VectorXd weights(double momentum) const;
  /// The norms of the momentum and of all the unknowns.
  std::array<double, 2> norms(const Eigen::VectorXd& x) const;

private:
  struct Swept {
    Eigen::MatrixXd moments;
    Eigen::VectorXd outflows;
    Eigen::MatrixXd departing;
    Eigen::MatrixXd whole;
  };
  /// A part of the unknowns, as a matrix with a column for each node or face node.
  struct Part {
    Index first = 0, rows = 0, columns = 0;
    Index end() const { return first + rows * columns; }
    auto of(Eigen::VectorXd& x) const {
      return Eigen::MatrixXd::Map(x.data() + first, rows, columns);
    }
    auto of(const Eigen::VectorXd& x) const {
      return Eigen::MatrixXd::Map(x.data() + first, rows, columns);
    }
  };

  GasState cellState(const Eigen::VectorXd& x, Index cell) const;
  const Swept& sweep(const Eigen::VectorXd& x, bool observing, Monitor& monitor);
  void stepHeatFlux(const Eigen::VectorXd& x, const Swept& swept, Eigen::VectorXd& step) const;
  void stepExtras(const Eigen::VectorXd& x, const Swept& swept, Eigen::VectorXd& step) const;
  void stepFaces(const Eigen::VectorXd& x, const Swept& swept, Eigen::VectorXd& step,
                 NodeInvariants& sources) const;
  void correctFaces(NodeInvariants errors, Eigen::VectorXd& step) const;
  void holdMass(const Eigen::VectorXd& x, Eigen::VectorXd& step) const;

  const Domain& domain_;
  const Mesh& mesh_;
  SweepPipeline pipeline_;
  Part fields_, heatFlux_, walls_, shears_, mirrored_, extras_;
  Eigen::VectorXd weights_;
  /// For each slot and side: the invariants of the velocities that head there, in the order of
  /// mirrored, and their weights times their speeds.
  struct Half {
    Eigen::Matrix<double, Eigen::Dynamic, 5> invariants;
    Eigen::VectorXd weights;
    Eigen::VectorXd flows;
    Invariants carried;                       // by the gas at rest
    Eigen::Matrix<double, 5, 3> perVelocity;  // and what a drift adds to that
  };
  const Half& half(int slot, int side) const { return halves_[2 * slot + (side > 0 ? 1 : 0)]; }
  const Half& half(const Face& face) const { return half(face.slot, face.side); }
  std::vector<Half> halves_;
  std::vector<Swept> sums_;  // of each group of octants; kept, since fresh pages are slow
  std::vector<Target> targets_;
  std::vector<double> rates_;
  Background linearisedAt_;
  std::optional<Synthetic> synthetic_;
};

}  // namespace elbm::kinetic
