#include <algorithm>
#include <cassert>

#include "lattice/kernel/Sums.h"

namespace elbm::lattice {

SumTable::SumTable(const std::vector<Call>& calls) {
  struct Entry {
    const Programs* programs;
    Index origin;
    std::size_t sum;
    std::size_t firstTerm;
    std::size_t terms;
  };
  std::vector<Entry> entries;
  for (const Call& call : calls) {
    const std::vector<RowProgram::Sum>& sums = (*call.programs)[0].sums;
    for (std::size_t k = 0, first = 0; k < sums.size(); first += sums[k++].terms) {
      assert(sums[k].count == 1);
      for (Index x = 0; x < call.nodes; ++x) {
        entries.push_back({call.programs, call.origin + x, k, first, sums[k].terms});
      }
    }
  }
  std::stable_sort(entries.begin(), entries.end(),
                   [](const Entry& a, const Entry& b) { return a.terms > b.terms; });
  std::size_t size = 0;
  for (std::size_t first = 0; first < entries.size(); first += kWidth) {
    terms.push_back(static_cast<int>(entries[first].terms));
    size += (entries[first].terms + 1) * kWidth;
  }
  numbers.resize(size);
  addresses.fill(std::vector<Address>(size));
  std::size_t slice = 0;
  for (std::size_t k = 0; k < terms.size() * kWidth; ++k) {
    const Entry& entry = entries[std::min(k, entries.size() - 1)];  // the last may be repeated
    const std::size_t length = terms[k / kWidth];
    for (int parity = 0; parity < 2; ++parity) {
      const RowProgram& program = (*entry.programs)[parity];
      const RowProgram::Sum& sum = program.sums[entry.sum];
      for (std::size_t row = 0; row <= length; ++row) {
        const RowProgram::Term term =
            row > 0 && row <= entry.terms
                ? program.terms[entry.firstTerm + row - 1]
                : RowProgram::Term{sum.target, row == 0 ? sum.constant : 0};
        const std::size_t place = slice + row * kWidth + k % kWidth;
        addresses[parity][place] = static_cast<Address>(entry.origin + term.source);
        numbers[place] = term.weight;
      }
    }
    slice += k % kWidth == kWidth - 1 ? (length + 1) * kWidth : 0;
  }
}

}  // namespace elbm::lattice
