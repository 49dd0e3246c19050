// One transport sweep of the linearised BGK equation, for h = f / (the Maxwellian at rest) - 1:
//
//   c . grad h = (g - h) / tau + F c_x,      g = rho + c . u + (c^2 - 3) T / 2.
//
// The scheme is upwind discontinuous Galerkin with four values a cell: h = h_0 + sum_a h_a xi_a,
// where xi_a runs from -1 to 1 along the flight. With k_a = |c_a| / (the cell's width), and i_a and
// i_ab the mean and the slopes of what enters through the upwind face across a,
//
//   sum_a k_a (h_0 + h_a - i_a)                                  = (g_0 - h_0) / tau + F c_x
//   3 k_a (h_a - h_0 + i_a) + sum_(b != a) k_b (h_a - i_ba)      = (g_a - h_a) / tau.
//
// These are solved for h - g, whose moments are the residual and keep their digits. What enters is
//
//   a wall        the h of DiffuseWall.h, where rho_w has the slopes of the cell's rho
//   other borders what has left through the partner face, with the slopes of the cell's g.
#pragma once

#include <mutex>

#include "linear/Ordinates.h"
#include "linear/mesh/SmoothWall.h"

namespace elbm::linear {

/// A cell's unknowns: rho, u and T, for its mean and then for its slope along each axis.
inline constexpr int kInvariants = 5;
inline constexpr int kCellUnknowns = 4 * kInvariants;
/// A facet's: rho_w and s.
inline constexpr int kFacetUnknowns = 4;
/// A cell's sums: the moments of h - g for each of its unknowns, then the mean's stress, in the
/// order of kTensorAxes, its heat flux, and its shift. The slopes of the mass flux through border
/// faces are not conserved, and the shift is what they add to the velocity that the faces carry.
inline constexpr int kStress = kCellUnknowns, kHeatFlux = kStress + 6, kShift = kHeatFlux + 3,
                     kCellSums = kShift + 3;

/// The unknowns are the cells', the facets', and then for each other border face the h that enters,
/// times the root of its weight. The sums are the cells', the mass flux that rho_w has to return at
/// each facet, and then the h that leaves. A sweep in double adds each facet's traction and heat
/// flux to those.
struct Transport {
  const PoreMesh& mesh;
  const SmoothWall& wall;
  std::vector<Ordinate> ordinates;
  double tau;

  int octants() const { return 1 << mesh.dims(); }
  /// The values at a border face that is no wall: those of half of the octants, in their order.
  Index perFace() const { return static_cast<Index>(ordinates.size()) * octants() / 2; }
  Index entering() const {
    return perFace() * static_cast<Index>(mesh.faces().size() - mesh.facets());
  }
  Index facetUnknowns() const { return Index{kCellUnknowns} * mesh.cells(); }
  Index faceUnknowns() const { return facetUnknowns() + Index{kFacetUnknowns} * mesh.facets(); }
  Index facetSums() const { return Index{kCellSums} * mesh.cells(); }
  Index faceSums() const { return facetSums() + mesh.facets(); }
  Index loadSums() const { return faceSums() + entering(); }
};

/// The ordinates [first, first + kBundleSize) of an octant, whose bit a is set where c_a < 0.
struct Bundle {
  int octant, first;
};
/// A bundle's values on a layer's faces should stay in the cache.
inline constexpr int kBundleSize = ordinateCount(0);

/// What a sweep reads and writes.
template <class Real>
struct SweepArrays {
  const Real* x;
  /// For each facet, unless f is 0: the gain G and the least square e of DiffuseWall.h.
  const FacetValues<Real>& gains;
  double force;
  /// With a lock for each layer across x. Sums of floats are all but exact in double, so the order
  /// of the bundles does not show.
  double* sums;
  std::mutex* locks;
};

/// A bundle's values on a face: its mean and two slopes.
inline constexpr int kFaceValues = 3 * kBundleSize;

/// Adds a bundle's part of this rank's slab to the sums. At a cut, `in` has what enters each cell
/// of the slab's first layer along the flight, and `out` gets the same for the layer after its
/// last.
void sweep(const Transport& transport, const Bundle& bundle, const SweepArrays<float>& arrays,
           const float* in, float* out);
void sweep(const Transport& transport, const Bundle& bundle, const SweepArrays<double>& arrays,
           const double* in, double* out);

}  // namespace elbm::linear
