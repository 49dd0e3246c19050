// The limit of the linearised BGK equation where the mean free path is far under a cell: Stokes
// flow with slip (Sone, Molecular Gas Dynamics, section 3.1). With tau = mu / p,
//
//   stress = -tau (grad u + grad u^T),   heat flux = tau grad p.
//
// The unknowns are tau u at the nodes of Stokes.h, and then p in the cells.
#pragma once

#include "linear/Stokes.h"
#include "linear/System.h"

namespace elbm::linear {

class SlipSystem : public System {
public:
  /// The mesh and the Stokes operator must outlive this. A force at each node takes the place of
  /// the unit force along x.
  SlipSystem(const PoreMesh& mesh, Stokes& stokes, double tau, std::vector<float> drives = {});

  Index size() const override { return nodes_ + mesh_.cells(); }
  std::vector<Span> own() const override {
    const Span& cells = mesh_.cellGhosts().own();
    return {stokes_.nodeGhosts().own(), {nodes_ + cells.first, nodes_ + cells.end}};
  }
  void step(double* x, float* way) override { evaluate(x, 1.0, way); }
  void respond(float* v, float* way) override {
    evaluate(v, 0.0F, way);
    clearGhosts(v);
  }
  Velocities velocities() const override { return {stokes_.nodeGhosts().own(), 1, 0, 1}; }
  void addFlow(const double* x, double share, std::vector<CellFlow>& flows) const override;
  void addLoads(const double* x, double share, FacetLoads& loads) const override;

private:
  template <class Real>
  void evaluate(Real* x, Real drive, float* way) {
    stokes_.nodeGhosts().fill(x);
    mesh_.cellGhosts().fill(x + nodes_);
    stokes_.residual(x, x + nodes_, drives_.empty() ? drive : 0, force_.data(), mass_.data());
    for (std::size_t node = 0; drive != 0 && node < drives_.size(); ++node) {
      force_[node] += drives_[node];
    }
    stokes_.correct(force_.data(), mass_.data(), 1, way, way + nodes_);
    clearGhosts(way);
  }
  void clearGhosts(float* values) const {
    stokes_.nodeGhosts().clear(values, nodes_);
    mesh_.cellGhosts().clear(values + nodes_, mesh_.cells());
  }

  const PoreMesh& mesh_;
  Stokes& stokes_;
  double tau_;
  Index nodes_;
  std::vector<float> drives_, force_, mass_;
};

}  // namespace elbm::linear
