// In each cell, for all the velocities of an octant: evaluate the target and the source at the
// nodes, take f_in on the upwind faces, solve (CellSolve-inl.h), extrapolate to the downwind faces,
// and add up the moments. The collision rate is constant in a cell.
#include "kinetic/transport/TransportSweep.h"

#include <cmath>
#include <optional>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/transport/TransportSweep.cxx"
#include <hwy/foreach_target.h>

#include "kinetic/transport/CellSolve-inl.h"
#include "kinetic/transport/RoundCell-inl.h"

HWY_BEFORE_NAMESPACE();
namespace elbm::kinetic::HWY_NAMESPACE {

/// Sweeps one octant of a mesh with S dims. Within a cell, nodes are numbered from the upwind
/// corner; the mesh's own number is that one with the octant's bits flipped.
template <int S>
class OctantSweep {
public:
  OctantSweep(const Domain& domain, int octant, const SweepInput& in, const SweepOutput& out)
      : domain_(domain),
        mesh_(domain.mesh()),
        set_(domain.set()),
        in_(in),
        out_(out),
        octant_(octant),
        count_(domain.perOctant()),
        first_(octant * count_),
        perLevel_(set_.molecular() ? count_ / 2 : count_),
        largest_(set_.motion().invariants.cwiseAbs().colwise().maxCoeff()),
        targets_(kNodes * count_),
        sources_(kNodes * count_),
        results_(kNodes * count_) {
    for (int s = 0; s < S; ++s) {
      speeds_[s] = domain.towards(s, downwind(s)).speeds.data() + first_;
    }
  }

  /// An oscillation's imaginary part is swept along with this one.
  void run(const Tile& tile, OctantSweep* imaginary) {
    imaginary_ = imaginary;
    const Index face = kFaceNodes * count_ * (imaginary != nullptr ? 2 : 1);
    const Span& slab = mesh_.slabs().own();
    const Index depth = S == 3 ? mesh_.shape()[2] : 1;
    AlignedValues latest(face);
    for (Index layer = tile.layers.first; layer < tile.layers.end; ++layer) {
      for (Index row = tile.rows.first; row < tile.rows.end; ++row) {
        for (Index k = 0; k < depth; ++k) {
          const Cell steps = {layer, row, k};
          Cell place{};
          for (int s = 0; s < S; ++s) {
            const Span whole = s == 0 ? slab : Span{0, mesh_.shape()[mesh_.axis(s)]};
            place[mesh_.axis(s)] =
                downwind(s) > 0 ? whole.first + steps[s] : whole.end - 1 - steps[s];
          }
          if (const Index cell = mesh_.cellAt(place); cell >= 0) {
            sweepCell(cell, place,
                      {tile.ahead + ((row - tile.rows.first) * depth + k) * face,
                       tile.beside + layer * tile.stride + k * face, latest.data()});
          }
        }
      }
    }
  }

private:
  static constexpr int kNodes = 1 << S;
  static constexpr int kFaceNodes = kNodes / 2;
  /// Below this exponent, six terms of the series of expm1 are exact to rounding.
  static constexpr double kSeriesBelow = 0.01;
  /// Below this one, so is expm1ByDoubling, which is quicker than the general one.
  static constexpr double kDoublingBelow = 4;
  /// exp is zero to rounding here, and not yet subnormal.
  static constexpr double kLeastExponent = -700;

  int downwind(int dim) const { return (octant_ >> dim & 1) != 0 ? -1 : 1; }
  Index nodeOf(Index cell, int n) const { return cell * kNodes + (n ^ octant_); }
  int faceNodeOf(int dim, int n) const { return n ^ withoutBit(octant_, dim); }
  /// Where this octant starts among the reflected populations of a face node.
  Index inReflected(const BoundaryFace& face, int n) const {
    const Index node = face.reflector * kFaceNodes + faceNodeOf(face.dim, n);
    return (node * kFaceNodes + withoutBit(octant_, face.dim)) * count_;
  }

