// The discontinuous Galerkin form of the equations in Continuum.h, for a test function v. Across a
// face with normal n, [v] is the value behind less that ahead, and {v} their mean. Indices are
// summed.
//
//   in a cell      -d_a v . A_a U + t d_a v . B_ab d_b U + v . P (u . grad) U + v . E U
//   on a face      [v] . (A+ U_behind - A- U_ahead) - u_n {v} . P [U]
//                  + t ([v] . B_nn [U] / width - [v] . B_nb {d_b U} + {d_b v} . B_bn [U])
//   on a boundary  v . (A+ - M (a W + b A+)) U
//
// A+ and A- are the half-range fluxes <|c_n| psi psi^T> along n and against it: kinetic upwinding.
// The viscous terms are the non-symmetric interior penalty method (Riviere, Wheeler and Girault
// 1999), which is stable whatever sliver of a coarse cell is gas. At a boundary n points out of the
// gas, a and b are those of Task.h, M reverses the normal momentum, and W is the part of A+ that a
// diffuse wall returns with the mass (zero at other boundaries). Hence slip and temperature jump.
// A Vessel returns the stream that Task.h gives it. In a round flow each term has the weight r, and
// a cell also has those of the hoop stress:
//
//   -v_r p / r + t (4/3 v_r u_r / r^2 + 2/3 (v_x d_x u_r - v_r d_x u_x) / r).
#include "kinetic/correction/Continuum.h"

#include <cmath>
#include <map>

#include "kinetic/correction/Jacobians.h"

namespace elbm::kinetic {
namespace {

/// The background is rounded in steps of 4%, so that cells share matrices. Finer steps would cost
/// memory. Coarser ones would only slow the convergence, since this is a preconditioner.
constexpr double kRounding = 0.04;
/// E, times the square of the box's length, without which a closed box's mass would be
/// undetermined. For mass it is a hundredth of the slowest true rate, which is diffusive in a
/// rarefied gas and Poiseuille's in a dense one; less would amplify rounding. The other invariants
/// have a millionth.
constexpr double kMassLoss = 1e-2, kDenseMassLoss = 1e-3, kOtherLoss = 1e-6;

/// A jet's velocity, and the logarithm of its temperature, are rounded to this.
constexpr double kJetRounding = 0.08;
/// Beyond these the velocities resolve its Maxwellian too poorly for M to be inverted.
constexpr double kFastestJet = 2, kColdestJet = 0.4, kWarmestJet = 1.35;
/// In the near vacuum beside a jet an iterate's velocity is noise, and the sweeps need no help. So
/// below this collision rate the gas counts as at rest, and this E damps the correction.
constexpr double kThinJetRate = 3, kThinJetLoss = 30;

/// E.
InvariantMatrix lossOf(const Task& task) {
  double longest = 1;
  for (const int axis : task.mesh.axes()) {
    longest = std::max(longest, task.mesh.edges()[axis].back() - task.mesh.edges()[axis].front());
  }
  InvariantMatrix loss = InvariantMatrix::Identity() * kOtherLoss * std::min(task.tau, 1.0);
  loss(0, 0) = kMassLoss + kDenseMassLoss / task.tau;
  return task.frequency * InvariantMatrix::Identity() + loss / (longest * longest);
}

/// A wall's accommodation is rounded like the background, in its logarithm.
Index accommodationStep(const BoundaryFace& face) {
  return std::llround(std::log(std::max(face.accommodation, 1e-30)) / kRounding);
}

/// A+ - M (a W + b A+): what leaves through a boundary face, less what it sends back.
InvariantMatrix netOutflow(const Domain& domain, const BoundaryFace& face,
                           const InvariantMatrix& out) {
  const InvariantMatrix& rest = domain.towards(face.dim, face.side).flux;
  const double sigma = std::exp(static_cast<double>(accommodationStep(face)) * kRounding);
  const auto [a, b] =
      face.wall() ? BoundaryShares{sigma, 1 - sigma} : domain.task().shares(face.boundary);
  InvariantMatrix back = (face.wall() ? a / rest(0, 0) : 0) * rest.col(0) * out.row(0) + b * out;
  const int normal = 1 + domain.mesh().axis(face.dim);
  if (face.boundary == Boundary::Vessel && domain.set().conserves(normal)) {
    back = -domain.task().ports[face.port].gain / rest(0, normal) * rest.col(normal) * out.row(0);
  }
  back.row(normal) *= -1;
  return out - back;
}

/// A cell's two basis functions along one dim: their integrals, slopes and values on a face.
struct Basis {
  explicit Basis(double width)
      : integral(width / 2, width / 2), slope(-kRoot3 / width, kRoot3 / width) {}
  static Eigen::Vector2d trace(int side) {
    return side > 0 ? Eigen::Vector2d(kFar, kNear) : Eigen::Vector2d(kNear, kFar);
  }
  Eigen::Vector2d integral;
  Eigen::Vector2d slope;
};

/// Each term is a matrix over the invariants times a product of one factor for each dim: an
/// integral of a test function, in the row, and a trial function.
class Terms {
public:
  Terms(const Task& task, const Cell& place, const std::vector<int>& fields, Eigen::MatrixXd& sum)
      : fields_(fields), sum_(sum) {
    for (int dim = 0; dim < task.mesh.dims(); ++dim) {
      lines_.emplace_back(task.mesh.width(place, dim));
    }
    if (task.azimuths > 0) {
      lines_[1].integral.array() *= Eigen::Array2d(task.radius(place, 0), task.radius(place, 2));
    }
  }

