// One step of block elimination. With a and b the unknowns that the two parts pass each other, and
// e the inputs from outside,
//
//   a = Ra b + Pa e + sources,   b = Rb a + Pb e + sources,
//
// so a = W (Pa e + Ra Pb e + ...) with W = (I - Ra Rb)^-1. The outer outputs gain Ga b and Gb a.
// The matrices P, R, W and G are the junction's factors.
#include "numerics/direct/Junction.h"

#include <algorithm>
#include <utility>

namespace elbm {
namespace {

/// Zeroed work space, which needs the heap only where that no longer matters.
class Scratch {
public:
  explicit Scratch(Index size) : large_(size > kSmall ? size : 0) {
    std::fill_n(small_.begin(), size > kSmall ? 0 : size, 0.0);
  }
  double* data() { return large_.empty() ? small_.data() : large_.data(); }

private:
  static constexpr Index kSmall = 512;  // a page of the stack
  std::array<double, kSmall> small_;
  std::vector<double> large_;
};

/// The parts of a junction's list of unknowns, or of their positions.
struct Lists {
  Lists(const Junction& junction, const Index* list) {
    const auto& [a, b] = junction.sides;
    inner = {list, list + a.inner};
    outer = {inner[1] + b.inner, inner[1] + b.inner + a.outer};
    inputs = {outer[1] + b.outer, outer[1] + b.outer + a.inputs};
  }
  std::array<const Index*, 2> inner, outer, inputs;
};

/// The parts of a junction's factors.
struct Matrices {
  Matrices(const Junction& junction, double* factors) {
    const auto& [a, b] = junction.sides;
    const auto take = [&](Index rows, Index columns) {
      return Dense{std::exchange(factors, factors + rows * columns), rows, columns};
    };
    p = {take(a.inner, a.inputs), take(b.inner, b.inputs)};
    r[0] = take(a.inner, b.inner);
    w = take(a.inner, a.inner);
    r[1] = take(b.inner, a.inner);
    g = {take(a.outer, b.inner), take(b.outer, a.inner)};
  }

  /// The work space holds zeros, then the sources of a, then those of b. The first of the three
  /// becomes a, and the last b.
  void solveInner(double* work) const {
    double* sources = work + w.rows;
    double* second = sources + w.rows;
    multiplyAdd(sources, r[0], second);
    multiplyAdd(work, w, sources);
    multiplyAdd(second, r[1], work);
  }

