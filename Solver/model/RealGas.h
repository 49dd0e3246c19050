// A gas with its own heat capacity and conductivity, in the units of the mean state. A temperature
// is given as its "warming", T - 1, which keeps every digit of a weak drive.
//
// Transport and collisions are linear in a molecule's internal energy. So two distributions tell
// all about it (Rykov 1975): that of the molecules, and that of the energy which they carry. Here
// they are the sum and the difference of the populations at two levels, xi = -1 and 1, which have
// sigma xi more energy than the gas at rest. In equilibrium
//
//   f = (the Maxwellian of the motion) (1 + xi e(T) / sigma),   e(T) = integral from 1 to T of c,
//
// for any internal heat capacity c(T). The levels are a basis and no quantum states, so a
// population may be negative. With sigma^2 = c(1), a small change of T adds the energy invariant to
// h, as it does for atoms. That lets the boundaries and the correction treat both alike.
//
// The heat flux of the motion and that of the internal energy relax at A_t and A_i times p / mu.
// The Chapman-Enskog expansion gives them the Eucken factors (problem/GasData.h)
//
//   f_t = 5 / (3 A_t),   f_i = 1 / A_i.
#pragma once

#include <vector>

#include "problem/Gas.h"

namespace elbm {

class RealGas {
public:
  /// A_t and A_i.
  struct Rates {
    double translation, internal;
  };

  RealGas(const Gas& gas, double meanTemperature);

  bool molecular() const { return spread_ > 0; }
  /// sigma.
  double spread() const { return spread_; }
  /// At the mean state.
  double prandtl() const;

  Rates rates(double warming) const;
  /// c.
  double internalCapacity(double warming) const;
  /// e.
  double internalEnergy(double warming) const;
  /// The warming at which e, or 3 (T - 1) / 2 + e, has that value.
  double warmingOfInternal(double energy) const { return warmingOf(energy, 0); }
  double warmingOfTotal(double energy) const { return warmingOf(energy, 1.5); }

private:
  /// The properties are linear in T between these, and constant beyond the last.
  struct Knot {
    double warming, capacity, energy;
    Rates rates;
  };
  /// The knots on either side of a warming, the one nearer to the mean first, and how far it is
  /// from that one to the other.
  struct Interval {
    const Knot &inner, &outer;
    double share;
    double between(double from, double to) const { return from + share * (to - from); }
  };

  Interval intervalOf(double warming) const;
  double warmingOf(double energy, double otherCapacity) const;

  std::vector<Knot> knots_;
  double spread_ = 0;
};

}  // namespace elbm
