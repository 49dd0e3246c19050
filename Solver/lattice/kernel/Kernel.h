// The vector code of the lattice engine. Highway picks the widest instructions at run time.
#pragma once

#include <cstddef>
#include <tuple>
#include <vector>

#include "lattice/Box.h"
#include "model/Stencil.h"

namespace elbm::lattice {

/// For each direction, where a row's populations are: consecutive, as deviations h = f/w - 1.
using RowSlots = std::array<double*, stencil::kMostDirections>;

/// Collides a row by ELBGK with the box's tau and force, in place: each result replaces the
/// population of the opposite direction. Where alpha is not null it receives each node's alpha.
void collideRow(const Box& box, const RowSlots& slots, Index count, double* alpha = nullptr);
/// The same with the box's collision, whichever it is. BGK goes to collideRow; the others take the
/// entropic step node by node.
void collide(const Box& box, const RowSlots& slots, Index count);

/// Short runs are packed into a row of up to this many nodes, which keeps the vectors full. It
/// is below the length from which Collision-inl.h tries its quickest series.
inline constexpr Index kPackedNodes = 127;
/// From one direction to the next in that row: an odd number of cache lines, so that the directions
/// fall into different sets of the cache.
inline constexpr Index kPackedSpacing = kPackedNodes + 9;

/// Copies that many nodes, from an offset in the slots, to their place in a packed row, or back.
enum class Packing { Pack, Unpack };
void copyPacked(Packing way, const RowSlots& slots, Index offset, Index count, int directions,
                double* packed);

/// Boundary rules in compiled form: a list of sums. With s the storage, each sets
///
///   s[target + x] = constant + sum over its terms of weight s[source + x],   0 <= x < count.
///
/// Each takes the next of the terms, and sees what the sums before it have set.
struct RowProgram {
  struct Sum {
    Index target;
    Index count;
    double constant;
    std::size_t terms;

    auto key() const { return std::tie(target, count, constant, terms); }
    bool operator<(const Sum& other) const { return key() < other.key(); }
  };
  struct Term {
    Index source;
    double weight;

    auto key() const { return std::tie(source, weight); }
    bool operator<(const Term& other) const { return key() < other.key(); }
  };
  std::vector<Sum> sums;
  std::vector<Term> terms;

  auto key() const { return std::tie(terms, sums); }
  bool operator<(const RowProgram& other) const { return key() < other.key(); }
};

/// A program for each parity of the step.
using Programs = std::array<RowProgram, 2>;

/// Programs, and the place in the storage from which their addresses count.
struct Call {
  const Programs* programs;
  Index origin;
  Index nodes = 1;  // consecutive ones, that each run a program for one node
};

void runCalls(const Call* first, const Call* end, int parity, double* storage);

}  // namespace elbm::lattice
