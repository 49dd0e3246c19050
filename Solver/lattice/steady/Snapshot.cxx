#include "lattice/steady/Snapshot.h"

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
  SlotArray before;
  std::array<double, kLength> now;
};

/// A box with more nodes than this is sampled, if it has enough lines for a fair sample. The stride
/// is prime, so that it seldom falls in step with the box's sides.
constexpr Index kMostNodesUnsampled = Index{1} << 21;
constexpr Index kLeastLinesSampled = 1000;
constexpr Index kSampleStride = 7;

}  // namespace

double relativeChange(const Squares& change, const Squares& value) {
  const double tiny = 1e-300;
  return std::sqrt(std::max(change[0] / (value[0] + 3 * value[1] + tiny),
                            change[1] / (value[1] + 1e-12 * value[0] + tiny)));
}

Snapshot::Snapshot(SplitLattice& lattice, Index stride)
    : lattice_(lattice),
      stride_(stride),
      fields_(lattice.box().dimension + 1),
      firsts_(lattice.rows(), -1) {
  Index size = 0;
  for (Index number = 0; number < lattice.rows(); ++number) {
    if (const Row row = lattice.row(number); lattice.lineOf(row.start) % stride == 0) {
      firsts_[number] = size;
      size += row.length * fields_;
    }
  }
  if (lattice.box().single()) {
    floats_.resize(size);
  } else {
    doubles_.resize(size);
  }
  retake();
}

Index Snapshot::strideFor(const Box& box) {
  const Index lines = box.nodes[1] * box.nodes[2];
  return box.size() > kMostNodesUnsampled && lines > kLeastLinesSampled ? kSampleStride : 1;
}

SlotArray Snapshot::momentsOf(const Row& row, int field) {
  const Index first = firsts_[row.number] + field * row.length;
  return lattice_.box().single() ? SlotArray(&floats_[first]) : SlotArray(&doubles_[first]);
}

template <class Visit>
void Snapshot::forEachChunk(const Visit& visit) {
  const Box& box = lattice_.box();
  lattice_.forEachRow([&](const Row& row) {
    for (Index first = 0; firsts_[row.number] >= 0 && first < row.length; first += Chunk::kLength) {
      for (int field = 0; field < fields_; ++field) {
        const Index count = std::min(Chunk::kLength, row.length - first);
        Chunk chunk{row, field, first, count, momentsOf(row, field) + first, {}};
        chunk.now.fill(field == 1 ? box.force / 2 : 0);
        for (int i = 0; i < stencil::directions(box.dimension); ++i) {
          const double weight =
              stencil::weight(box.dimension, i) * stencil::invariant(box.dimension, i, field);
          row.slots[i].visit([&](const auto* h) {
            for (Index x = 0; weight != 0 && x < count; ++x) {
              chunk.now[x] += weight * h[first + x];
            }
          });
        }
        visit(chunk);
      }
    }
  });
}

double Snapshot::retake() {
  using Sums = std::array<double, 4>;  // the Squares of the change, then those of the value
  std::vector<Sums> rows(lattice_.rows());
  forEachChunk([&](const Chunk& chunk) {
    double value = 0;
    double change = 0;
    for (Index x = 0; x < chunk.count; ++x) {
      const double now = chunk.now[x];
      value += now * now;
      change += chunk.field == 0 && now <= -1 ? NAN : std::pow(now - chunk.before[x], 2);
      chunk.before[x] = now;
    }
    rows[chunk.row.number][2 + std::min(chunk.field, 1)] += value;
    rows[chunk.row.number][std::min(chunk.field, 1)] += change;
  });
  Sums sum{};  // in row order, so that the threads leave no trace
  for (const Sums& row : rows) {
    std::transform(row.begin(), row.end(), sum.begin(), sum.begin(), std::plus<>());
  }
  lattice_.ranks().sum(sum.data(), sum.size());
  return std::isfinite(sum[0] + sum[1]) ? relativeChange({sum[0], sum[1]}, {sum[2], sum[3]}) : NAN;
}

void Snapshot::removeStaggeredMomentum() {
  ELBM_ASSERT(stride_ == 1);
  const int dimension = lattice_.box().dimension;
  forEachChunk([&](Chunk& chunk) {
    for (Index x = 0; x < chunk.count; ++x) {
      chunk.now[x] = (chunk.before[x] - chunk.now[x]) / 2;  // now the shift
    }
    for (int i = 0; i < stencil::directions(dimension); ++i) {
      const int factor = (chunk.field == 0 ? 1 : 3) * stencil::invariant(dimension, i, chunk.field);
      for (Index x = 0; factor != 0 && x < chunk.count; ++x) {
        chunk.row.slots[i][chunk.first + x] += factor * chunk.now[x];
      }
    }
  });
  lattice_.renewHalos();
}

void Snapshot::persist(Archive& archive) {
  lattice_.persistLines(archive, fields_, stride_,
                        [&](const Row& row, int field) { return momentsOf(row, field); });
}

}  // namespace elbm::lattice