  HWY_INLINE void sweepCell(Index cell, const Cell& place, const std::array<double*, 3>& faces) {
    if (imaginary_ != nullptr) {
      sweepOscillatingCell(cell, place, faces);
      return;
    }
    open(cell, faces);
    if (domain_.task().azimuths == 0) {
      transport(cell, place, faces);
    } else if constexpr (S == 2) {
      transportAboutAxis(cell, place, faces);
    }
    close(cell, faces);
  }

  HWY_NOINLINE void sweepOscillatingCell(Index cell, const Cell& place,
                                         const std::array<double*, 3>& faces) {
    std::array<double*, 3> others{};
    for (int s = 0; s < S; ++s) {
      others[s] = faces[s] + kFaceNodes * count_;
    }
    open(cell, faces);
    imaginary_->open(cell, others);
    const Vec rate = all(in_.rates[cell]);
    for (Index i = 0; i < count_; i += kLanes) {
      Vecs<S> k;
      Vecs<kNodes> x;
      Vecs<kNodes> y;
      for (int s = 0; s < S; ++s) {
        k[s] = get(speeds_[s] + i) * all(1 / mesh_.width(place, s));
      }
      loadSource(sources_.data(), faces, count_, i, k, x);
      loadSource(imaginary_->sources_.data(), others, count_, i, k, y);
      solveOscillatingCell<S>(rate, domain_.task().frequency, k, x, y);
      storeSolved(x, count_, i, faces, results_.data());
      storeSolved(y, count_, i, others, imaginary_->results_.data());
    }
    close(cell, faces);
    imaginary_->close(cell, others);
  }

  /// Sets the cell's sources, and what enters it through boundary faces.
  HWY_NOINLINE void open(Index cell, const std::array<double*, 3>& faces) {
    for (int n = 0; n < kNodes; ++n) {
      setTarget(nodeOf(cell, n), &targets_[n * count_]);
      setSource(nodeOf(cell, n), in_.rates[cell], &targets_[n * count_], &sources_[n * count_]);
    }
    for (int s = 0; s < S; ++s) {
      if (const Index face = domain_.faceAt(cell, s, -downwind(s)); face >= 0) {
        enter(face, faces[s]);
        addExchange(face, -1, faces[s]);
      }
    }
  }

  /// Records what has left it through those, and its moments.
  HWY_NOINLINE void close(Index cell, const std::array<double*, 3>& faces) {
    for (int s = 0; s < S; ++s) {
      if (const Index face = domain_.faceAt(cell, s, downwind(s)); face >= 0) {
        leave(face, faces[s]);
        addExchange(face, 1, faces[s]);
      }
    }
    if (out_.populations != nullptr) {
      for (int n = 0; n < kNodes; ++n) {
        std::copy_n(&results_[n * count_], count_,
                    out_.populations + nodeOf(cell, n) * set_.size() + first_);
      }
    }
    takeMoments(cell);
  }

  /// Eleven terms of the series, for an x that has been halved to under 1/4, and then
  /// expm1(2 x) = expm1(x) (expm1(x) + 2).
  static HWY_INLINE Vec expm1ByDoubling(Vec whole, int doublings) {
    const Vec x = whole * all(1.0 / (1 << doublings));
    const Vec square = x * x;
    const auto pair = [&](double low, double high)
                          HWY_ATTR { return hn::MulAdd(x, all(1 / high), all(1 / low)); };
    Vec sum = hn::MulAdd(square, pair(3628800, 39916800), pair(40320, 362880));
    sum = hn::MulAdd(square, hn::MulAdd(square, sum, pair(720, 5040)), pair(24, 120));
    sum = hn::MulAdd(square, hn::MulAdd(square, sum, pair(2, 6)), x);
    for (int doubling = 0; doubling < doublings; ++doubling) {
      sum = hn::MulAdd(sum, sum, sum + sum);
    }
    return sum;
  }