  const Basis& line(int dim) const { return lines_[dim]; }
  /// The factors with the test function's slope, and with the trial function's.
  Eigen::Matrix2d testSlope(int dim) const {
    return line(dim).slope * line(dim).integral.transpose();
  }
  Eigen::Matrix2d trialSlope(int dim) const { return testSlope(dim).transpose(); }

  /// A dim that is not named has the plain product of the two functions.
  void add(const InvariantMatrix& coefficients,
           std::initializer_list<std::pair<int, Eigen::Matrix2d>> named) {
    const auto dims = static_cast<int>(lines_.size());
    std::array<Eigen::Matrix2d, 3> factors;
    for (int dim = 0; dim < dims; ++dim) {
      factors[dim] = line(dim).integral.asDiagonal();
    }
    for (const auto& [dim, factor] : named) {
      factors[dim] = factor;
    }
    const auto count = static_cast<Index>(fields_.size());
    for (int k = 0; k < 1 << 2 * dims; ++k) {
      const int test = k >> dims;
      const int trial = k - (test << dims);
      double product = 1;
      for (int dim = 0; dim < dims; ++dim) {
        product *= factors[dim](test >> dim & 1, trial >> dim & 1);
      }
      for (Index j = 0; product != 0 && j < count; ++j) {
        for (Index i = 0; i < count; ++i) {
          sum_(test * count + i, trial * count + j) +=
              product * coefficients(fields_[i], fields_[j]);
        }
      }
    }
  }

private:
  const std::vector<int>& fields_;
  Eigen::MatrixXd& sum_;
  std::vector<Basis> lines_;
};

class Continuum {
public:
  Continuum(const Domain& domain, const std::vector<int>& fields, const Background& background,
            double leastWidth)
      : domain_(domain),
        mesh_(domain.mesh()),
        fields_(fields),
        background_(background),
        leastWidth_(leastWidth),
        loss_(lossOf(domain.task())),
        meanTau_(flightTime(1 / domain.task().tau)) {
    advected_(0, 0) = 0;
    Catalogue catalogue;
    for (Index cell = 0; cell < mesh_.cellsWithGhosts(); ++cell) {
      const Eigen::Array4d steps = jetSteps(cell);
      const GasState state = {0, kJetRounding * steps.head<3>(),
                              std::expm1(kJetRounding * steps[3])};
      ofCell_.push_back(
          &jacobians_.try_emplace({steps[0], steps[1], steps[2], steps[3]}, domain, state)
               .first->second);
      for (int k = 0; k < 4; ++k) {
        catalogue.add(static_cast<Index>(steps[k]));
      }
      catalogue.add(tauStep(cell));
      for (int dim = 0; dim < mesh_.dims(); ++dim) {
        catalogue.add(keyOf(std::log(mesh_.width(mesh_.place(cell), dim))));
      }
      catalogue.add(domain.task().azimuths > 0 ? mesh_.place(cell)[1] : 0);
      kinds_.push_back(catalogue.intern().first);
    }
  }

  Index describe(Index cell, int link, Catalogue& key) const {
    if (link > 0) {
      const Index other = beyond(cell, link);
      if (other >= 0) {
        key.add(kinds_[cell]).add(kinds_[other]).add(speedStep(cell, dimOf(link)));
      }
      return other;
    }
    key.add(kinds_[cell]);
    for (int face = 1; face <= 2 * mesh_.dims(); ++face) {
      const Index other = beyond(cell, face);
      key.add(other >= 0 ? kinds_[other] : -1 - static_cast<Index>(faceOf(cell, face)->boundary));
      key.add(other >= 0 ? 0 : accommodationStep(*faceOf(cell, face)));
      key.add(other >= 0 ? 0 : faceOf(cell, face)->port);
    }
    for (int dim = 0; dim < mesh_.dims(); ++dim) {
      key.add(speedStep(cell, dim));
    }
    return cell;
  }

