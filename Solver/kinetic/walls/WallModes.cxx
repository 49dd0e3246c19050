#include "kinetic/walls/WallModes.h"

#include <algorithm>
#include <cmath>

#include "geometry/Horizon.h"
#include "kinetic/mesh/Staircase.h"
#include "numerics/Loops.h"
#include "numerics/direct/Dense.h"

namespace elbm::kinetic {
namespace {

/// The modes that every wall has, and that a mirror adds.
constexpr Index kPlainScalars = 3, kTubeScalars = 2, kMirrorVectors = 4;
/// The a of the grazing modes. Between plates at sigma = 0.5 they keep the flow rate within 0.4% of
/// that of true mirror images up to Kn 30.
constexpr std::array<double, 2> kGrazingSpeeds = {2, 0.4};
/// The a^2 of the tube's modes. A free flight across a tube gives h the form that they have at 0.
constexpr std::array<double, 2> kTubeSquares = {0.5, 0.03};
/// chi changes over this range of c . n, so that rounding does not decide a tangent velocity's
/// side.
constexpr double kTangentRange = 0.02;
/// Added to the diagonal of the pooled moments, for a mode that the velocities do not tell from the
/// others. It is about a tenth of the least eigenvalue that they have otherwise.
constexpr double kRidge = 1e-4;
/// The least Face::grazing, which keeps the gain of a tangent velocity finite. The molecules that
/// carry the flow at Kn 100 have a greater one.
constexpr double kLeastGrazing = 2e-5;
/// The collision time, at Kn 0.35, above which molecules from the wall opposite strike this one.
constexpr double kLongFlightTime = 0.25;
constexpr double kMeanStrikingSpeed = 1.2533141373155003;  // of s in a Maxwellian: sqrt(pi/2)

Eigen::Vector3d crossProduct(const Eigen::Vector3d& a, const Eigen::Vector3d& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// In a 2D flow the first lies in its plane.
Eigen::Matrix<double, 3, 2> tangentsTo(const Eigen::Vector3d& normal) {
  const Eigen::Vector3d pole = Eigen::Vector3d::Unit(std::abs(normal[2]) < 0.9 ? 2 : 0);
  Eigen::Matrix<double, 3, 2> tangents;
  tangents.col(0) = crossProduct(pole, normal).normalized();
  tangents.col(1) = crossProduct(normal, tangents.col(0));
  return tangents;
}

/// The mesh's number of a face's node, which a sweep counts from the octant's upwind corner.
int meshNodeOf(const BoundaryFace& face, int octant, int node) {
  return node ^ withoutBit(octant, face.dim);
}

int directionOf(const BoundaryFace& face) { return 2 * face.dim + (face.side > 0 ? 1 : 0); }

}  // namespace

WallModes::WallModes(const Domain& domain) : domain_(domain) {
  if (!domain.stepped() || !domain.task().smoothWalls) {
    return;
  }
  const Staircase& staircase = domain.staircase();
  const auto facets = static_cast<Index>(domain.walls().size());
  Eigen::MatrixXd shares = Eigen::MatrixXd::Zero(facets, 2 * domain.mesh().dims());
  bool mirrors = false;
  for (Index k = 0; k < facets; ++k) {
    if (const BoundaryFace& face = domain.faces()[domain.walls()[k]]; face.smooth >= 0) {
      faces_.push_back(
          {domain.walls()[k], k, staircase.normal(k), tangentsTo(staircase.normal(k))});
      shares(k, directionOf(face)) = 1;
      mirrors = mirrors || face.accommodation < 1;
    }
  }
  shares = staircase.pooled(shares);
  mirrors = domain.mesh().ranks().greatest(mirrors ? 1 : 0) > 0;
  tangents_ = domain.set().carries[2] != 0 ? 2 : 1;
  mirrors_ = mirrors;
  flights_ = domain.task().tau > kLongFlightTime;
  vectors_ = (mirrors ? kMirrorVectors : 1) + (flights_ ? 1 : 0);
  scalars_ = kPlainScalars + (mirrors && tangents_ == 2 ? kTubeScalars : 0);
  fitted_ = scalars_ + tangents_ * vectors_;
  rows_ = fitted_ + (flights_ ? 3 : 2) * tangents_;
  surveyFaces();
  parallelFor(
      columns(), [&](Index k) { prepare(faces_[k], shares.row(faces_[k].facet)); }, 16);
}

void WallModes::surveyFaces() {
  const Staircase& staircase = domain_.staircase();
  const Task& task = domain_.task();
  const Mesh& mesh = task.mesh;
  const auto facets = static_cast<Index>(domain_.walls().size());
  Eigen::MatrixXd normals = Eigen::MatrixXd::Zero(facets, 3);
  Eigen::MatrixXd warmings = Eigen::MatrixXd::Zero(mesh.nodesPerFace(), facets);
  for (const Face& face : faces_) {
    const BoundaryFace& at = domain_.faces()[face.number];
    normals.row(face.facet) = face.normal;
    for (int node = 0; task.wall && node < mesh.nodesPerFace(); ++node) {
      const Vector3 point = mesh.facePosition(mesh.place(at.cell),
                                              nodeBehind(node, at.dim, at.side), at.dim, at.side);
      warmings(node, face.facet) = task.wall(point, mesh.axis(at.dim), at.side).temperatureExcess;
    }
  }
  normals = staircase.pooled(normals);
  const Eigen::MatrixXd gradients = gradientsOf(warmings);
  for (Face& face : faces_) {
    const BoundaryFace& at = domain_.faces()[face.number];
    const double turning = turningOf(normals.row(face.facet).norm());
    const double width = mesh.width(mesh.place(at.cell), at.dim);
    const double colliding =
        std::max(kCollidingDepth * width, std::abs(staircase.offset(face.facet))) / task.tau;
    face.grazing = kLeastGrazing + kTurningDepth * turning + colliding * colliding;
    const double spread = kSmoothingPasses * (mesh.dims() - 1.0) / (2 * mesh.dims());
    face.horizon = mesh.dims() < 2 ? 0
                                   : freeShareAt(task.tau / width) *
                                         horizonOf(staircase.shrinking(face.facet) / width / spread,
                                                   turning, mesh.dims());
    face.warming = gradients.row(face.facet);
  }
}

// A face that pools nothing lies along the wall, and its own nodes give the gradient.
Eigen::MatrixXd WallModes::gradientsOf(const Eigen::MatrixXd& values) const {
  const Mesh& mesh = domain_.mesh();
  Eigen::MatrixXd gradients = domain_.staircase().gradients(values.colwise().mean().transpose());
  for (const Face& face : faces_) {
    const BoundaryFace& at = domain_.faces()[face.number];
    for (int dim = 0; !domain_.staircase().pools(face.facet) && dim < mesh.dims(); ++dim) {
      double rise = 0;
      for (int node = 0; dim != at.dim && node < mesh.nodesPerFace(); ++node) {
        rise += values(node, face.facet) * ((nodeBehind(node, at.dim, at.side) >> dim & 1) * 2 - 1);
      }
      gradients(face.facet, mesh.axis(dim)) =
          2 * kRoot3 * rise / (mesh.nodesPerFace() * mesh.width(mesh.place(at.cell), dim));
    }
  }
  return gradients;
}

Eigen::Map<Eigen::ArrayXXd> WallModes::modesAt(const Face& face, Index first, Index count) const {
  thread_local std::vector<double> scratch;
  scratch.resize(std::max<std::size_t>(scratch.size(), count * (rows_ + 1)));
  Eigen::Map<Eigen::ArrayXXd> phi(scratch.data(), count, rows_ + 1);
  const VelocitySet& set = domain_.set();
  const auto c = [&](int axis) { return set.velocities.col(axis).segment(first, count).array(); };
  const auto along = [&](const Eigen::Vector3d& v) {
    return v[0] * c(0) + v[1] * c(1) + v[2] * c(2);
  };
  auto s = phi.col(1);
  auto square = phi.col(2);
  s = along(face.normal);
  auto above = phi.col(rows_);  // the horizon
  above = s;
  if (face.horizon > 0) {
    square.setZero();
    for (const int axis : domain_.mesh().axes()) {
      square += c(axis).square();
    }
    above -= face.horizon * square.sqrt();
  }
  phi.col(rows_) = 1 - domain_.faces()[face.number].accommodation *
                           (0.5 + above * (1 / kTangentRange)).max(0).min(1);
  auto flight = phi.col(0);  // 1 / (c . n), where that is not grazing
  flight = s / (s.square() + face.grazing);
  s = s.abs();
  square = c(0).square() + c(1).square() + c(2).square();
  for (Index k = kPlainScalars; k < scalars_; ++k) {
    const Eigen::Vector3d x = Eigen::Vector3d::UnitX() - face.normal[0] * face.normal;
    phi.col(k) = along(x);
    phi.col(k) *= s / (square - phi.col(k).square() + kTubeSquares.at(k - kPlainScalars));
  }
  square -= set.dimensions + 1;  // so that it carries no mass to the wall; likewise s below
  for (int t = 0; t < tangents_; ++t) {
    const Index k = scalars_ + t * vectors_;
    phi.col(k) = along(face.tangents.col(t));
    phi.col(fitted_ + 2 * t) = phi.col(k) * flight;
    phi.col(fitted_ + 2 * t + 1) = phi.col(k) * flight * (square + 1) / 2;
    if (flights_) {
      phi.col(fitted_ + 2 * tangents_ + t) =
          phi.col(k) * flight.abs() * (1 - s * (1 / kMeanStrikingSpeed));
      const double b = std::min(std::sqrt(std::pow(domain_.task().tau, -2) + face.grazing), 1.0);
      phi.col(k + vectors_ - 1) = phi.col(k) * b * (s * (s + b / 2) + b * b).rsqrt();
    }
    if (mirrors_) {
      phi.col(k + 1) = phi.col(k) * (square - 2);
      for (int m = 0; m < 2; ++m) {
        phi.col(k + 2 + m) = phi.col(k) * (1 - s * (1 / kGrazingSpeeds.at(m))).max(0).square();
      }
    }
  }
  s -= kMeanStrikingSpeed;
  phi.col(0).setOnes();
  return phi;
}

// Shares are the parts of the pooled area that face each way.
void WallModes::prepare(Face& face, const Eigen::VectorXd& shares) const {
  const VelocitySet& set = domain_.set();
  const BoundaryFace& at = domain_.faces()[face.number];
  const auto phi = modesAt(face, 0, set.size());
  const auto weights = set.weights.array();
  const Eigen::ArrayXd leaving = weights * domain_.towards(at.dim, at.side).speeds.array();
  const Eigen::ArrayXd entering = weights * domain_.towards(at.dim, -at.side).speeds.array();
  Eigen::ArrayXd pooled = Eigen::ArrayXd::Zero(set.size());
  for (int k = 0; k < shares.size(); ++k) {
    pooled += shares[k] * weights * domain_.towards(k / 2, k % 2 * 2 - 1).speeds.array();
  }
  const int nodes = domain_.mesh().nodesPerFace();
  double depth = 0;
  Eigen::ArrayXd wall = Eigen::ArrayXd::Zero(set.size());
  for (int node = 0; node < nodes; ++node) {
    wall += domain_.emission(at, node).h.array() / nodes;
    depth += domain_.staircase().depth(face.facet, node) / nodes;
  }

  face.lag.resize(flights_ ? vectors_ : 0);
  for (Index m = 0; m < face.lag.size(); ++m) {
    face.lag[m] = (weights * phi.col(scalars_) * phi.col(scalars_ + m) * phi.col(rows_)).sum() *
                  at.accommodation / (2 - at.accommodation);
  }
  face.gram.resize(fitted_, rows_);
  face.inverse.resize(fitted_, fitted_);
  face.struck.resize(fitted_, 6);
  face.emitted.resize(5, rows_);
  Eigen::ArrayXd trial, weighted;
  for (Index j = 0; j < rows_; ++j) {
    trial = phi.col(j);
    if (j >= fitted_) {
      trial *= depth;
    } else if (j > 0) {
      trial *= phi.col(rows_);
    }
    weighted = trial * leaving;
    for (Index i = 0; i < fitted_; ++i) {
      face.gram(i, j) = (phi.col(i) * weighted).sum();
    }
    weighted = trial * entering;
    for (int k = 0; k < 5; ++k) {
      face.emitted(k, j) = (set.invariants.col(k).array() * weighted).sum();
    }
    if (j < fitted_) {
      weighted = trial * pooled;
      for (Index i = 0; i < fitted_; ++i) {
        face.inverse(i, j) = (phi.col(i) * weighted).sum() + (i == j ? kRidge : 0);
      }
      weighted = phi.col(j) * leaving;
      for (int k = 0; k < 5; ++k) {
        face.struck(j, k) = (set.invariants.col(k).array() * weighted).sum();
      }
      face.struck(j, 5) = (wall * weighted).sum();
    }
  }
  invert({face.inverse.data(), fitted_, fitted_});
}

void WallModes::emit(const BoundaryFace& face, int octant, const double* amplitudes,
                     double* h) const {
  const Index count = domain_.perOctant();
  auto phi = modesAt(faces_[face.smooth], octant * count, count);
  const double* b = amplitudes + face.smooth * rows_;
  // The sums take the place of the first of their terms.
  for (const Span& terms : {Span{1, fitted_}, Span{fitted_, rows_}}) {
    phi.col(terms.first) *= b[terms.first];
    for (Index k = terms.first + 1; k < terms.end; ++k) {
      phi.col(terms.first) += b[k] * phi.col(k);
    }
  }
  for (int node = 0; node < domain_.mesh().nodesPerFace(); ++node) {
    const double depth =
        domain_.staircase().depth(faces_[face.smooth].facet, meshNodeOf(face, octant, node));
    Eigen::ArrayXd::Map(h + node * count, count) +=
        phi.col(1) * phi.col(rows_) + depth * phi.col(fitted_);
  }
}

void WallModes::measure(const BoundaryFace& face, int octant, const double* h,
                        double* moments) const {
  const Index count = domain_.perOctant();
  const int nodes = domain_.mesh().nodesPerFace();
  auto phi = modesAt(faces_[face.smooth], octant * count, count);
  auto flux = phi.col(rows_);
  flux.setZero();
  for (int node = 0; node < nodes; ++node) {
    flux += Eigen::ArrayXd::Map(h + node * count, count);
  }
  flux *= domain_.set().weights.segment(octant * count, count).array() *
          domain_.towards(face.dim, face.side).speeds.segment(octant * count, count).array();
  for (Index k = 0; k < fitted_; ++k) {
    moments[face.smooth * rows_ + k] += (phi.col(k) * flux).sum() / nodes;
  }
}

Eigen::MatrixXd WallModes::measure(const Eigen::Matrix<double, 5, Eigen::Dynamic>& fields) const {
  Eigen::MatrixXd moments = Eigen::MatrixXd::Zero(rows_, columns());
  const int nodes = domain_.mesh().nodesPerFace();
  parallelFor(columns(), [&](Index k) {
    Invariants mean = Invariants::Zero();
    for (int node = 0; node < nodes; ++node) {
      const FaceNode at(domain_, faces_[k].number, node);
      mean += trace(fields, at.near, at.face.dim) / nodes;
    }
    moments.col(k).head(fitted_) = faces_[k].struck.leftCols<5>().lazyProduct(mean);
  });
  return moments;
}

// The faces' tangents differ, so what belongs to them is pooled as vectors.
Eigen::MatrixXd WallModes::solved(const Eigen::MatrixXd& moments) const {
  const int axes = tangents_ + 1;
  Eigen::MatrixXd values =
      Eigen::MatrixXd::Zero(static_cast<Index>(domain_.walls().size()), scalars_ + axes * vectors_);
  const auto forEachComponent = [&](const Face& face, const auto& visit) {
    for (Index m = 0; m < scalars_; ++m) {
      visit(m, values(face.facet, m), 1.0);
    }
    for (Index m = 0; m < vectors_; ++m) {
      for (int t = 0; t < tangents_; ++t) {
        for (int a = 0; a < axes; ++a) {
          visit(scalars_ + t * vectors_ + m, values(face.facet, scalars_ + m * axes + a),
                face.tangents(a, t));
        }
      }
    }
  };
  parallelFor(columns(), [&](Index k) {
    forEachComponent(faces_[k], [&](Index mode, double& value, double share) {
      value += share * moments(mode, k);
    });
  });
  values = domain_.staircase().pooled(values);
  Eigen::MatrixXd amplitudes = Eigen::MatrixXd::Zero(rows_, columns());
  parallelFor(columns(), [&](Index k) {
    forEachComponent(faces_[k], [&](Index mode, double value, double share) {
      amplitudes.col(k).head(fitted_) += share * value * faces_[k].inverse.col(mode);
    });
  });
  return amplitudes;
}

Eigen::MatrixXd WallModes::fit(Eigen::MatrixXd moments, const Eigen::Matrix3Xd& drifts,
                               Eigen::VectorXd& surpluses) const {
  const int nodes = domain_.mesh().nodesPerFace();
  for (Index k = 0; k < columns(); ++k) {
    const Face& face = faces_[k];
    const Eigen::Vector3d drift = drifts.middleCols(face.number * nodes, nodes).rowwise().mean();
    moments.col(k).head(fitted_) -=
        face.struck.col(5) + face.struck.middleCols<3>(1).lazyProduct(drift);
  }
  return fitted(std::move(moments), true, surpluses);
}

Eigen::MatrixXd WallModes::fitChange(Eigen::MatrixXd moments, Eigen::VectorXd& surpluses) const {
  return fitted(std::move(moments), false, surpluses);
}

Eigen::MatrixXd WallModes::fitted(Eigen::MatrixXd moments, bool driven,
                                  Eigen::VectorXd& surpluses) const {
  if (rows_ == 0) {
    return moments;
  }
  const Eigen::VectorXd atNodes = domain_.wallDensities(surpluses);
  const int nodes = domain_.mesh().nodesPerFace();
  Eigen::MatrixXd values = Eigen::MatrixXd::Zero(nodes, static_cast<Index>(domain_.walls().size()));
  for (const Face& face : faces_) {
    values.col(face.facet) = atNodes.segment(face.number * nodes, nodes);
  }
  const Eigen::VectorXd densities = values.colwise().mean();
  const Eigen::MatrixXd gradients = gradientsOf(values);
  const Task& task = domain_.task();
  Eigen::MatrixXd amplitudes = Eigen::MatrixXd::Zero(rows_, columns());
  for (Index k = 0; k < columns(); ++k) {
    const Face& face = faces_[k];
    // The density may far exceed a slow flow's modes, so it goes before anything is approximated.
    moments.col(k).head(fitted_) -=
        densities[face.facet] * (face.struck.col(0) + face.struck.col(5));
    Eigen::Vector3d push = -gradients.row(face.facet);
    Eigen::Vector3d warming = Eigen::Vector3d::Zero();
    if (driven) {
      push[0] += task.force + task.temperatureGradient;
      warming = (1 + densities[face.facet]) * face.warming;
      warming[0] += task.temperatureGradient;
    }
    for (int t = 0; t < tangents_; ++t) {
      amplitudes(fitted_ + 2 * t, k) = push.dot(face.tangents.col(t));
      amplitudes(fitted_ + 2 * t + 1, k) = -warming.dot(face.tangents.col(t));
    }
  }
  // Pooling alone would let momentum diffuse along the wall. Fitting what it leaves cancels that.
  for (int pass = 0; pass < 2; ++pass) {
    Eigen::MatrixXd left = moments;
    parallelFor(columns(), [&](Index k) {
      left.col(k).head(fitted_) -= faces_[k].gram.lazyProduct(amplitudes.col(k));
    });
    amplitudes += solved(left);
    for (Index k = 0; flights_ && pass == 0 && k < columns(); ++k) {
      for (int t = 0; t < tangents_; ++t) {
        amplitudes(fitted_ + 2 * tangents_ + t, k) =
            faces_[k].lag.dot(amplitudes.col(k).segment(scalars_ + t * vectors_, vectors_)) /
            task.tau;
      }
    }
  }
  amplitudes.row(0).setZero();
  subtractEmitted(amplitudes, surpluses);
  return amplitudes;
}

Eigen::MatrixXd WallModes::emissions(const Eigen::MatrixXd& h, const Eigen::Matrix3Xd& drifts,
                                     Eigen::VectorXd& surpluses) const {
  const Index count = domain_.perOctant();
  const int nodes = domain_.mesh().nodesPerFace();
  // Visits each octant that leaves the gas through a face, or each that enters it.
  const auto forEachOctant = [&](bool leaving, const auto& visit) {
    parallelFor(columns(), [&](Index k) {
      const BoundaryFace& face = domain_.faces()[faces_[k].number];
      Eigen::MatrixXd values(count, nodes);
      for (int octant = 0; octant < domain_.octants(); ++octant) {
        if (((octant >> face.dim & 1) != 0) == (leaving == (face.side < 0))) {
          visit(face, octant, values);
        }
      }
    });
  };
  Eigen::MatrixXd moments = Eigen::MatrixXd::Zero(rows_, columns());
  forEachOctant(true, [&](const BoundaryFace& face, int octant, Eigen::MatrixXd& values) {
    for (int node = 0; node < nodes; ++node) {
      const Index near = domain_.mesh().nodeAt(face.cell, face.dim, face.side, node);
      values.col(node) = trace(h, near, face.dim).segment(octant * count, count);
    }
    measure(face, octant, values.data(), moments.data());
  });
  const Eigen::MatrixXd amplitudes = fit(std::move(moments), drifts, surpluses);
  Eigen::MatrixXd emitted = Eigen::MatrixXd::Zero(h.rows(), columns() * nodes);
  forEachOctant(false, [&](const BoundaryFace& face, int octant, Eigen::MatrixXd& values) {
    emit(face, octant, amplitudes.data(), values.setZero().data());
    for (int node = 0; node < nodes; ++node) {
      emitted.col(face.smooth * nodes + meshNodeOf(face, octant, node))
          .segment(octant * count, count) = values.col(node);
    }
  });
  return emitted;
}

void WallModes::subtractEmitted(const Eigen::Ref<const Eigen::MatrixXd>& amplitudes,
                                Eigen::VectorXd& surpluses) const {
  const int nodes = domain_.mesh().nodesPerFace();
  for (Index k = 0; k < columns(); ++k) {
    surpluses.segment(faces_[k].number * nodes, nodes).array() -=
        faces_[k].emitted.row(0).dot(amplitudes.col(k));
  }
}

Invariants WallModes::inflow(const BoundaryFace& face, const double* amplitudes) const {
  return faces_[face.smooth].emitted.lazyProduct(
      Eigen::VectorXd::Map(amplitudes + face.smooth * rows_, rows_));
}

}  // namespace elbm::kinetic
