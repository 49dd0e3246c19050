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
  std::copy_n(in ? buffer : row.slots[direction], row.length, in ? row.slots[direction] : buffer);
}

template <int D>
Conserved conservedIn(const Row& row, Index x) {
  constexpr int kQ = stencil::directions(D);
  Conserved sums;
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

Conserved conservedAt(const Row& row, Index x, int dimension) {
  return dimension == 2 ? conservedIn<2>(row, x) : conservedIn<3>(row, x);
}

SplitLattice::SplitLattice(const Box& box, int axis, Ranks& ranks, Monitor&& monitor)
    : box_(box),
      ranks_(ranks),
      slab_(box, axis, ranks, ranks.rank()),
      rowAxis_(Layout(box).rowAxis()) {
  if (!hasGas(slab_.box())) {
    return;
  }
  local_.emplace(slab_.box(), std::move(monitor));
  own_ = select([&](Index layer) { return slab_.owns(layer); });
  for (int rank = 0; rank < ranks.count(); ++rank) {
    if (rank == ranks.rank()) {
      continue;
    }
    const Slab other(box, axis, ranks, rank);
    const auto add = [&](std::vector<Border>& borders, const Slab& owner, const Slab& holder) {
      const auto shared = [&](Index layer) { return owner.owns(layer) && holder.holds(layer); };
      const Index first = owner.own().first[axis];
      const Index last = first + owner.own().cells[axis] - 1;
      if (shared(first) || shared(last)) {  // a halo reaches in from one side or the other
        Selection nodes = select(shared);
        std::vector<double> buffer(nodes.nodes * directions());
        if (!buffer.empty()) {
          borders.push_back({rank, std::move(nodes), std::move(buffer)});
        }
      }
    };
    add(sent_, slab_, other);
    add(received_, other, slab_);
  }
}

SplitLattice::Selection SplitLattice::select(const std::function<bool(Index)>& wantsLayer) {
  Selection selection;
  for (Index number = 0; number < local_->rows(); ++number) {
    const Row row = local_->row(number);
    const Index stride = row.axis == slab_.axis() ? 1 : row.length;
    for (Index x = 0; x < row.length; x += stride) {
      if (!wantsLayer(slab_.global(row.node(x))[slab_.axis()])) {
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
  row.start = slab_.global(row.node(part.first));
  row.length = part.length;
  row.nodesBefore = part.nodesBefore;
  row.number = number;
  for (int i = 0; i < directions(); ++i) {
    row.slots[i] += part.first;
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
  const auto messagesOf = [&](std::vector<Border>& borders) {
    std::vector<Ranks::Message> messages;
    messages.reserve(borders.size());
    for (Border& border : borders) {
      messages.push_back(
          {border.rank, border.buffer.data(), border.nodes.nodes * fields * Index{sizeof(double)}});
    }
    return messages;
  };
  for (Border& border : sent_) {
    move(border.nodes, fields, copy, border.buffer.data(), false);
  }
  ranks_.exchange(messagesOf(sent_), messagesOf(received_));
  for (Border& border : received_) {
    move(border.nodes, fields, copy, border.buffer.data(), true);
  }
}

void SplitLattice::advance(Index steps) {
  while (steps > 0) {
    const Index burst = std::min(steps, slab_.stepsPerExchange());
    if (local_) {
      local_->advance(burst);
    }
    renewHalos();
    steps -= burst;
  }
}

void SplitLattice::fill(const std::function<Populations(const Cell&)>& populations) {
  if (local_) {
    local_->fill([&](const Cell& node) { return populations(slab_.global(node)); });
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

void SplitLattice::persistLines(Archive& archive, int width, Index stride,
                                const std::function<void(const Row&, double*)>& copy) {
  const Index lineLength = box_.nodes[rowAxis_];
  archive.array((box_.size() / lineLength + stride - 1) / stride * lineLength * width);
  const Piece& own = slab_.own();
  std::vector<double> values;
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
    values.assign(own.cells[rowAxis_] * width, 0);
    const auto move = [&] {
      archive.part((line / stride * lineLength + start[rowAxis_]) * width, values.data(),
                   static_cast<Index>(values.size()));
    };
    if (archive.loading()) {
      move();
      requireStored(
          std::all_of(values.begin(), values.end(), [](double x) { return std::isfinite(x); }));
    }
    for (Index number = first; number < next; ++number) {
      const Row part = row(number);
      copy(part, &values[(part.start[rowAxis_] - start[rowAxis_]) * width]);
    }
    if (!archive.loading()) {
      move();
    }
  }
}

void SplitLattice::persist(Archive& archive) {
  const bool loading = archive.loading();
  persistLines(archive, directions(), 1, [&](const Row& part, double* values) {
    for (int i = 0; i < directions(); ++i) {
      for (Index x = 0; x < part.length; ++x) {
        double& stored = values[x * directions() + i];
        (loading ? part.slots[i][x] : stored) = loading ? stored : part.slots[i][x];
      }
    }
  });
  if (loading) {
    renewHalos();
  }
}

}  // namespace elbm::lattice