  void make(Index cell, int link, Eigen::MatrixXd& matrix) const {
    Terms terms(domain_.task(), mesh_.place(cell), fields_, matrix);
    if (link > 0) {
      addInterface(cell, link, true, terms);
      return;
    }
    addVolume(cell, terms);
    for (int face = 1; face <= 2 * mesh_.dims(); ++face) {
      if (beyond(cell, face) >= 0) {
        addInterface(cell, face, false, terms);
      } else {
        const BoundaryFace& end = *faceOf(cell, face);
        const Eigen::Vector2d trace = Basis::trace(end.side);
        terms.add(netOutflow(domain_, end, ofCell_[cell]->towards(end.dim, end.side)),
                  {{end.dim, areaOf(cell, face) * trace * trace.transpose()}});
      }
    }
  }

private:
  static int dimOf(int link) { return (link - 1) / 2; }
  static int sideOf(int link) { return link % 2 == 0 ? 1 : -1; }

  const BoundaryFace* faceOf(Index cell, int link) const {
    const Index number = domain_.faceAt(cell, dimOf(link), sideOf(link));
    return number < 0 ? nullptr : &domain_.faces()[number];
  }
  /// The weight of a face across the radius of a round flow; else 1.
  double areaOf(Index cell, int link) const {
    return dimOf(link) == 1 ? domain_.task().faceRadius(mesh_.place(cell), 0, 1, sideOf(link)) : 1;
  }
  /// The cell across a face, or -1.
  Index beyond(Index cell, int link) const {
    const BoundaryFace* face = faceOf(cell, link);
    return face == nullptr                        ? mesh_.neighbour(cell, dimOf(link), sideOf(link))
           : face->boundary == Boundary::Periodic ? face->partnerCell
                                                  : -1;
  }

  /// No jet lies in the long cells of a long passage, where damping would hide its slowest error.
  bool besideJet(Index cell) const {
    constexpr double kLongCell = 0.5;  // gaps
    const std::vector<double>& edges = domain_.mesh().edges()[0];
    if (!domain_.task().tempered || edges.empty()) {
      return domain_.task().tempered;
    }
    const Index x = domain_.mesh().place(cell)[0];
    return edges[x + 1] - edges[x] < kLongCell || edges[x] < 0 ||
           edges[x + 1] > domain_.task().length;
  }
  Eigen::Array4d jetSteps(Index cell) const {
    if (!domain_.task().tempered) {
      return Eigen::Array4d::Zero();
    }
    const Eigen::Vector3d u = background_.col(cell).head<3>();
    Eigen::Array4d state;
    state << u * kFastestJet / std::max(u.norm(), kFastestJet),
        std::log(std::clamp(background_(kWarmth, cell), kColdestJet, kWarmestJet));
    state *= background_(kRate, cell) / (kThinJetRate + background_(kRate, cell));
    return (state / kJetRounding).round();
  }
  Index tauStep(Index cell) const {
    return std::llround(std::log(flightTime(background_(kRate, cell)) / meanTau_) / kRounding);
  }
  double tau(Index cell) const {
    return meanTau_ * std::exp(static_cast<double>(tauStep(cell)) * kRounding);
  }
  /// Speeds are rounded to steps of one in the gap's Reynolds number while slow, and by kRounding
  /// once fast.
  Index speedStep(Index cell, int dim) const {
    if (jetSteps(cell)[mesh_.axis(dim)] != 0) {
      return 0;  // A has it
    }
    return std::llround(std::asinh(background_(mesh_.axis(dim), cell) / meanTau_ * kRounding) /
                        kRounding);
  }
  double speed(Index cell, int dim) const {
    return std::sinh(static_cast<double>(speedStep(cell, dim)) * kRounding) / kRounding * meanTau_;
  }

  void addHoopStress(Index cell, Terms& terms) const {
    const Cell& place = mesh_.place(cell);
    const Eigen::Matrix2d unweighted = Eigen::Matrix2d::Identity() * mesh_.width(place, 1) / 2;
    const Eigen::Vector2d radii(domain_.task().radius(place, 0), domain_.task().radius(place, 2));
    InvariantMatrix pressure = InvariantMatrix::Zero();
    InvariantMatrix hoop = pressure;
    InvariantMatrix dilation = pressure;
    pressure.row(2) = -ofCell_[cell]->pressure;
    hoop(2, 2) = 4 * tau(cell) / 3;
    dilation(1, 2) = 2 * tau(cell) / 3;
    dilation(2, 1) = -dilation(1, 2);
    terms.add(pressure, {{1, unweighted}});
    terms.add(hoop, {{1, unweighted * radii.cwiseInverse().asDiagonal()}});
    terms.add(dilation, {{0, terms.trialSlope(0)}, {1, unweighted}});
  }

