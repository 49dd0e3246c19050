// The vector code of the lattice engine. Highway picks the widest instructions at run time.
#pragma once

#include <cstddef>
#include <vector>

#include "lattice/Box.h"
#include "model/Stencil.h"

namespace elbm::lattice {

/// For each direction, where a row's populations are: consecutive, as deviations h = f/w - 1.
using RowSlots = std::array<double*, stencil::kMostDirections>;

/// Collides a row by ELBGK with the box's tau and force, in place: each result replaces the
/// population of the opposite direction. Where alpha is not null it receives each node's alpha.
void collideRow(const Box& box, const RowSlots& slots, Index count, double* alpha = nullptr);
void collideD2Q9(const Box& box, const RowSlots& slots, Index count, double* alpha);
void collideD3Q27(const Box& box, const RowSlots& slots, Index count, double* alpha);

/// Weighted sums over spans of a row. Each takes the next of the terms.
struct RowProgram {
  struct Sum {
    Index target;
    Index count;
    double constant;
    std::size_t terms;
  };
  struct Term {
    Index source;
    double weight;
  };
  std::vector<Sum> sums;
  std::vector<Term> terms;
};

void runProgram(const RowProgram& program, double* row);

}  // namespace elbm::lattice