  /// CollisionTarget::applyShakhov, on whole vectors.
  HWY_INLINE void applyShakhov(const CollisionTarget& target, double* HWY_RESTRICT h) const {
    const double* c = set_.velocities.data() + first_;
    const Index stride = set_.size();
    for (Index i = 0; i < perLevel_; i += kLanes) {
      Vec along = all(0);
      Vec square = all(0);
#pragma GCC unroll 3
      for (int a = 0; a < 3; ++a) {
        const Vec peculiar = get(c + a * stride + i) - all(target.velocity[a]);
        along = hn::MulAdd(all(target.shakhov[a]), peculiar, along);
        square = hn::MulAdd(peculiar, peculiar, square);
      }
      const Vec share = along * hn::MulSub(square, all(target.inverseT), all(5));
      put(hn::MulAdd(share, get(h + i), share + get(h + i)), h + i);
    }
  }

  HWY_INLINE void setTarget(Index node, double* h) const {
    const CollisionTarget& target = in_.targets[node];
    const double* psi = set_.motion().invariants.data() + first_;
    const Index stride = set_.size();
    const Vecs<5> m = {{all(target.multipliers[0]), all(target.multipliers[1]),
                        all(target.multipliers[2]), all(target.multipliers[3]),
                        all(target.multipliers[4])}};
    const auto exponent = [&](Index i) HWY_ATTR {
      return hn::MulAdd(m[1], get(psi + stride + i),
                        hn::MulAdd(m[2], get(psi + 2 * stride + i), m[0])) +
             hn::MulAdd(m[3], get(psi + 3 * stride + i), m[4] * get(psi + 4 * stride + i));
    };
    const double most = target.multipliers.cwiseAbs().dot(largest_);
    if (most < kSeriesBelow) {
      for (Index i = 0; i < perLevel_; i += kLanes) {
        const Vec x = exponent(i);
        const Vec square = x * x;
        const Vec tail =
            hn::MulAdd(square, all(1.0 / 720), hn::MulAdd(x, all(1.0 / 120), all(1.0 / 24)));
        put(hn::MulAdd(square, hn::MulAdd(square, tail, hn::MulAdd(x, all(1.0 / 6), all(0.5))), x),
            h + i);
      }
    } else if (most < kDoublingBelow) {
      const int doublings = std::max(std::ilogb(most) + 3, 0);
      for (Index i = 0; i < perLevel_; i += kLanes) {
        put(expm1ByDoubling(exponent(i), doublings), h + i);
      }
    } else {
      for (Index i = 0; i < perLevel_; i += kLanes) {
        put(hn::Expm1(Tag(), hn::Max(exponent(i), all(kLeastExponent))), h + i);
      }
    }
    if (keepsHeatFlux(domain_.task().collision)) {
      applyShakhov(target, h);
    }
    if (perLevel_ < count_) {
      target.splitIntoLevels(set_, first_, perLevel_, h, h + perLevel_);
    }
    for (Index i = 0; in_.nonBgk != nullptr && i < count_; i += kLanes) {
      put(get(h + i) + get(in_.nonBgk + node * stride + first_ + i), h + i);
    }
  }

  HWY_INLINE void setSource(Index node, double rate, const double* target, double* source) const {
    const auto& drive = domain_.drive();
    const Eigen::Vector3d u = in_.targets[node].velocity;
    for (Index i = 0; i < count_; i += kLanes) {
      Vec sum = all(rate) * get(target + i);
      if (drive.rows() > 0) {
        sum = sum + get(&drive(first_ + i, 0));
#pragma GCC unroll 3
        for (int a = 0; a < 3; ++a) {
          sum = hn::MulAdd(all(u[a]), get(&drive(first_ + i, a + 1)), sum);
        }
      }
      put(sum, source + i);
    }
  }

  HWY_INLINE double massFlux(int dim, const double* values) const {
    Vec mass = all(0);
    for (Index i = 0; i < count_; i += kLanes) {
      mass =
          hn::MulAdd(get(&set_.weights[first_ + i]) * get(&speeds_[dim][i]), get(values + i), mass);
    }
    return hn::GetLane(hn::SumOfLanes(Tag(), mass));
  }

