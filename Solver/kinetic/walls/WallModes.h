// Maxwell's wall about the true normal n of a staircase (mesh/Staircase.h).
//
// No velocity set holds the mirror images of its velocities in a slanted plane, and mirroring them
// in the cells' faces would make the wall rough. So the molecules that reach the wall are expanded
// in a few modes phi_k(c) that a mirror leaves as they are, and near the wall
//
//   h = h_wall + drift . c + chi(c) sum_k b_k phi_k(c),   chi = 1 where c . n < 0, else 1 - sigma.
//
// h_wall is the diffuse emission and sigma the accommodation. A stepped face emits this h. It holds
// for c . n < 0 too, so molecules that are still on their way to the true wall pass through the
// steps. On a grain, so do those below the horizon (geometry/Horizon.h). The amplitudes b follow
// from a Galerkin condition on the molecules that strike the faces:
//
//   pooled sum_i w_i |c_i . n_face| phi_k(c_i) (h_i - that expansion) = 0.
//
// Tangential momentum and energy are among the modes, so the wall takes the share sigma of each.
// The density of h_wall returns the mass exactly, as on any wall. With s = |c . n| and c_t the
// velocity along a tangent, the modes are
//
//   1, s, c^2, c_t                      always; the first only absorbs an error of the density
//   c_t c^2, c_t max(0, 1 - s/a)^2      where sigma < 1: for creep, and for grazing molecules
//   c_t b / sqrt(s^2 + b s / 2 + b^2)   in a rarefied gas: 1 - exp(-b/s), of a flight across the
//                                       gap, where b is the gap over the collision time tau
//   c_x s / (c^2 - c_x^2 + a^2)         where sigma < 1 in 3D: for long flights down a tube
//
// A node that stands a depth d out of the true wall also emits what its molecules have gained on
// their way from there, or have yet to gain:
//
//   d (S - c . grad h_wall) / (c . n),
//
// with S the drive, and the gradient that of the wall's density and temperature. Without it the
// steps would shorten every long flight. Its amplitudes, the "gains", follow the b among the rows.
// Collisions on that way add d (u c_t - h) / (tau c . n), with u the gas's slip. The drift is the
// part of that which does not depend on s, and in a rarefied gas a third gain holds the rest.
#pragma once

#include "kinetic/mesh/Domain.h"

namespace elbm::kinetic {

/// Amplitudes and moments have a row for each mode, and a column for each BoundaryFace::smooth.
class WallModes {
public:
  /// The domain must outlive this. Collective, like the fits and emissions.
  explicit WallModes(const Domain& domain);

  /// None if no rank has smooth faces.
  Index rows() const { return rows_; }
  Index columns() const { return static_cast<Index>(faces_.size()); }

  /// These take a face's h for the velocities of an octant, one node after another from the upwind
  /// corner. The first adds the modes to what enters the gas, and the second adds what leaves it to
  /// the moments.
  void emit(const BoundaryFace& face, int octant, const double* amplitudes, double* h) const;
  void measure(const BoundaryFace& face, int octant, const double* h, double* moments) const;
  /// The moments of h = psi . U, given U in a column for each node.
  Eigen::MatrixXd measure(const Eigen::Matrix<double, 5, Eigen::Dynamic>& fields) const;

  /// The amplitudes, given those moments and Domain::surpluses, which then lose what the modes
  /// emit.
  Eigen::MatrixXd fit(Eigen::MatrixXd moments, const Eigen::Matrix3Xd& drifts,
                      Eigen::VectorXd& surpluses) const;
  /// The same for a change in the molecules that strike.
  Eigen::MatrixXd fitChange(Eigen::MatrixXd moments, Eigen::VectorXd& surpluses) const;
  /// All of it at once, given every node's h: what the modes add to each face node's emission.
  Eigen::MatrixXd emissions(const Eigen::MatrixXd& h, const Eigen::Matrix3Xd& drifts,
                            Eigen::VectorXd& surpluses) const;
  void subtractEmitted(const Eigen::Ref<const Eigen::MatrixXd>& amplitudes,
                       Eigen::VectorXd& surpluses) const;
  /// The invariants that the modes carry into the gas.
  Invariants inflow(const BoundaryFace& face, const double* amplitudes) const;

private:
  struct Face {
    Index number;  // among the domain's faces
    Index facet;   // of the staircase
    Eigen::Vector3d normal;
    Eigen::Matrix<double, 3, 2> tangents;
    double grazing = 0;  // the square of the c . n below which a flight ends before the true wall
    double horizon = 0;
    Eigen::Vector3d warming = Eigen::Vector3d::Zero();  // the gradient of its temperature
    /// The moments of the chi phi that strike it, and the inverse of their pooled value.
    Eigen::MatrixXd gram{}, inverse{};
    /// How far the molecules that leave it lag behind the gas, for each of a tangent's modes.
    Eigen::VectorXd lag{};
    /// The moments of the five invariants, and of the wall's equilibrium at unit density.
    Eigen::Matrix<double, Eigen::Dynamic, 6> struck{};
    Eigen::Matrix<double, 5, Eigen::Dynamic> emitted{};
  };

  /// phi in a column for each mode, and then chi, for a run of velocities. It is kept until the
  /// thread's next call.
  Eigen::Map<Eigen::ArrayXXd> modesAt(const Face& face, Index first, Index count) const;
  void surveyFaces();
  /// Along the wall, in a row for each facet, given a column of its nodes' values. Collective.
  Eigen::MatrixXd gradientsOf(const Eigen::MatrixXd& values) const;
  /// Driven says whether the gains hold the drive and the wall's temperature too.
  Eigen::MatrixXd fitted(Eigen::MatrixXd moments, bool driven, Eigen::VectorXd& surpluses) const;
  void prepare(Face& face, const Eigen::VectorXd& shares) const;
  /// Pools moments along the wall and solves for the amplitudes.
  Eigen::MatrixXd solved(const Eigen::MatrixXd& moments) const;

  const Domain& domain_;
  int tangents_ = 0;
  bool mirrors_ = false;
  bool flights_ = false;  // whether the gas is rarefied
  Index vectors_ = 0;     // the modes that each tangent has; they follow the scalars
  Index scalars_ = 0;
  Index fitted_ = 0;
  Index rows_ = 0;  // those, and two or three gains for each tangent
  std::vector<Face> faces_;
};

}  // namespace elbm::kinetic
