// Walls and ends in compiled form: weighted sums over the storage s,
//
//   s[target] = constant + sum over the terms of weight s[source].
//
// They are taken in double precision whatever is stored, since rounded weights would leak mass.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

#include "lattice/SlotArray.h"

namespace elbm::lattice {

/// Sums for places that lie in a row: each sets that many consecutive targets, from consecutive
/// sources. Each takes the next of the terms, and sees what the sums before it have set.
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

/// Sums for scattered places, of which none reads what another sets: a sparse matrix in the sliced
/// ELLPACK format. A slice is kWidth sums side by side, padded to the same number of terms. Its
/// first kWidth entries are their targets and constants, and each further kWidth are a term of
/// each.
struct SumTable {
  static constexpr int kWidth = 8;
  using Address = std::int32_t;

  std::vector<int> terms;                         // of each slice
  std::array<std::vector<Address>, 2> addresses;  // for each parity of the step
  std::vector<double> numbers;

  SumTable() = default;
  /// The sums of those calls, whose programs are for one node.
  explicit SumTable(const std::vector<Call>& calls);
};

/// The table runs first.
struct BoundarySums {
  SumTable table;
  std::vector<Call> calls;
};

void run(const SumTable& table, int parity, const SlotArray& storage);
void run(const BoundarySums& sums, int parity, const SlotArray& storage);

/// Values that each exchange with the one before and the one after. In a pass
///
///   x_k += before_k (x_(k-1) - x_k) + after_k (x_(k+1) - x_k).
///
/// A ring is closed by a copy of each of its ends beyond the other.
struct Chains {
  std::vector<Index> addresses;  // of the values; a multiple of SumTable::kWidth
  std::vector<double> before, after;
  std::vector<std::array<int, 2>> copies;  // to and from
};

void diffuse(const Chains& chains, int passes, const SlotArray& storage);

}  // namespace elbm::lattice
