// From SI to lattice units:
//
//   c = sqrt(3 gamma R T),   dt = dx / c,   tau = mu / (p dt),   force = (dp / p) / (3 N).
//
// c and dt are the units of speed and time, dx is a cell, p the mean pressure, and dp its drop over
// the N nodes along x. gamma is 1, or 5/3 under UnitMap::Adiabatic.
#pragma once

#include "lattice/Box.h"
#include "request/Problem.h"

namespace elbm::lattice {

/// The lattice's units of speed and time, in SI. Its unit of length is a cell, and its density and
/// pressure are relative to their means.
///
/// The unit map sets the lattice's sound speed to sqrt(RT) (Isothermal) or, as the paper does, to
/// sqrt(5RT/3) (Adiabatic). Both keep the gas's relaxation time mu/p.
struct Units {
  double speed;
  double time;
};

Units unitsOf(const Problem& problem);

/// The problem must outlive the box.
Box boxOf(const Problem& problem);

/// The box's cross-section: one periodic node along x.
Box sectionOf(Box box);

}  // namespace elbm::lattice
