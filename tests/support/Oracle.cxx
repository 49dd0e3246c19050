#include "support/Oracle.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace elbm::test {
namespace {

int dimensionOf(const Distribution& f) { return f.size() == 9 ? 2 : 3; }

Cell velocityOf(std::size_t count, std::size_t direction) {
  const auto i = static_cast<Index>(direction);
  return {i % 3 - 1, i / 3 % 3 - 1, count == 9 ? 0 : i / 9 - 1};
}

Real weightOf(std::size_t count, std::size_t direction) {
  const Cell c = velocityOf(count, direction);
  return (count == 9 ? 4.0L / 9 : 8.0L / 27) / (1 << 2 * (c[0] * c[0] + c[1] * c[1] + c[2] * c[2]));
}

Real densityOf(const Distribution& f) { return std::accumulate(f.begin(), f.end(), 0.0L); }

std::array<Real, 3> flowVelocity(const Distribution& f) {
  std::array<Real, 3> u{};
  const Real density = densityOf(f);
  for (std::size_t i = 0; i < f.size(); ++i) {
    for (int a = 0; a < 3; ++a) {
      u[a] += f[i] * velocityOf(f.size(), i)[a] / density;
    }
  }
  return u;
}

/// H(feq + scale (f - feq)) - H(feq). Close to equilibrium H itself would lose too many digits
/// even in this precision, so there it is taken relative to the equilibrium.
Real entropyAbove(const Distribution& f, const Distribution& feq, Real scale, bool close) {
  Distribution g = f;
  Real relative = 0;
  for (std::size_t i = 0; i < f.size(); ++i) {
    const Real d = scale * (f[i] - feq[i]) / feq[i];
    g[i] = feq[i] * (1 + d);
    relative += close ? feq[i] * ((1 + d) * std::log1p(d) - d) : 0;
  }
  return close ? relative : entropy(g) - entropy(feq);
}

/// The values less their least-squares fit by 1 and c under the weights f, by Gram and Schmidt.
Distribution lessFit(const Distribution& f, Distribution values) {
  const auto subtract = [&](const Distribution& along, Distribution& from) {
    Real product = 0;
    Real square = 0;
    for (std::size_t i = 0; i < f.size(); ++i) {
      product += f[i] * along[i] * from[i];
      square += f[i] * along[i] * along[i];
    }
    for (std::size_t i = 0; i < f.size(); ++i) {
      from[i] -= product / square * along[i];
    }
  };
  std::vector<Distribution> basis;
  for (int axis = -1; axis < dimensionOf(f); ++axis) {
    Distribution next(f.size(), 1);
    for (std::size_t i = 0; axis >= 0 && i < f.size(); ++i) {
      next[i] = velocityOf(f.size(), i)[axis];
    }
    for (const Distribution& earlier : basis) {
      subtract(earlier, next);
    }
    subtract(next, values);
    basis.push_back(next);
  }
  return values;
}

/// alpha Delta of the gradient or the quasi-chemical collision, with alpha by bisection.
Distribution descent(const Distribution& f, Collision kind) {
  Distribution r = f;
  for (std::size_t i = 0; i < f.size(); ++i) {
    r[i] = std::log(f[i] / weightOf(f.size(), i));
  }
  r = lessFit(f, r);
  Distribution x = r;
  for (Real& value : x) {
    value = kind == Collision::Gradient ? -value : -2 * std::sinh(value / 2);
  }
  x = lessFit(f, x);
  Real low = 0;
  Real high = std::min(16.0L, -1 / *std::min_element(x.begin(), x.end()));
  for (int halving = 0; halving < 42; ++halving) {
    const Real alpha = (low + high) / 2;
    Real gain = 0;  // of H, less the invariants that the step keeps
    for (std::size_t i = 0; i < f.size(); ++i) {
      const Real y = alpha * x[i];
      gain += f[i] * (y * r[i] + ((1 + y) * std::log1p(y) - y));
    }
    (gain > 0 ? high : low) = alpha;
  }
  for (std::size_t i = 0; i < f.size(); ++i) {
    x[i] *= low * f[i];
  }
  return x;
}

}  // namespace

