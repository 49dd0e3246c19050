#include "lattice/DensityPooling.h"

#include <tbb/parallel_for.h>

#include <algorithm>

namespace elbm::lattice {
namespace {

using PoolingRows = Boundary::CompressedRows;

/// The facets of one task: so few that their values and weights stay in the first cache.
constexpr Index kPooledTogether = 512;

Index neighbourCount(const PoolingRows& matrix, Index k) {
  return matrix.rowStarts[k + 1] - matrix.rowStarts[k] - 1;
}

/// A facet's neighbour other than that one, or -1.
Index neighbourBeyond(const PoolingRows& matrix, Index k, Index other) {
  for (Index entry = matrix.rowStarts[k]; entry < matrix.rowStarts[k + 1]; ++entry) {
    if (matrix.columns[entry] != k && matrix.columns[entry] != other) {
      return matrix.columns[entry];
    }
  }
  return -1;
}

double exchangeWith(const PoolingRows& matrix, Index k, Index other) {
  const auto end = matrix.columns.begin() + matrix.rowStarts[k + 1];
  const auto found = std::find(matrix.columns.begin() + matrix.rowStarts[k], end, other);
  return found == end ? 0 : matrix.values[found - matrix.columns.begin()];
}

void appendCopy(Chains& chains, Index address, Index from) {
  chains.copies.push_back({static_cast<int>(chains.addresses.size()), static_cast<int>(from)});
  chains.addresses.push_back(address);
  chains.before.push_back(0);
  chains.after.push_back(0);
}

void appendChain(Chains& chains, const Boundary& boundary, const std::vector<Index>& facets) {
  const auto length = static_cast<Index>(facets.size());
  const auto first = static_cast<Index>(chains.addresses.size());
  const bool ring = neighbourCount(boundary.pooling, facets[0]) == 2;
  if (ring) {
    appendCopy(chains, boundary.facetAddresses[facets.back()], first + length);
  }
  for (Index k = 0; k < length; ++k) {
    const auto exchange = [&](Index place) {
      return ring || (place >= 0 && place < length)
                 ? exchangeWith(boundary.pooling, facets[k], facets[(place + length) % length])
                 : 0;
    };
    chains.addresses.push_back(boundary.facetAddresses[facets[k]]);
    chains.before.push_back(exchange(k - 1));
    chains.after.push_back(exchange(k + 1));
  }
  if (ring) {
    appendCopy(chains, boundary.facetAddresses[facets[0]], first + 1);
  }
}

std::vector<Chains> chainsOf(const Boundary& boundary, const std::vector<Index>& pooled) {
  std::vector<Chains> all;
  std::vector<bool> taken(boundary.facets.size());
  for (const Index neighbours : {1, 2}) {  // the open chains from an end, and then the rings
    for (const Index first : pooled) {
      if (taken[first] || neighbourCount(boundary.pooling, first) != neighbours) {
        continue;
      }
      std::vector<Index> facets;
      for (Index k = first, last = -1; k >= 0 && !taken[k];) {
        taken[k] = true;
        facets.push_back(k);
        k = neighbourBeyond(boundary.pooling, k, last);
        last = facets.back();
      }
      if (all.empty() || all.back().addresses.size() + facets.size() > kPooledTogether) {
        all.emplace_back();
      }
      appendChain(all.back(), boundary, facets);
    }
  }
  for (Chains& chains : all) {
    while (chains.addresses.size() % SumTable::kWidth != 0) {
      appendCopy(chains, chains.addresses[1], 1);
    }
  }
  return all;
}

std::vector<SumTable> tablesOf(const Boundary& boundary, const std::vector<Index>& pooled) {
  const PoolingRows& matrix = boundary.pooling;
  const auto count = static_cast<Index>(pooled.size());
  std::vector<Index> places(boundary.facets.size());
  for (Index k = 0; k < count; ++k) {
    places[pooled[k]] = k;
  }
  std::vector<SumTable> tables((count + kPooledTogether - 1) / kPooledTogether);
  tbb::parallel_for(Index{0}, static_cast<Index>(tables.size()), [&](Index part) {
    Programs programs;
    for (Index k = part * kPooledTogether; k < std::min(count, (part + 1) * kPooledTogether); ++k) {
      const Index first = matrix.rowStarts[pooled[k]];
      const std::size_t terms = matrix.rowStarts[pooled[k] + 1] - first;
      for (int parity = 0; parity < 2; ++parity) {
        programs[parity].sums.push_back({k + (1 - parity) * count, 1, 0, terms});
        for (std::size_t entry = first; entry < first + terms; ++entry) {
          programs[parity].terms.push_back(
              {places[matrix.columns[entry]] + parity * count, matrix.values[entry]});
        }
      }
    }
    tables[part] = SumTable({{&programs, 0}});
  });
  return tables;
}

}  // namespace

DensityPooling::DensityPooling(const Boundary& boundary, const Box& box) {
  std::vector<Index> pooled;
  bool chained = box.dimension == 2 || box.collapsed(0);
  for (Index k = 0; k < static_cast<Index>(boundary.facets.size()); ++k) {
    chained = chained && neighbourCount(boundary.pooling, k) <= 2;
    if (neighbourCount(boundary.pooling, k) > 0) {
      pooled.push_back(k);
      passes_ = box.obstacles->poolingPasses;
    }
  }
  if (chained) {
    chains_ = chainsOf(boundary, pooled);
    return;
  }
  ELBM_ASSERT(2 * pooled.size() <= INT32_MAX);
  tables_ = tablesOf(boundary, pooled);
  values_.resize(2 * pooled.size());
  for (const Index k : pooled) {
    addresses_.push_back(boundary.facetAddresses[k]);
  }
}

void DensityPooling::apply(const SlotArray& storage, const Loop& loop) {
  if (tables_.empty()) {
    loop(static_cast<Index>(chains_.size()),
         [&](Index k) { diffuse(chains_[k], passes_, storage); });
    return;
  }
  const auto count = static_cast<Index>(addresses_.size());
  const auto parts = static_cast<Index>(tables_.size());
  const auto forEachOf = [&](Index part, const auto& work) {
    storage.visit([&](auto* slots) {
      for (Index k = part * kPooledTogether; k < std::min(count, (part + 1) * kPooledTogether);
           ++k) {
        work(k, slots[addresses_[k]]);
      }
    });
  };
  loop(parts, [&](Index part) { forEachOf(part, [&](Index k, auto slot) { values_[k] = slot; }); });
  for (int pass = 0; pass < passes_; ++pass) {
    loop(parts, [&](Index part) {
      run(tables_[part], pass % 2, SlotArray(values_.data()));
      if (pass == passes_ - 1) {
        forEachOf(part, [&](Index k, auto& slot) { slot = values_[k + passes_ % 2 * count]; });
      }
    });
  }
}

}  // namespace elbm::lattice
