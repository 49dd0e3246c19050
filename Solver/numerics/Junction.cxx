// With a and b the unknowns that the fronts pass each other, and e the inputs from outside,
//
//   a = Ra b + Pa e + sources,   b = Rb a + Pb e + sources,
//
// so a = W (Pa e + Ra Pb e + ...) with W = (1 - Ra Rb)^-1. The outer outputs take Ga b and Gb a.
#include "numerics/Junction.h"

#include <algorithm>
#include <iterator>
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
  static constexpr Index kSmall = 512;
  std::array<double, kSmall> small_;
  std::vector<double> large_;
};

/// The positions in a rising list of some of its entries.
void findAll(const std::vector<Index>& list, const Index* wanted, Index count, Index* positions) {
  for (Index k = 0, position = 0; k < count; ++k) {
    while (list[position] != wanted[k]) {
      ++position;
    }
    positions[k] = position;
  }
}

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

}  // namespace

/// A front whose inputs [first, last) come from the other.
struct Junction::Split {
  Front& front;
  Index first;
  Index last;

  static Split of(Front& front, Index begin, Index end) {
    const auto find = [&](Index unknown) {
      return std::lower_bound(front.inputs.begin(), front.inputs.end(), unknown) -
             front.inputs.begin();
    };
    return {front, find(begin), find(end)};
  }
};

/// Views of what a junction keeps. An inner unknown that is an outer one too is kept as its
/// complement, since later junctions finish it.
struct Junction::Parts {
  std::array<Index*, 2> inner, outer, inputs;
  std::array<Dense, 2> g, r, p;
  Dense w;
};

Junction::Parts Junction::parts() const {
  Parts parts;
  auto* unknowns = const_cast<Index*>(unknowns_.data());
  auto* weights = const_cast<double*>(weights_.data());
  const auto take = [&](Index rows, Index columns) {
    return Dense{std::exchange(weights, weights + rows * columns), rows, columns};
  };
  for (int s = 0; s < 2; ++s) {
    const Side& side = sides_[s];
    parts.inner[s] = std::exchange(unknowns, unknowns + side.inner);
    parts.outer[s] = std::exchange(unknowns, unknowns + side.outer);
    parts.inputs[s] = std::exchange(unknowns, unknowns + side.inputs);
    parts.g[s] = take(side.outer, sides_[1 - s].inner);
    parts.r[s] = take(side.inner, sides_[1 - s].inner);
    parts.p[s] = take(side.inner, side.inputs);
  }
  parts.w = take(sides_[0].inner, sides_[0].inner);
  return parts;
}

Front Junction::join(Front first, Front second, const Scope& scope, Index middle) {
  return eliminate({Split::of(first, middle, scope.end), Split::of(second, scope.begin, middle)},
                   scope);
}

Front Junction::close(Front front, const Scope& scope) {
  const Split own = Split::of(front, scope.begin, scope.end);
  const Index count = own.last - own.first;
  const std::vector<Index> looped(front.inputs.begin() + own.first,
                                  front.inputs.begin() + own.last);
  Front wire{looped, looped, std::vector<double>(count * count)};
  for (Index k = 0; k < count; ++k) {
    wire.matrix()(k, k) = 1;
  }
  closed_ = true;
  return eliminate({own, {wire, 0, count}}, scope);
}

