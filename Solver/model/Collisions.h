// Collision integrals Delta(f) on any velocity set, for a relaxation time of 1:
//
//   BGK             feq - f                       (Bhatnagar, Gross and Krook 1954)
//   Shakhov         feq (1 + s) - f               (Shakhov 1968)
//   Rykov           feq* (1 + s) (1 + b) - f      (after Rykov 1975)
//   Gradient        -f r                          (the paper)
//   QuasiChemical   -f (1 - P) 2 sinh(r/2)        (the paper)
//
//   s = (1 - Pr) (q . C) (C^2/T - 5) / (5 rho T^2),   r = (1 - P) ln(f/w).
//
// C = c - u is the peculiar velocity, q the heat flux, and P the least-squares projection on the
// collision invariants under the weights f. Shakhov's and Rykov's have no H theorem far from
// equilibrium.
//
// Rykov's is Shakhov's for a real gas, whose symbols are in RealGas.h. Its molecules may have an
// internal energy e, of which a collision keeps most of what departs from equilibrium:
//
//   e* = e(T) + (1 - 1/Z) (e - e(T)),   T* = T - 2 (e* - e(T)) / 3,
//   b = xi (e* + (1 - A_i) q_i . C / (rho T*)) / sigma.
//
// T is the temperature that the whole energy has in equilibrium, and q_i the flux of the internal
// energy. feq* is the Maxwellian at T*, and s is taken at T* too, with A_t for Pr. One Maxwellian
// in place of Rykov's two is the form of Andries, Le Tallec, Perlat and Perthame (2000). The two
// agree to first order in e - e(T).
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

/// Whether the collision's target keeps a part of the heat flux.
constexpr bool keepsHeatFlux(Collision kind) {
  return kind == Collision::Shakhov || kind == Collision::Rykov;
}

/// What a target depends on beside the conserved moments, per unit volume: q, q_i and
/// rho (e - e(T)).
using Departure = Eigen::Matrix<double, 7, 1>;
enum DeparturePart { kHeatFlux = 0, kInternalHeatFlux = 3, kInternalSurplus = 6 };

/// How many of those a collision needs.
inline int departuresOf(const VelocitySet& set, Collision kind) {
  return set.molecular() ? Departure::RowsAtCompileTime : keepsHeatFlux(kind) ? 3 : 0;
}
/// The share of each that a collision takes away, at the temperature 1 + warming.
Departure relaxedShares(const VelocitySet& set, double warming);

/// What BGK, Shakhov or Rykov collisions relax the populations at one point to.
struct CollisionTarget {
  Invariants multipliers;  // of feq
  Eigen::Vector3d velocity;
  double inverseT;
  Eigen::Vector3d shakhov;                             // (1 - Pr) q / (5 rho T^2)
  Eigen::Vector4d internal = Eigen::Vector4d::Zero();  // b / xi, as factors of c and of 1

  static CollisionTarget of(const Invariants& lambda, const GasState& gas, const Eigen::Vector3d& q,
                            double prandtl = kShakhovPrandtl) {
    const double inverse = 1 / gas.temperature();
    return {lambda, gas.velocity, inverse,
            (1 - prandtl) / 5 * inverse * inverse / gas.density() * q};
  }
  /// That of Rykov's collision if the set has a real gas, and else Shakhov's, which with no
  /// departure is BGK's. Its multipliers are those of the continuous Maxwellian.
  static CollisionTarget of(const VelocitySet& set, const GasState& gas,
                            const Departure& departure);

  /// Multiplies `count` populations, from velocity `first` on, by 1 + s.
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
  /// b / xi for a velocity.
  double internalFactor(const VelocitySet& set, Eigen::Index i) const {
    return internal[0] * set.velocities(i, 0) + internal[1] * set.velocities(i, 1) +
           internal[2] * set.velocities(i, 2) + internal[3];
  }
  /// Multiplies a run of `count` populations by 1 + b: in place for the level -1, and into `upper`
  /// for the level 1.
  void splitIntoLevels(const VelocitySet& set, Eigen::Index first, Eigen::Index count,
                       double* __restrict h, double* __restrict upper) const {
    for (Eigen::Index i = 0; i < count; ++i) {
      const double shift = (1 + h[i]) * internalFactor(set, first + i);
      upper[i] = h[i] + shift;
      h[i] -= shift;
    }
  }
};

/// Keeps scratch space, so each thread needs its own copy.
class CollisionIntegral {
public:
  /// The set must outlive this. It has a real gas just if the collision is Rykov's.
  CollisionIntegral(const VelocitySet& set, Collision kind);

  /// Sets change to Delta/w. Returns the entropy production, grad H . Delta, as a sum of terms of
  /// one sign, which stays accurate however close to equilibrium f is. Rykov's returns 0.
  double operator()(const Eigen::Ref<const Eigen::VectorXd>& h, Eigen::Ref<Eigen::VectorXd> change);

private:
  double relaxToTarget(const Eigen::Ref<const Eigen::VectorXd>& h,
                       Eigen::Ref<Eigen::VectorXd>& change);
  void relaxRealGas(const Eigen::Ref<const Eigen::VectorXd>& h,
                    Eigen::Ref<Eigen::VectorXd>& change);
  double descendH(const Eigen::Ref<const Eigen::VectorXd>& h, Eigen::Ref<Eigen::VectorXd>& change);

  const VelocitySet* set_;
  Collision kind_;
  Eigen::VectorXd scratch_;
};

}  // namespace elbm
