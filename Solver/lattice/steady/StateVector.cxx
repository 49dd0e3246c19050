#include "lattice/steady/StateVector.h"

#include <algorithm>
#include <cmath>

namespace elbm::lattice {
namespace {

/// Shows the density's excess and the squared momentum of a block of nodes at a time.
template <class Visit>
void forEachBlock(const StateVector& state, const SplitLattice& lattice, const Visit& visit) {
  ELBM_ASSERT(state.size() == lattice.gasNodes() * lattice.directions());
  constexpr Index kBlock = 256;  // the sums stay in the first cache
  using Block = Eigen::Array<double, Eigen::Dynamic, 1, 0, kBlock, 1>;
  const int dimension = lattice.box().dimension;
  const Index nodes = lattice.gasNodes();
  for (Index first = 0; first < nodes; first += kBlock) {
    const Index count = std::min(kBlock, nodes - first);
    const auto moment = [&](int field) {
      Block sum = Block::Zero(count);
      for (int i = 0; i < lattice.directions(); ++i) {
        if (const int sign = stencil::invariant(dimension, i, field); sign != 0) {
          sum += sign * stencil::weight(dimension, i) *
                 state.segment(i * nodes + first, count).array();
        }
      }
      return sum;
    };
    Block squared = Block::Zero(count);
    for (int field = 1; field <= dimension; ++field) {
      squared += moment(field).square();
    }
    visit(moment(0), squared);
  }
}

}  // namespace

StateVector stateOf(SplitLattice& lattice) {
  StateVector state(lattice.gasNodes() * lattice.directions());
  lattice.read(state.data());
  return state;
}

Squares squaresOf(const StateVector& state, const SplitLattice& lattice) {
  Squares squares{};
  forEachBlock(state, lattice, [&](const auto& excess, const auto& squared) {
    squares[0] += excess.square().sum();
    squares[1] += squared.sum();
  });
  lattice.ranks().sum(squares.data(), squares.size());
  return squares;
}

double normOf(const StateVector& change, const SplitLattice& lattice) {
  double sum = 0;
  for (int i = 0; i < lattice.directions(); ++i) {
    sum += stencil::weight(lattice.box().dimension, i) *
           change.segment(i * lattice.gasNodes(), lattice.gasNodes()).squaredNorm();
  }
  return std::sqrt(lattice.ranks().sum(sum));
}

double meanExcessOf(const StateVector& state, const SplitLattice& lattice) {
  std::array<double, 2> sums = {0, static_cast<double>(lattice.gasNodes())};
  for (int i = 0; i < lattice.directions(); ++i) {
    sums[0] += stencil::weight(lattice.box().dimension, i) *
               state.segment(i * lattice.gasNodes(), lattice.gasNodes()).sum();
  }
  lattice.ranks().sum(sums.data(), sums.size());
  return sums[0] / sums[1];
}

double greatestMomentumOf(const StateVector& state, const SplitLattice& lattice) {
  double fastest = 0;
  forEachBlock(state, lattice, [&](const auto& excess, const auto& squared) {
    const bool physical = (excess > -1).all() && std::isfinite(excess.sum() + squared.sum());
    fastest = physical ? std::max(fastest, squared.maxCoeff()) : INFINITY;
  });
  return std::sqrt(lattice.ranks().greatest(fastest));
}

StateVector weightsOf(const SplitLattice& lattice) {
  StateVector weights(lattice.gasNodes() * lattice.directions());
  for (int i = 0; i < lattice.directions(); ++i) {
    weights.segment(i * lattice.gasNodes(), lattice.gasNodes())
        .setConstant(std::sqrt(stencil::weight(lattice.box().dimension, i)));
  }
  return weights;
}

}  // namespace elbm::lattice