  HWY_INLINE void addExchange(Index number, double sign, const double* values) const {
    const BoundaryFace& face = domain_.faces()[number];
    for (int n = 0; out_.exchange != nullptr && face.wall() && n < kFaceNodes;
         ++n, values += count_) {
      for (int k = 0; k < 5; ++k) {
        Vec sum = all(0);
        for (Index i = 0; i < count_; i += kLanes) {
          sum = hn::MulAdd(get(&set_.weighted(first_ + i, k)) * get(speeds_[face.dim] + i),
                           get(values + i), sum);
        }
        out_.exchange[5 * (number * kFaceNodes + faceNodeOf(face.dim, n)) + k] +=
            sign * hn::GetLane(hn::SumOfLanes(Tag(), sum));
      }
    }
  }

  /// Sets the values to f_in on a boundary face.
  HWY_INLINE void enter(Index number, double* values) const {
    const BoundaryFace& face = domain_.faces()[number];
    for (int n = 0; n < kFaceNodes; ++n, values += count_) {
      const Index node = number * kFaceNodes + faceNodeOf(face.dim, n);
      const double* h = domain_.emission(face, faceNodeOf(face.dim, n)).h.data() + first_;
      const Vec excess = all(in_.wallDensities[node]);
      const Index behind =
          face.cell * kNodes + nodeBehind(faceNodeOf(face.dim, n), face.dim, face.side);
      const int axis = mesh_.axis(face.dim);
      const double u =
          face.boundary == Boundary::Developed ? in_.targets[behind].velocity[axis] : 0;
      const bool vessel = face.boundary == Boundary::Vessel;
      for (Index i = 0; i < count_; i += kLanes) {
        const Vec c = get(speeds_[face.dim] + i);
        const Vec factor =
            vessel ? excess * c : hn::MulAdd(all(u * u / 2), hn::MulSub(c, c, all(1)), excess);
        Vec value = hn::MulAdd(factor, get(h + i) + all(1), get(h + i));
        for (int a = 0; in_.wallDrifts != nullptr && a < 3; ++a) {
          value = hn::MulAdd(all(in_.wallDrifts[3 * node + a]),
                             get(&set_.invariants(first_ + i, a + 1)), value);
        }
        value = value * all(face.shares.emitted);
        if (face.reflector >= 0) {
          value = hn::MulAdd(all(face.shares.reflected),
                             get(in_.reflected + inReflected(face, n) + i), value);
        }
        put(value, values + i);
      }
      if (out_.inflows != nullptr && face.port >= 0) {
        out_.inflows[node] += massFlux(face.dim, values);
      }
    }
    if (face.smooth >= 0) {
      in_.modes->emit(face, octant_, in_.amplitudes, values - kFaceNodes * count_);
    }
  }

  /// Records what leaves through a boundary face.
  HWY_INLINE void leave(Index number, const double* values) const {
    const BoundaryFace& face = domain_.faces()[number];
    if (face.smooth >= 0) {
      in_.modes->measure(face, octant_, values, out_.modeMoments);
    }
    for (int n = 0; n < kFaceNodes; ++n, values += count_) {
      const Index node = number * kFaceNodes + faceNodeOf(face.dim, n);
      out_.outflows[node] += massFlux(face.dim, values);
      if (face.reflector >= 0) {
        std::copy_n(values, count_, out_.outgoing + inReflected(face, n));
      }
    }
  }

  /// Solves the cell, and replaces what entered through each face with what leaves opposite.
  HWY_INLINE void transport(Index cell, const Cell& place, const std::array<double*, 3> faces) {
    const Vec rate = all(in_.rates[cell]);
    const Index count = count_;
    const double* sources = sources_.data();
    double* results = results_.data();
    std::array<double, S> inverseWidths{};
    const std::array<const double*, S> speeds = speeds_;
    for (int s = 0; s < S; ++s) {
      inverseWidths[s] = 1 / mesh_.width(place, s);
    }
    for (Index i = 0; i < count; i += kLanes) {
      Vecs<kNodes> z;
      Vecs<S> k;
#pragma GCC unroll 3
      for (int s = 0; s < S; ++s) {
        k[s] = get(speeds[s] + i) * all(inverseWidths[s]);
      }
      loadSource(sources, faces, count, i, k, z);
      solveCell<S>(rate, k, z);
      storeSolved(z, count, i, faces, results);
    }
  }

