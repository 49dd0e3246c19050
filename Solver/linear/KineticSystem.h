// The linearised BGK equation with the walls of DiffuseWall.h, as equations for the unknowns of
// Transport.h. The residual r is their change in one transport sweep.
//
// A sweep hardly reduces a smooth error, which obeys the equations of Stokes and Fourier:
//
//   div u = q,   -mu lap u + grad p = r_u / tau,   -5/2 mu lap T = (3/2 r_T - r_rho) / tau,
//
// with q = r_rho / tau, and with the fluxes that r lets in through the borders. M adds a rough
// solution of these to r: a synthetic acceleration (Adams and Larsen, Prog. Nucl. Energy 40, 3).
#pragma once

#include <tbb/cache_aligned_allocator.h>

#include "linear/DiffuseWall.h"
#include "linear/Stokes.h"

namespace elbm::linear {

class KineticSystem : public System {
public:
  /// `viscosity` is the correction's mu, for which the Stokes operator has its slip. What is
  /// referred to must outlive this.
  KineticSystem(Transport transport, Stokes& stokes, double viscosity);

  Index size() const override { return transport_.faceUnknowns() + transport_.entering(); }
  std::vector<Span> own() const override;
  void step(double* x, float* way) override;
  void respond(float* v, float* way) override;
  Velocities velocities() const override { return {mesh_.cellGhosts().own(), kCellUnknowns, 1, 3}; }
  void addFlow(const double* x, double share, std::vector<CellFlow>& flows) const override;
  void addLoads(const double* x, double share, FacetLoads& loads) const override;

private:
  Network conductionNetwork() const;
  template <class Real>
  void residual(Real* x, double force, float* r);
  /// For each value at a face in that direction: 1, c and (c^2 - 3) / 2, times the root of its
  /// weight.
  Eigen::MatrixXf enteringModes(int direction) const;
  void findSources(const float* r);
  void solveErrors();
  void addErrors(float* r) const;

  Transport transport_;
  const PoreMesh& mesh_;
  const SmoothWall& wall_;
  Stokes& stokes_;
  double viscosity_;
  DiffuseWall emission_;
  std::array<Eigen::MatrixXf, 6> modes_, fluxModes_;  // the latter times |c . n| over the width
  Multigrid conduction_;

  std::vector<double, tbb::cache_aligned_allocator<double>> sums_;
  std::vector<std::mutex> locks_;
  /// The sources of mass, momentum and heat, and then the errors of p, u and T.
  std::vector<CellState> states_;
  std::vector<float> nodeSources_, nodeErrors_, cellSources_, cellErrors_;
};

}  // namespace elbm::linear