  void addVolume(Index cell, Terms& terms) const {
    const double time = tau(cell);
    const Jacobians& matrices = *ofCell_[cell];
    const double rate = (1 - time) / time;
    terms.add(loss_ + (besideJet(cell) ? kThinJetLoss / (1 + rate * rate) : 0) *
                          InvariantMatrix::Identity(),
              {});
    if (domain_.task().azimuths > 0) {
      addHoopStress(cell, terms);
    }
    for (int a = 0; a < mesh_.dims(); ++a) {
      const Basis& line = terms.line(a);
      terms.add(-matrices.euler[a], {{a, terms.testSlope(a)}});
      terms.add(speed(cell, a) * advected_, {{a, terms.trialSlope(a)}});
      terms.add(time * line.integral.sum() * matrices.viscous[a][a],
                {{a, line.slope * line.slope.transpose()}});
      for (int b = 0; b < mesh_.dims(); ++b) {
        if (b != a) {
          terms.add(time * matrices.viscous[a][b],
                    {{a, terms.testSlope(a)}, {b, terms.trialSlope(b)}});
        }
      }
    }
  }

  /// The terms on a face between two cells. The trial function is the cell's own, or that across
  /// it.
  void addInterface(Index cell, int link, bool across, Terms& terms) const {
    const int s = dimOf(link);
    const int side = sideOf(link);
    const int trialSide = across ? -side : side;
    const Index other = beyond(cell, link);
    const Jacobians& matrices = *ofCell_[across ? other : cell];
    const std::array<double, 2> widths = {mesh_.width(mesh_.place(cell), s),
                                          mesh_.width(mesh_.place(other), s)};
    const double half = (tau(cell) + tau(other)) / 4;
    const double penalty = 2 * half / std::max(std::min(widths[0], widths[1]), leastWidth_);
    const Eigen::Vector2d testJump = areaOf(cell, link) * side * Basis::trace(side);
    const Eigen::RowVector2d trialJump = trialSide * Basis::trace(trialSide);
    const Eigen::Matrix2d jumps = testJump * trialJump;
    const Eigen::RowVector2d trialSlope = Basis(widths[across ? 1 : 0]).slope;
    terms.add(matrices.towards(s, trialSide), {{s, jumps}});
    terms.add(-side * speed(cell, s) / 2 * advected_, {{s, jumps}});
    terms.add(matrices.viscous[s][s],
              {{s, penalty * jumps + half * (areaOf(cell, link) * terms.line(s).slope * trialJump -
                                             testJump * trialSlope)}});
    for (int b = 0; b < mesh_.dims(); ++b) {
      if (b != s) {
        terms.add(-half * trialSide * matrices.viscous[s][b],
                  {{s, jumps}, {b, terms.trialSlope(b)}});
        terms.add(half * side * matrices.viscous[b][s], {{s, jumps}, {b, terms.testSlope(b)}});
      }
    }
  }

  const Domain& domain_;
  const Mesh& mesh_;
  const std::vector<int>& fields_;
  const Background& background_;
  double leastWidth_;
  InvariantMatrix loss_;
  InvariantMatrix advected_ = InvariantMatrix::Identity();  // P
  std::map<std::array<double, 4>, Jacobians> jacobians_;    // for each rounded state
  std::vector<const Jacobians*> ofCell_;
  double meanTau_;
  std::vector<Index> kinds_;  // cells of a kind have the same widths and relaxation time
};

}  // namespace

BlockMatrix continuumOf(const Domain& domain, const std::vector<int>& fields,
                        const Background& background, double leastWidth, Monitor& monitor) {
  ELBM_ASSERT(!fields.empty() && background.cols() == domain.mesh().cellsWithGhosts());
  const Continuum continuum(domain, fields, background, leastWidth);
  return {
      domain.mesh(), static_cast<Index>(fields.size()),
      [&](Index cell, int link, Catalogue& key) { return continuum.describe(cell, link, key); },
      [&](Index cell, int link, Eigen::MatrixXd& matrix) { continuum.make(cell, link, matrix); },
      monitor};
}

}  // namespace elbm::kinetic