  /// The source of the velocities from i on, with what enters through the upwind faces.
  static HWY_INLINE void loadSource(const double* sources, const std::array<double*, 3>& faces,
                                    Index count, Index i, const Vecs<S>& k, Vecs<kNodes>& z) {
#pragma GCC unroll 8
    for (int n = 0; n < kNodes; ++n) {
      z[n] = get(sources + n * count + i);
    }
#pragma GCC unroll 3
    for (int s = 0; s < S; ++s) {
#pragma GCC unroll 4
      for (int n = 0; n < kFaceNodes; ++n) {
        const Vec entering = k[s] * get(faces[s] + n * count + i);
        const int near = nodeBehind(n, s, -1);
        z[near] = hn::MulAdd(all(2 * kNear), entering, z[near]);
        z[near | 1 << s] = hn::MulAdd(all(2 * kFar), entering, z[near | 1 << s]);
      }
    }
  }

  static HWY_INLINE void storeSolved(const Vecs<kNodes>& z, Index count, Index i,
                                     const std::array<double*, 3>& faces, double* results) {
#pragma GCC unroll 3
    for (int s = 0; s < S; ++s) {
#pragma GCC unroll 4
      for (int n = 0; n < kFaceNodes; ++n) {
        const int far = nodeBehind(n, s, -1);
        put(hn::MulAdd(all(kNear), z[far | 1 << s], all(kFar) * z[far]), faces[s] + n * count + i);
      }
    }
#pragma GCC unroll 8
    for (int n = 0; n < kNodes; ++n) {
      put(z[n], results + n * count + i);
    }
  }

  /// The same in a round flow, an azimuth at a time (RoundCell-inl.h).
  HWY_NOINLINE void transportAboutAxis(Index cell, const Cell& place,
                                       const std::array<double*, 3> faces) {
    const Task& task = domain_.task();
    const RoundCell round(task.faceRadius(place, 0, 1, -downwind(1)),
                          {task.radius(place, octant_), task.radius(place, octant_ ^ 2)});
    const Index speeds = perLevel_ / task.azimuths;
    const Index turning = count_ / task.azimuths;
    const double half = M_PI / (4 * task.azimuths);
    const double rate = in_.rates[cell];
    // f - f_before of the first azimuth, for each unit of f_second - f. A rare gas is not its
    // target.
    const Vec slope = all(rate / (1 + rate) / (4 * std::cos(half) * std::cos(half)));
    const Vec cotangent = all(1 / std::tan(half));
    const Vecs<2> inverseWidths = {
        {all(1 / mesh_.width(place, 0)), all(1 / mesh_.width(place, 1))}};
    std::array<double*, 4> turned{};
    for (int n = 0; n < 4; ++n) {
      turned[n] = out_.turning + (octant_ % 2 * mesh_.nodes() + nodeOf(cell, n)) * turning;
    }
    for (int step = 0; step < task.azimuths; ++step) {
      const bool first = downwind(1) < 0 && step == 0;
      const Index start = (downwind(1) < 0 ? step : task.azimuths - 1 - step) * speeds;
      for (Index j = 0; j < turning; j += kLanes) {
        const Index i = start + j + (j < speeds ? 0 : perLevel_ - speeds);
        const Vec kappa = cotangent * get(&set_.velocities(first_ + i, 2));
        const Vecs<2> k = {
            {get(speeds_[0] + i) * inverseWidths[0], get(speeds_[1] + i) * inverseWidths[1]}};
        Vecs<4> z;
        Vecs<4> before;  // of the first azimuth, f_before - f
#pragma GCC unroll 4
        for (int n = 0; n < 4; ++n) {
          const double* target = &targets_[n * count_ + i];
          before[n] = first ? slope * (get(target) - get(target + speeds)) : get(turned[n] + j);
          z[n] = get(&sources_[n * count_ + i]) +
                 kappa * all(round.inverseRadii[n / 2]) * before[n] +
                 k[0] * all(2 * (n % 2 == 0 ? kNear : kFar)) * get(faces[0] + n / 2 * count_ + i) +
                 k[1] * all(round.entry[n / 2]) * get(faces[1] + n % 2 * count_ + i);
        }
        round.solve(all(rate), k, first ? all(0) : kappa, z);
#pragma GCC unroll 4
        for (int n = 0; n < 4; ++n) {
          put(z[n], &results_[n * count_ + i]);
          put((first ? z[n] : z[n] + z[n]) - before[n], turned[n] + j);
        }
        for (int n = 0; n < 2; ++n) {
          put(all(kNear) * z[2 * n + 1] + all(kFar) * z[2 * n], faces[0] + n * count_ + i);
          put(all(kNear) * z[n + 2] + all(kFar) * z[n], faces[1] + n * count_ + i);
        }
      }
    }
  }

