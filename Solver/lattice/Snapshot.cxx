#include "lattice/Snapshot.h"

#include <algorithm>
#include <cmath>

namespace elbm::lattice {
namespace {

/// One field on a part of a row. Field 0 is the density's excess; the momenta follow.
struct Chunk {
  static constexpr Index kLength = 128;
  const Row& row;
  int field;
  Index first;
  Index count;
  double* before;
  std::array<double, kLength> now;
};

/// Sums of squares, of the density's excess and of the momentum.
struct Squares {
  std::array<double, 2> value{};
  std::array<double, 2> change{};
};

int invariant(int dimension, int direction, int field) {
  return field == 0 ? 1 : stencil::velocity(dimension, direction, field - 1);
}

}  // namespace

Snapshot::Snapshot(Lattice& lattice)
    : lattice_(lattice),
      fields_(lattice.box().dimension + 1),
      moments_(lattice.gasNodes() * fields_) {
  retake();
}

double Snapshot::bytes(const Box& box) {
  return static_cast<double>(box.size()) * (box.dimension + 1) * sizeof(double);
}

template <class Visit>
void Snapshot::forEachChunk(const Visit& visit) {
  const Box& box = lattice_.box();
  lattice_.forEachRow([&](const Row& row) {
    for (Index first = 0; first < row.length; first += Chunk::kLength) {
      for (int field = 0; field < fields_; ++field) {
        const Index count = std::min(Chunk::kLength, row.length - first);
        double* before = &moments_[row.nodesBefore * fields_ + field * row.length + first];
        Chunk chunk{row, field, first, count, before, {}};
        chunk.now.fill(field == 1 ? box.force / 2 : 0);
        for (int i = 0; i < stencil::directions(box.dimension); ++i) {
          const double weight =
              stencil::weight(box.dimension, i) * invariant(box.dimension, i, field);
          for (Index x = 0; weight != 0 && x < count; ++x) {
            chunk.now[x] += weight * row.slots[i][first + x];
          }
        }
        visit(chunk);
      }
    }
  });
}

double Snapshot::retake() {
  std::vector<Squares> rows(lattice_.rows());
  forEachChunk([&](const Chunk& chunk) {
    double value = 0;
    double change = 0;
    for (Index x = 0; x < chunk.count; ++x) {
      const double now = chunk.now[x];
      value += now * now;
      change += chunk.field == 0 && now <= -1 ? NAN : std::pow(now - chunk.before[x], 2);
      chunk.before[x] = now;
    }
    rows[chunk.row.number].value[std::min(chunk.field, 1)] += value;
    rows[chunk.row.number].change[std::min(chunk.field, 1)] += change;
  });
  Squares sum;  // in row order, so that the threads leave no trace
  for (const Squares& row : rows) {
    for (std::size_t k = 0; k < 2; ++k) {
      sum.value[k] += row.value[k];
      sum.change[k] += row.change[k];
    }
  }
  if (!std::isfinite(sum.change[0] + sum.change[1])) {
    return NAN;
  }
  // A field that is uniform or at rest is measured against the other: in a sound wave the
  // density's excess is sqrt(3) times the momentum.
  const double tiny = 1e-300;
  return std::sqrt(std::max(sum.change[0] / (sum.value[0] + 3 * sum.value[1] + tiny),
                            sum.change[1] / (sum.value[1] + 1e-12 * sum.value[0] + tiny)));
}

void Snapshot::meetHalfway() {
  const int dimension = lattice_.box().dimension;
  forEachChunk([&](Chunk& chunk) {
    for (Index x = 0; x < chunk.count; ++x) {
      chunk.now[x] = (chunk.before[x] - chunk.now[x]) / 2;  // now the shift
      chunk.before[x] -= chunk.now[x];
    }
    for (int i = 0; i < stencil::directions(dimension); ++i) {
      const int factor = (chunk.field == 0 ? 1 : 3) * invariant(dimension, i, chunk.field);
      for (Index x = 0; factor != 0 && x < chunk.count; ++x) {
        chunk.row.slots[i][chunk.first + x] += factor * chunk.now[x];
      }
    }
  });
}

}  // namespace elbm::lattice
