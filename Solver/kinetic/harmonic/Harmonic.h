// A small harmonic motion of the walls, u_w Re exp(i omega t). The gas answers with Re h exp(i
// omega t), where h obeys the linearised equation of Task.h with the rate nu + i omega:
//
//   (nu + i omega + c . grad) h = nu h_target.
//
// Its real and its imaginary part are each an Iteration, under walls that move and under walls at
// rest. Only the solve in a cell couples them. The correction's equations, (L + i omega) e = s, are
// solved roughly by two with the real L + omega (Axelsson, Neytcheva and Ahmad 2014):
//
//   a = (L + omega)^-1 (Re s + Im s),   Im e = (L + omega)^-1 (Im s - omega a),   Re e = a - Im e.
//
// With F the complex force on the walls and U their greatest speed,
//
//   sum u_w . F / U^2 = -b + i k / omega,
//
// where b is the damping and k the stiffness.
#pragma once

#include "kinetic/TaskSolver.h"

namespace elbm::kinetic {

/// Each advance is one transport sweep. The problem must outlive it. Collective.
std::unique_ptr<Engine> startHarmonic(const Problem& problem, Ranks& ranks);

}  // namespace elbm::kinetic