  HWY_INLINE void takeMoments(Index cell) {
    const Index count = count_;
    double* results = results_.data();
    for (Index i = 0; out_.ofDifference && i < kNodes * count; i += kLanes) {
      put(get(results + i) - get(&targets_[i]), results + i);
    }
    for (int k = 0; k < out_.momentCount; ++k) {
      const double* weights = &domain_.momentWeights()(first_, k);
      if (weights[0] == 0 && weights[count - 1] == 0) {  // odd along an axis that carries nothing
        continue;
      }
      Vecs<kNodes> sums;
#pragma GCC unroll 8
      for (int n = 0; n < kNodes; ++n) {
        sums[n] = all(0);
      }
      for (Index i = 0; i < count; i += kLanes) {
#pragma GCC unroll 8
        for (int n = 0; n < kNodes; ++n) {
          sums[n] = hn::MulAdd(get(weights + i), get(results + n * count + i), sums[n]);
        }
      }
#pragma GCC unroll 8
      for (int n = 0; n < kNodes; ++n) {
        out_.moments[nodeOf(cell, n) * out_.momentCount + k] +=
            hn::GetLane(hn::SumOfLanes(Tag(), sums[n]));
      }
    }
  }

  const Domain& domain_;
  const Mesh& mesh_;
  const VelocitySet& set_;
  SweepInput in_;
  SweepOutput out_;
  int octant_;
  Index count_;
  Index first_;
  Index perLevel_;  // the octant's velocities at one level of the internal energy
  Invariants largest_;
  std::array<const double*, S> speeds_{};
  AlignedValues targets_, sources_, results_;  // of one cell
  OctantSweep* imaginary_ = nullptr;
};

template <int S>
HWY_NOINLINE void sweepDims(const Domain& domain, int octant, const Tile& tile,
                            const SweepInput& in, const SweepOutput& out) {
  std::optional<OctantSweep<S>> imaginary;
  if (in.imaginary != nullptr) {
    imaginary.emplace(*in.imaginaryDomain, octant, *in.imaginary, *out.imaginary);
  }
  OctantSweep<S>(domain, octant, in, out).run(tile, imaginary ? &*imaginary : nullptr);
}

void sweepHere(const Domain& domain, int octant, const Tile& tile, const SweepInput& in,
               const SweepOutput& out) {
  const int dims = domain.mesh().dims();
  (dims == 1   ? sweepDims<1>
   : dims == 2 ? sweepDims<2>
               : sweepDims<3>)(domain, octant, tile, in, out);
}

}  // namespace elbm::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace elbm::kinetic {

HWY_EXPORT(sweepHere);

void sweepOctant(const Domain& domain, int octant, const Tile& tile, const SweepInput& in,
                 const SweepOutput& out) {
  HWY_DYNAMIC_DISPATCH(sweepHere)(domain, octant, tile, in, out);
}

}  // namespace elbm::kinetic
#endif