Real entropy(const Distribution& f) {
  Real h = 0;
  for (std::size_t i = 0; i < f.size(); ++i) {
    h += f[i] > 0 ? f[i] * std::log(f[i] / weightOf(f.size(), i)) : 0;
  }
  return h;
}

Distribution equilibrium(int dimension, Real density, const std::array<Real, 3>& velocity) {
  Distribution feq(dimension == 2 ? 9 : 27);
  for (std::size_t i = 0; i < feq.size(); ++i) {
    feq[i] = density * weightOf(feq.size(), i);
    for (int a = 0; a < dimension; ++a) {
      const Real u = velocity[a];
      const Real root = std::sqrt(1 + 3 * u * u);
      const Real base = (2 * u + root) / (1 - u);
      const Index c = velocityOf(feq.size(), i)[a];
      feq[i] *= (2 - root) * (c == 0 ? 1 : c > 0 ? base : 1 / base);
    }
  }
  return feq;
}

Distribution equilibriumOf(const Distribution& f) {
  return equilibrium(dimensionOf(f), densityOf(f), flowVelocity(f));
}

Real entropicAlpha(const Distribution& f) {
  const Distribution feq = equilibriumOf(f);
  Real farthest = 0;
  Real high = 3;
  for (std::size_t i = 0; i < f.size(); ++i) {
    farthest = std::max(farthest, std::abs(f[i] / feq[i] - 1));
    high = f[i] > feq[i] ? std::min(high, f[i] / (f[i] - feq[i])) : high;
  }
  if (farthest < 1e-12L) {
    return 2;
  }
  const bool close = farthest < 1e-2L;
  const Real start = entropyAbove(f, feq, 1, close);
  Real low = 1;
  for (int halving = 0; halving < 42; ++halving) {
    const Real alpha = (low + high) / 2;
    (entropyAbove(f, feq, 1 - alpha, close) > start ? high : low) = alpha;
  }
  return (low + high) / 2;
}

Distribution distributionOf(int dimension, const lattice::Populations& h) {
  Distribution f(dimension == 2 ? 9 : 27);
  for (std::size_t i = 0; i < f.size(); ++i) {
    f[i] = weightOf(f.size(), i) * (1.0L + h[i]);
  }
  return f;
}

lattice::Populations populationsOf(const Distribution& f) {
  lattice::Populations h{};
  for (std::size_t i = 0; i < f.size(); ++i) {
    h[i] = static_cast<double>(f[i] / weightOf(f.size(), i) - 1);
  }
  return h;
}

Oracle::Oracle(const lattice::Lattice& lattice, std::optional<Real> fixedAlpha)
    : box_(lattice.box()), grid_{box_.dimension, box_.nodes}, fixedAlpha_(fixedAlpha) {
  for (Index n = 0; n < grid_.size(); ++n) {
    f_.push_back(distributionOf(box_.dimension, lattice.at(grid_.cell(n))));
  }
}

Index Oracle::wrapped(Cell node) const {
  for (int a = 0; a < 3; ++a) {
    node[a] = (node[a] + 2 * box_.nodes[a]) % box_.nodes[a];
  }
  return grid_.index(node);
}

void Oracle::collide(Distribution& f) const {
  const Real density = densityOf(f);
  std::array<Real, 3> u = flowVelocity(f);
  const Real ux = u[0] + box_.force / (2 * density);
  u[0] = 0;
  Distribution push = equilibrium(box_.dimension, box_.force / 2, u);
  for (std::size_t i = 0; i < f.size(); ++i) {
    const Index c = velocityOf(f.size(), i)[0];
    push[i] *= 3 * c + (9 * c * c - 3) * ux;
    f[i] += push[i];
  }
  if (isBuiltOnH(box_.collision)) {
    const Distribution change = descent(f, box_.collision);
    for (std::size_t i = 0; i < f.size(); ++i) {
      f[i] += push[i] + change[i] / (2 * box_.tau / density + 1);
    }
    return;
  }
  const Distribution feq = equilibriumOf(f);
  const Real omega = (fixedAlpha_ ? *fixedAlpha_ : entropicAlpha(f)) / (2 * box_.tau / density + 1);
  for (std::size_t i = 0; i < f.size(); ++i) {
    f[i] += push[i] - omega * (f[i] - feq[i]);
  }
}

