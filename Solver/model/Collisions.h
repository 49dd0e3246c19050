// Collision integrals Delta(f) on any velocity set, for a relaxation time of 1:
//
//   BGK             feq - f                       (Bhatnagar, Gross and Krook 1954)
//   Shakhov         feq (1 + s) - f               (Shakhov 1968)
//   Gradient        -f r                          (the paper)
//   QuasiChemical   -f (1 - P) 2 sinh(r/2)        (the paper)
//
//   s = (1 - Pr) (q . C) (C^2/T - 5) / (5 rho T^2),   r = (1 - P) ln(f/w).
//
// C = c - u is the peculiar velocity, q the heat flux, and P the least-squares projection on the
// collision invariants under the weights f. Shakhov's alone has no H theorem far from equilibrium.
//
// Gradient is the paper's single-relaxation-time gradient model, whose matrices reduce to this form
// because H has a diagonal Hessian. QuasiChemical has a reaction for each velocity, which replaces
// such a molecule by the mixture, f times an invariant, with the same mass, momentum and energy.
// Its affinity is r. The paper's difference of exponentials is 2 sinh(r/2) times their geometric
// mean, and the rate constant is f over that mean. Rates that did not follow f would relax a moving
// or warmer gas at another speed, and miss its viscous heating.
#pragma once

#include "model/Equilibrium.h"
#include "problem/Choices.h"

namespace elbm {

/// The Prandtl number of a monatomic gas, which Shakhov's collision has. The others have 1.
inline constexpr double kShakhovPrandtl = 2.0 / 3;

/// What BGK or Shakhov collisions relax the populations at one point to: feq (1 + s).
struct CollisionTarget {
  Invariants multipliers;  // of feq
  Eigen::Vector3d velocity;
  double inverseT;
  Eigen::Vector3d shakhov;  // (1 - Pr) q / (5 rho T^2)

  static CollisionTarget of(const Invariants& lambda, const GasState& gas,
                            const Eigen::Vector3d& q) {
    const double inverse = 1 / gas.temperature();
    return {lambda, gas.velocity, inverse,
            (1 - kShakhovPrandtl) / 5 * inverse * inverse / gas.density() * q};
  }
  /// Multiplies `count` populations, from velocity `first` on, by 1 + s. It is inline so that the
  /// transport sweep vectorises it for each instruction set.
  void applyShakhov(const VelocitySet& set, Eigen::Index first, Eigen::Index count,
                    double* __restrict h) const {
    for (Eigen::Index i = 0; i < count; ++i) {
      const double x = set.velocities(first + i, 0) - velocity[0];
      const double y = set.velocities(first + i, 1) - velocity[1];
      const double z = set.velocities(first + i, 2) - velocity[2];
      const double along = shakhov[0] * x + shakhov[1] * y + shakhov[2] * z;
      h[i] += (1 + h[i]) * along * ((x * x + y * y + z * z) * inverseT - 5);
    }
  }
};

/// Keeps scratch space, so each thread needs its own copy.
class CollisionIntegral {
public:
  /// The set must outlive this.
  CollisionIntegral(const VelocitySet& set, Collision kind);

  /// Sets change to Delta/w. Returns the entropy production, grad H . Delta, as a sum of terms of
  /// one sign, which stays accurate however close to equilibrium f is.
  double operator()(const Eigen::Ref<const Eigen::VectorXd>& h, Eigen::Ref<Eigen::VectorXd> change);

private:
  double relaxToTarget(const Eigen::Ref<const Eigen::VectorXd>& h,
                       Eigen::Ref<Eigen::VectorXd>& change);
  double descendH(const Eigen::Ref<const Eigen::VectorXd>& h, Eigen::Ref<Eigen::VectorXd>& change);

  const VelocitySet* set_;
  Collision kind_;
  Eigen::VectorXd scratch_;
};

/// The alpha of the entropy condition H(f + alpha Delta) = H(f), or the one at which a population
/// would vanish if that comes first. Change and production are those of a CollisionIntegral.
double entropicAlpha(const VelocitySet& set, const Eigen::Ref<const Eigen::VectorXd>& h,
                     const Eigen::Ref<const Eigen::VectorXd>& change, double production);

}  // namespace elbm