  std::array<Dense, 2> p, r, g;
  Dense w;
};

void gather(const double* from, const Index* positions, Index count, double* to) {
  for (Index k = 0; k < count; ++k) {
    to[k] = from[positions[k]];
  }
}

void addColumns(const Dense& from, const Index* columns, const Dense& to) {
  for (Index j = 0; j < from.columns; ++j) {
    const double* source = from.column(j);
    double* target = to.column(columns[j]);
    for (Index i = 0; i < from.rows; ++i) {
      target[i] += source[i];
    }
  }
}

void setIdentity(const Dense& a) {
  std::fill_n(a.data, a.rows * a.columns, 0.0);
  for (Index k = 0; k < a.rows; ++k) {
    a(k, k) = 1;
  }
}

}  // namespace

Index Junction::factors() const {
  const auto& [a, b] = sides;
  return a.inner * (a.inner + 2 * b.inner + a.inputs + b.outer) + b.inner * (b.inputs + a.outer);
}

std::vector<double> Junction::join(const std::array<const double*, 2>& fronts,
                                   double* factors) const {
  const auto& [a, b] = sides;
  const Matrices m(*this, factors);
  const Lists at(*this, positions.data());
  std::vector<double> joined((a.outer + b.outer) * width);
  const Dense whole{joined.data(), a.outer + b.outer, width};
  const std::array<Dense, 2> outer = {whole.block(0, 0, a.outer, width),
                                      whole.block(a.outer, 0, b.outer, width)};
  // Each front is dealt out to the matrices, and to its rows of the joined front.
  for (int s = 0; s < (closes ? 1 : 2); ++s) {
    const Side& side = sides[s];
    const Index passed = sides[1 - s].inner;
    for (Index j = 0; j < side.inputs + passed; ++j) {
      const bool inner = j >= side.firstInner && j < side.firstInner + passed;
      const Index k = inner ? j - side.firstInner : j < side.firstInner ? j : j - passed;
      const double* column = fronts[s] + j * side.outputs;
      gather(column, at.inner[s], side.inner, (inner ? m.r : m.p)[s].column(k));
      gather(column, at.outer[s], side.outer,
             inner ? m.g[s].column(k) : outer[s].column(at.inputs[s][k]));
    }
  }
  if (closes) {
    setIdentity(m.r[1]);
  }
  setIdentity(m.w);
  multiplyAdd(m.w, m.r[0], m.r[1], -1);
  invert(m.w);

  Scratch scratch(a.inner * b.inputs + (2 * a.inner + b.inner) * width);
  const Dense reflected{scratch.data(), a.inner, b.inputs};
  const Dense driving{reflected.column(b.inputs), a.inner, width};
  const Dense firstInner{driving.column(width), a.inner, width};
  const Dense secondInner{firstInner.column(width), b.inner, width};
  multiplyAdd(reflected, m.r[0], m.p[1]);
  addColumns(reflected, at.inputs[1], driving);
  addColumns(m.p[0], at.inputs[0], driving);
  multiplyAdd(firstInner, m.w, driving);
  addColumns(m.p[1], at.inputs[1], secondInner);
  multiplyAdd(secondInner, m.r[1], firstInner);
  multiplyAdd(outer[0], m.g[0], secondInner);
  multiplyAdd(outer[1], m.g[1], firstInner);
  return joined;
}

void Junction::condense(const Index* unknowns, double* factors, double* values) const {
  const auto& [a, b] = sides;
  const Matrices m(*this, factors);
  const Lists lists(*this, unknowns);
  Scratch scratch(2 * a.inner + b.inner + a.outer + b.outer);
  const std::array<double*, 2> inner = {scratch.data(), scratch.data() + 2 * a.inner};
  double* gained = inner[1] + b.inner;
  const Index passed = a.inner + (closes ? 0 : b.inner);
  std::transform(unknowns, unknowns + passed, inner[0] + a.inner,
                 [&](Index unknown) { return values[std::max(unknown, ~unknown)]; });
  m.solveInner(inner[0]);
  multiplyAdd(gained, m.g[0], inner[1]);
  multiplyAdd(gained + a.outer, m.g[1], inner[0]);
  for (Index k = 0; k < a.outer + b.outer; ++k) {
    values[lists.outer[0][k]] += gained[k];
  }
  for (Index k = 0; k < passed; ++k) {
    if (unknowns[k] >= 0) {
      values[unknowns[k]] = inner[0][k < a.inner ? k : k + a.inner];
    }
  }
}

void Junction::expand(const Index* unknowns, double* factors, double* values) const {
  const auto& [a, b] = sides;
  const Matrices m(*this, factors);
  Scratch scratch(2 * a.inner + b.inner + a.inputs + b.inputs);
  double* work = scratch.data();
  double* inputs = work + 2 * a.inner + b.inner;
  gather(values, Lists(*this, unknowns).inputs[0], a.inputs + b.inputs, inputs);
  multiplyAdd(work + a.inner, m.p[0], inputs);
  multiplyAdd(work + 2 * a.inner, m.p[1], inputs + a.inputs);
  m.solveInner(work);
  for (Index k = 0; k < a.inner + (closes ? 0 : b.inner); ++k) {
    if (unknowns[k] >= 0) {
      values[unknowns[k]] += work[k < a.inner ? k : k + a.inner];
    }
  }
}

}  // namespace elbm