Distribution Oracle::wallEquilibrium(int normal) const {
  return equilibrium(box_.dimension, 1, {normal < 0 ? box_.lidSpeed : 0, 0, 0});
}

// The mass that crosses the wall under a node returns from there. A slanted population crosses
// half under one node and half under the next, along each axis that it is slanted in.
void Oracle::halfwayWall(const std::vector<Distribution>& collided, const Cell& node, int normal) {
  const Distribution wall = wallEquilibrium(normal);
  const std::size_t count = wall.size();
  const auto behind = [](Cell from, const Cell& c, int part) {
    from[0] -= part % 2 * c[0];
    from[2] -= part / 2 * c[2];
    return from;
  };
  const auto densityUnder = [&](const Cell& above) {
    Real mass = 0;
    for (std::size_t j = 0; j < count; ++j) {
      const Cell c = velocityOf(count, j);
      for (int part = 0; part < 4 && c[1] == -normal; ++part) {
        mass += collided[wrapped(behind(above, c, part))][j] / 4;
      }
    }
    return 6 * mass;
  };
  for (std::size_t i = 0; i < count; ++i) {
    const Cell c = velocityOf(count, i);
    if (c[1] == normal) {
      Real density = 0;
      for (int part = 0; part < 4; ++part) {
        density += densityUnder(behind(node, c, part)) / 4;
      }
      f_[wrapped(node)][i] =
          box_.accommodation * density * wall[i] +
          (1 - box_.accommodation) * collided[wrapped(behind(node, c, 3))][i - 6 * normal];
    }
  }
}

void Oracle::onNodeWall(const std::vector<Distribution>& collided, const Cell& node, int normal) {
  const Distribution wall = wallEquilibrium(normal);
  Distribution& f = f_[wrapped(node)];
  Real mass = 0;
  for (std::size_t i = 0; i < f.size(); ++i) {
    if (velocityOf(f.size(), i)[1] == -normal) {
      f[i] = (f[i] + collided[wrapped(node)][i]) / 2;
      mass += f[i];
    }
  }
  for (std::size_t i = 0; i < f.size(); ++i) {
    if (velocityOf(f.size(), i)[1] == normal) {
      f[i] = box_.accommodation * 6 * mass * wall[i] + (1 - box_.accommodation) * f[i - 6 * normal];
    }
  }
}

void Oracle::step() {
  std::vector<Distribution> collided = f_;
  for (Distribution& f : collided) {
    collide(f);
  }
  for (Index n = 0; n < grid_.size(); ++n) {
    const Cell node = grid_.cell(n);
    for (std::size_t i = 0; i < f_[n].size(); ++i) {
      const Cell c = velocityOf(f_[n].size(), i);
      f_[n][i] = collided[wrapped({node[0] - c[0], node[1] - c[1], node[2] - c[2]})][i];
    }
    const bool edge = node[1] == 0 || node[1] == box_.nodes[1] - 1;
    if (edge && box_.faces[1] == lattice::BoxFaces::Walls) {
      const int normal = node[1] == 0 ? 1 : -1;
      box_.wallScheme == WallScheme::Halfway ? halfwayWall(collided, node, normal)
                                             : onNodeWall(collided, node, normal);
    }
  }
}

double Oracle::distanceFrom(const lattice::Lattice& lattice) const {
  double distance = 0;
  for (Index n = 0; n < grid_.size(); ++n) {
    const lattice::Populations theirs = lattice.at(grid_.cell(n));
    const lattice::Populations mine = populationsOf(f_[n]);
    for (std::size_t i = 0; i < mine.size(); ++i) {
      const double difference = std::abs(mine[i] - theirs[i]);
      distance = std::isnan(difference) ? INFINITY : std::max(distance, difference);
    }
  }
  return distance;
}

}  // namespace elbm::test
