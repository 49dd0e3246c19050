#include "linear/DiffuseWall.h"

#include <cmath>

namespace elbm::linear {
namespace {

constexpr Index kWallGrain = 2048;
/// The least e. geometry/Horizon.h has its other parts.
constexpr double kLeastSquare = 1e-3;

}  // namespace

DiffuseWall::DiffuseWall(const Transport& transport)
    : transport_(transport),
      mesh_(transport.mesh),
      wall_(transport.wall),
      freeShare_(freeShareAt(transport.tau)) {
  for (const auto& [c, weight] : transport.ordinates) {
    for (int axis = 0; axis < 3; ++axis) {
      unitFluxes_[axis] += weight * c[axis] * transport.octants() / 2;
    }
  }
}

template <class Real>
FacetValues<Real> DiffuseWall::gains(Real* x, double force) const {
  if (freeShare_ == 0) {
    return {};
  }
  Real* unknowns = x + transport_.facetUnknowns();
  mesh_.facetGhosts().fill(unknowns, kFacetUnknowns);
  FacetValues<Real> result(mesh_.facets());
  const double least = kLeastSquare + std::pow(kCollidingDepth / transport_.tau, 2);
  const auto find = [&](Index number) {
    const auto facet = static_cast<Id>(number);
    const Eigen::Matrix<Real, 3, 1> n = wall_.normal(facet).cast<Real>();
    const Eigen::Matrix<Real, 3, 1> gain =
        static_cast<Real>(force) * (Eigen::Matrix<Real, 3, 1>::UnitX() - n[0] * n) -
        wall_.gradient(facet, unknowns, kFacetUnknowns);
    result[facet].template head<3>() = static_cast<Real>(freeShare_) * gain;
    result[facet][3] = static_cast<Real>(least + kTurningDepth * wall_.turning(facet));
  };
  mesh_.facetGhosts().forOwn(find, kWallGrain);
  mesh_.facetGhosts().clear(unknowns, mesh_.facets(), kFacetUnknowns);
  return result;
}

template <class Real>
FacetValues<Real> DiffuseWall::targets(const Real* x, const double* sums) const {
  FacetValues<Real> result(mesh_.facets(), Eigen::Array<Real, 4, 1>::Zero());
  const auto find = [&](Index number) {
    const auto facet = static_cast<Id>(number);
    const BorderFace& face = mesh_.faces()[facet];
    const int axis = axisOf(face.direction);
    double mass = sums[transport_.facetSums() + facet];
    if (freeShare_ == 0) {  // else the sweep has taken off the mass that the terms in d emit
      mass += signOf(face.direction) * wall_.depth(facet) *
              x[transport_.facetUnknowns() + kFacetUnknowns * number + 1 + axis] / 2;
    }
    const double* s = &sums[Index{kCellSums} * face.cell + kStress];
    const Eigen::Vector3d n = wall_.normal(facet).cast<double>();
    Eigen::Vector3d traction(s[0] * n[0] + s[3] * n[1] + s[5] * n[2],
                             s[3] * n[0] + s[1] * n[1] + s[4] * n[2],
                             s[5] * n[0] + s[4] * n[1] + s[2] * n[2]);
    traction = (traction.dot(n) * n - traction) / transport_.tau;
    result[facet] = Eigen::Array4d(mass / unitFluxes_[axis], traction[0], traction[1], traction[2])
                        .cast<Real>();
  };
  mesh_.facetGhosts().forOwn(find, kWallGrain);
  return result;
}

template <class Real>
void DiffuseWall::residual(const Real* x, const double* sums, float* r) const {
  FacetValues<Real> rest = targets(x, sums);
  FacetValues<Real> once = rest;
  wall_.pool(once);
  mesh_.facetGhosts().forOwn([&](Index facet) { rest[facet] -= once[facet]; }, kWallGrain);
  wall_.pool(rest);
  const auto change = [&](Index facet) {
    const Index at = transport_.facetUnknowns() + kFacetUnknowns * facet;
    r[at] = once[facet][0] + rest[facet][0] - x[at];
    for (int m = 1; m < kFacetUnknowns; ++m) {
      r[at + m] = once[facet][m] - x[at + m];
    }
  };
  mesh_.facetGhosts().forOwn(change, kWallGrain);
}

template FacetValues<float> DiffuseWall::gains(float*, double) const;
template FacetValues<double> DiffuseWall::gains(double*, double) const;
template void DiffuseWall::residual(const float*, const double*, float*) const;
template void DiffuseWall::residual(const double*, const double*, float*) const;

// It flows through the corners of the steps.
void DiffuseWall::addCarried(const double* x, const double* sums, double share,
                             std::vector<CellFlow>& flows) const {
  FacetValues<double> rest = targets(x, sums);
  FacetValues<double> sum = rest;
  wall_.pool(sum);
  mesh_.facetGhosts().forOwn([&](Index facet) { rest[facet] -= sum[facet]; }, kWallGrain);
  wall_.pool(rest, &sum);
  const Span& own = mesh_.facetGhosts().own();
  for (auto facet = static_cast<Id>(own.first); facet < own.end; ++facet) {
    const BorderFace& face = mesh_.faces()[facet];
    flows[face.cell].velocity +=
        share * unitFluxes_[axisOf(face.direction)] * wall_.carried(facet, sum);
  }
}

}  // namespace elbm::linear
