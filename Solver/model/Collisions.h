#pragma once

#include "model/Equilibrium.h"
#include "problem/Choices.h"

namespace elbm {

/// The Prandtl number of a monatomic gas, which Shakhov's collision has. The others have 1.
inline constexpr double kShakhovPrandtl = 2.0 / 3;

/// A collision integral on any velocity set, for a relaxation time of 1.
///
///  - BGK: feq - f.
///  - Gradient: the paper's single-relaxation-time gradient model. With H's diagonal Hessian its
///    matrices reduce to -f r, where r is what the invariants, fitted under the weights f, leave
///    of ln(f/w).
///  - QuasiChemical: the paper's sum of reactions, one for each velocity. In it a molecule of that
///    velocity is replaced by the mixture, f times an invariant, that has the same mass, momentum
///    and energy. Its affinity is then r. The paper's difference of exponentials is 2 sinh(r/2)
///    times their geometric mean, and the rate is f over that mean. Reactions that did not follow
///    f would relax a moving or warmer gas at other rates, and miss its viscous heating.
///  - Shakhov: BGK towards an equilibrium that keeps a third of the heat flux. It alone is not
///    admissible in the paper's sense, since it has no H theorem far from equilibrium.
///
/// An object keeps scratch space, so each thread needs its own copy.
class CollisionIntegral {
public:
  /// The set must outlive this.
  CollisionIntegral(const VelocitySet& set, Collision kind);

  /// Sets change to Delta/w. Returns the entropy production, grad H . Delta, as a sum of terms of
  /// one sign, which stays accurate however close to equilibrium f is.
  double operator()(const Eigen::Ref<const Eigen::VectorXd>& h, Eigen::Ref<Eigen::VectorXd> change);

private:
  double relax(const Eigen::Ref<const Eigen::VectorXd>& h, Eigen::Ref<Eigen::VectorXd>& change);
  double descend(const Eigen::Ref<const Eigen::VectorXd>& h, Eigen::Ref<Eigen::VectorXd>& change);

  const VelocitySet* set_;
  Collision kind_;
  Eigen::VectorXd scratch_;
};

/// The alpha of the entropy condition H(f + alpha Delta) = H(f), or the one at which a population
/// would vanish if that comes first. Change and production are those of a CollisionIntegral.
double entropicAlpha(const VelocitySet& set, const Eigen::Ref<const Eigen::VectorXd>& h,
                     const Eigen::Ref<const Eigen::VectorXd>& change, double production);

}  // namespace elbm