Front Junction::eliminate(std::array<Split, 2> splits, const Scope& scope) {
  Front joined;
  joined.outputs.reserve(splits[0].front.outputs.size() + splits[1].front.outputs.size());
  for (int s = 0; s < 2; ++s) {
    const Split& split = splits[s];
    if (s == 0 || !closed_) {
      std::copy_if(split.front.outputs.begin(), split.front.outputs.end(),
                   std::back_inserter(joined.outputs),
                   [&](Index unknown) { return scope.readFromOutside(unknown); });
    }
    sides_[s] = {splits[1 - s].last - splits[1 - s].first,
                 static_cast<Index>(joined.outputs.size()) - (s == 0 ? 0 : sides_[0].outer),
                 static_cast<Index>(split.front.inputs.size()) - (split.last - split.first)};
  }
  const auto [a, b] = sides_;
  unknowns_.resize(a.inner + a.outer + a.inputs + b.inner + b.outer + b.inputs);
  weights_.resize(a.inner * (a.inner + 2 * b.inner + a.inputs + b.outer) +
                  b.inner * (b.inputs + a.outer));
  const Parts kept = parts();
  for (int s = 0; s < 2; ++s) {
    const std::vector<Index>& inputs = splits[s].front.inputs;
    std::copy(inputs.begin() + splits[s].last, inputs.end(),
              std::copy_n(inputs.begin(), splits[s].first, kept.inputs[s]));
    std::copy_n(inputs.begin() + splits[s].first, sides_[1 - s].inner, kept.inner[1 - s]);
    std::copy_n(joined.outputs.begin() + s * a.outer, sides_[s].outer, kept.outer[s]);
  }
  joined.inputs.reserve(a.inputs + b.inputs);
  std::set_union(kept.inputs[0], kept.inputs[0] + a.inputs, kept.inputs[1],
                 kept.inputs[1] + b.inputs, std::back_inserter(joined.inputs));
  joined.weights.resize(joined.outputs.size() * joined.inputs.size());

  // Each front's matrix is dealt out to its parts, and to its rows of the joined one.
  const Index width = joined.matrix().columns;
  const std::array<Dense, 2> outer = {joined.matrix().block(0, 0, a.outer, width),
                                      joined.matrix().block(a.outer, 0, b.outer, width)};
  std::vector<Index> positions(unknowns_.size());
  const auto positionsOf = [&](const Index* list) {
    return positions.data() + (list - unknowns_.data());
  };
  for (int s = 0; s < 2; ++s) {
    const auto& [front, first, last] = splits[s];
    const Side& side = sides_[s];
    findAll(front.outputs, kept.inner[s], side.inner, positionsOf(kept.inner[s]));
    findAll(front.outputs, kept.outer[s], side.outer, positionsOf(kept.outer[s]));
    findAll(joined.inputs, kept.inputs[s], side.inputs, positionsOf(kept.inputs[s]));
    const Dense matrix = front.matrix();
    for (Index j = 0; j < matrix.columns; ++j) {
      const bool inner = j >= first && j < last;
      const Index k = inner ? j - first : j < first ? j : j - (last - first);
      gather(matrix.column(j), positionsOf(kept.inner[s]), side.inner,
             (inner ? kept.r : kept.p)[s].column(k));
      gather(matrix.column(j), positionsOf(kept.outer[s]), side.outer,
             inner ? kept.g[s].column(k) : outer[s].column(positionsOf(kept.inputs[s])[k]));
    }
    front = {};
    std::transform(kept.inner[s], kept.inner[s] + side.inner, kept.inner[s], [&](Index unknown) {
      return scope.readFromOutside(unknown) ? ~unknown : unknown;
    });
  }

  for (Index k = 0; k < a.inner; ++k) {
    kept.w(k, k) = 1;
  }
  multiplyAdd(kept.w, kept.r[0], kept.r[1], -1);
  invert(kept.w);

  Scratch scratch(a.inner * b.inputs + (2 * a.inner + b.inner) * width);
  const Dense reflected{scratch.data(), a.inner, b.inputs};
  const Dense driving{reflected.column(b.inputs), a.inner, width};
  const Dense firstInner{driving.column(width), a.inner, width};
  const Dense secondInner{firstInner.column(width), b.inner, width};
  multiplyAdd(reflected, kept.r[0], kept.p[1]);
  addColumns(reflected, positionsOf(kept.inputs[1]), driving);
  addColumns(kept.p[0], positionsOf(kept.inputs[0]), driving);
  multiplyAdd(firstInner, kept.w, driving);
  addColumns(kept.p[1], positionsOf(kept.inputs[1]), secondInner);
  multiplyAdd(secondInner, kept.r[1], firstInner);
  multiplyAdd(outer[0], kept.g[0], secondInner);
  multiplyAdd(outer[1], kept.g[1], firstInner);
  return joined;
}

/// Turns the sources of a and b, which follow as many zeros as a has, into a and b.
void Junction::solveInner(const Parts& parts, double* inner) {
  double* sources = inner + parts.w.rows;
  double* second = sources + parts.w.rows;
  multiplyAdd(sources, parts.r[0], second);
  multiplyAdd(inner, parts.w, sources);
  multiplyAdd(second, parts.r[1], inner);
}

void Junction::condense(double* values) const {
  const Parts kept = parts();
  const auto [a, b] = sides_;
  Scratch scratch(2 * a.inner + b.inner + a.outer + b.outer);
  const std::array<double*, 2> inner = {scratch.data(), scratch.data() + 2 * a.inner};
  const int fronts = closed_ ? 1 : 2;
  for (int s = 0; s < fronts; ++s) {
    std::transform(kept.inner[s], kept.inner[s] + sides_[s].inner, inner[0] + (s + 1) * a.inner,
                   [&](Index unknown) { return values[std::max(unknown, ~unknown)]; });
  }
  solveInner(kept, inner[0]);
  for (int s = 0; s < fronts; ++s) {
    double* gained = inner[1] + b.inner + s * a.outer;
    multiplyAdd(gained, kept.g[s], inner[1 - s]);
    for (Index k = 0; k < sides_[s].outer; ++k) {
      values[kept.outer[s][k]] += gained[k];
    }
    for (Index k = 0; k < sides_[s].inner; ++k) {
      if (kept.inner[s][k] >= 0) {
        values[kept.inner[s][k]] = inner[s][k];
      }
    }
  }
}

void Junction::expand(double* values) const {
  const Parts kept = parts();
  const auto [a, b] = sides_;
  Scratch scratch(2 * a.inner + b.inner + std::max(a.inputs, b.inputs));
  const std::array<double*, 2> inner = {scratch.data(), scratch.data() + 2 * a.inner};
  const int fronts = closed_ ? 1 : 2;
  for (int s = 0; s < fronts; ++s) {
    gather(values, kept.inputs[s], sides_[s].inputs, inner[1] + b.inner);
    multiplyAdd(inner[0] + (s + 1) * a.inner, kept.p[s], inner[1] + b.inner);
  }
  solveInner(kept, inner[0]);
  for (int s = 0; s < fronts; ++s) {
    for (Index k = 0; k < sides_[s].inner; ++k) {
      if (kept.inner[s][k] >= 0) {
        values[kept.inner[s][k]] += inner[s][k];
      }
    }
  }
}

}  // namespace elbm
