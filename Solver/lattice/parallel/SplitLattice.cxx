#include "lattice/parallel/SplitLattice.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "numerics/Stored.h"

namespace elbm::lattice {
namespace {

bool hasGas(const Box& box) {
  const Grid grid{3, box.nodes};
  for (Index node = 0; node < grid.size(); ++node) {
    if (!box.obstacles || !box.obstacles->isSolid(grid.cell(node))) {
      return true;
    }
  }
  return false;
}

void copyPopulations(const Row& row, int direction, double* buffer, bool in) {
  if (in) {
    row.slots[direction].write(row.length, buffer);
  } else {
    row.slots[direction].read(row.length, buffer);
  }
}

template <int D>
DensityAndMomentum densityAndMomentumIn(const Row& row, Index x) {
  constexpr int kQ = stencil::directions(D);
  DensityAndMomentum sums;
#pragma GCC unroll 27
  for (int i = 0; i < kQ; ++i) {
    const double f = stencil::weight(D, i) * row.slots[i][x];
    sums.excess += f;
    for (int a = 0; a < D; ++a) {
      sums.momentum[a] += stencil::velocity(D, i, a) * f;
    }
  }
  return sums;
}

}  // namespace

DensityAndMomentum densityAndMomentumAt(const Row& row, Index x, int dimension) {
  return dimension == 2 ? densityAndMomentumIn<2>(row, x) : densityAndMomentumIn<3>(row, x);
}

SplitLattice::SplitLattice(const Box& box, int axis, Ranks& ranks, Monitor&& monitor)
    : box_(box), ranks_(ranks), subdomain_(box, axis, ranks), rowAxis_(SlotLayout(box).rowAxis()) {
  if (!hasGas(subdomain_.box())) {
    return;
  }
  local_.emplace(subdomain_.box(), std::move(monitor));
  const Piece& own = subdomain_.own();
  own_ = select({own.first[axis], own.first[axis] + own.cells[axis]});
  const auto prepare = [&](const auto& parcels, std::vector<Transfer>& transfers) {
    for (const auto& [rank, layers] : parcels) {
      // Both ranks see the same gas, so both leave out a parcel that has none.
      if (const Selection gas = select(layers); gas.nodes > 0) {
        transfers.push_back({rank, gas, std::vector<double>(gas.nodes * directions())});
      }
    }
  };
  prepare(subdomain_.halo().sends, sent_);
  prepare(subdomain_.halo().receives, received_);
}

SplitLattice::Selection SplitLattice::select(const Span& layers) {
  Selection selection;
  for (Index number = 0; number < local_->rows(); ++number) {
    const Row row = local_->row(number);
    const Index stride = row.axis == subdomain_.axis() ? 1 : row.length;
    for (Index x = 0; x < row.length; x += stride) {
      if (!layers.holds(subdomain_.global(row.node(x))[subdomain_.axis()])) {
        continue;
      }
      auto& parts = selection.parts;
      if (parts.empty() || parts.back().row != number ||
          parts.back().first + parts.back().length != x) {
        parts.push_back({number, x, 0, selection.nodes});
      }
      parts.back().length += stride;
      selection.nodes += stride;
    }
  }
  return selection;
}

Row SplitLattice::rowOf(const Selection& selection, Index number) {
  const Selection::Part& part = selection.parts[number];
  Row row = local_->row(part.row);
  row.start = subdomain_.global(row.node(part.first));
  row.length = part.length;
  row.nodesBefore = part.nodesBefore;
  row.number = number;
  for (int i = 0; i < directions(); ++i) {
    row.slots[i] = row.slots[i] + part.first;
  }
  return row;
}

Index SplitLattice::lineOf(const Cell& node) const {
  return Grid{3, box_.nodes}.index(node) / box_.nodes[rowAxis_];
}

void SplitLattice::move(const Selection& selection, int fields, const Copy& copy, double* buffer,
                        bool in) {
  tbb::parallel_for(Index{0}, static_cast<Index>(selection.parts.size()), [&](Index number) {
    const Row row = rowOf(selection, number);
    for (int field = 0; field < fields; ++field) {
      copy(row, field, buffer + field * selection.nodes + row.nodesBefore, in);
    }
  });
}

void SplitLattice::renewHalos() { renewHalos(directions(), copyPopulations); }

void SplitLattice::renewHalos(int fields, const Copy& copy) {
  ELBM_ASSERT(fields <= directions());
  const auto messagesOf = [&](std::vector<Transfer>& transfers) {
    std::vector<Ranks::Message> messages;
    messages.reserve(transfers.size());
    for (Transfer& transfer : transfers) {
      messages.push_back({transfer.rank, transfer.buffer.data(),
                          transfer.nodes.nodes * fields * Index{sizeof(double)}});
    }
    return messages;
  };
  for (Transfer& transfer : sent_) {
    move(transfer.nodes, fields, copy, transfer.buffer.data(), false);
  }
  ranks_.exchange(messagesOf(sent_), messagesOf(received_));
  for (Transfer& transfer : received_) {
    move(transfer.nodes, fields, copy, transfer.buffer.data(), true);
  }
}

void SplitLattice::advance(Index steps) {
  while (steps > 0) {
    const Index burst = std::min(steps, subdomain_.stepsPerExchange());
    if (local_) {
      local_->advance(burst);
    }
    renewHalos();
    steps -= burst;
  }
}

void SplitLattice::fill(const std::function<Populations(const Cell&)>& populations) {
  if (local_) {
    local_->fill([&](const Cell& node) { return populations(subdomain_.global(node)); });
  }
}

void SplitLattice::read(double* populations) {
  move(own_, directions(), copyPopulations, populations, false);
}

void SplitLattice::write(const double* populations) {
  move(own_, directions(), copyPopulations, const_cast<double*>(populations), true);
  renewHalos();
}

void SplitLattice::forEachRow(const std::function<void(const Row&)>& visit) {
  tbb::parallel_for(Index{0}, rows(), [&](Index number) { visit(row(number)); });
}

void SplitLattice::forEachNode(const std::function<void(const Row&, Index)>& visit) {
  for (Index number = 0; number < rows(); ++number) {
    const Row part = row(number);
    for (Index x = 0; x < part.length; ++x) {
      visit(part, x);
    }
  }
}

void SplitLattice::persistLines(Archive& archive, int width, Index stride,
                                const std::function<SlotArray(const Row&, int)>& values) {
  const bool loading = archive.loading();
  const Index lineLength = box_.nodes[rowAxis_];
  archive.array((box_.size() / lineLength + stride - 1) / stride * lineLength * width);
  const Piece& own = subdomain_.own();
  const Index count = own.cells[rowAxis_] * width;
  std::vector<double> stored;
  Index next = 0;
  for (Index index = 0; index < own.size(); index += own.cells[rowAxis_]) {
    const Cell start = own.cell(index);
    const Index line = lineOf(start);
    const Index first = next;
    while (next < rows() && lineOf(row(next).start) == line) {
      ++next;
    }
    if (line % stride != 0) {
      continue;
    }
    stored.assign(count, 0);
    const Index position = (line / stride * lineLength + start[rowAxis_]) * width;
    if (loading) {
      archive.part(position, stored.data(), count);
      requireStored(
          std::all_of(stored.begin(), stored.end(), [](double x) { return std::isfinite(x); }));
    }
    for (Index number = first; number < next; ++number) {
      const Row part = row(number);
      for (int field = 0; field < width; ++field) {
        const SlotArray live = values(part, field);
        double* place = &stored[(part.start[rowAxis_] - start[rowAxis_]) * width + field];
        for (Index x = 0; x < part.length; ++x) {
          if (loading) {
            live[x] = place[x * width];
          } else {
            place[x * width] = live[x];
          }
        }
      }
    }
    if (!loading) {
      archive.part(position, stored.data(), count);
    }
  }
}

void SplitLattice::persist(Archive& archive) {
  persistLines(archive, directions(), 1, [](const Row& part, int i) { return part.slots[i]; });
  if (archive.loading()) {
    renewHalos();
  }
}

}  // namespace elbm::lattice
