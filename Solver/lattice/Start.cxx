#include "lattice/Start.h"

#include <algorithm>
#include <cmath>

#include "model/LatticeEquilibrium.h"

namespace elbm::lattice {
namespace {

/// The node's place along x, from 1/2 at the inlet face to -1/2 at the outlet face.
double upstream(const Box& box, const Cell& node) {
  const auto length = static_cast<double>(box.nodes[0] - 2 * box.offset[0]);
  return std::clamp(0.5 - (static_cast<double>(node[0] - box.offset[0]) + 0.5) / length, -0.5, 0.5);
}

/// Half of what the force adds to a population at rest. The velocity counts that half.
double halfForcing(const Box& box, int direction) {
  return 1.5 * box.force * stencil::velocity(box.dimension, direction, 0);
}

}  // namespace

void startAtRest(SplitLattice& lattice) {
  const Box& box = lattice.box();
  lattice.fill([&](const Cell& node) {
    Populations h{};
    for (int i = 0; i < stencil::directions(box.dimension); ++i) {
      h[i] = box.densityDrop * upstream(box, node) - halfForcing(box, i);
    }
    return h;
  });
}

void startDeveloped(SplitLattice& lattice, const SplitLattice& section, double drivingShare,
                    double viscousShare) {
  const Box& box = lattice.box();
  ELBM_ASSERT(section.box().collapsed(0) && section.ranks().count() == 1);
  const double drop = drivingShare * box.densityDrop;
  const double scale = drop / (3 * static_cast<double>(box.nodes[0])) / section.box().force;
  // The mass flow is the same everywhere, so e + viscousShare e^2/2 is linear in x, where e is the
  // density's excess.
  const auto excess = [&](const Cell& node) {
    const double linear = drop * upstream(box, node) + viscousShare * drop * drop / 8;
    return 2 * linear / (1 + std::sqrt(1 + 2 * viscousShare * linear));
  };
  double surplus = 0;  // periodic ends keep the mass that they start with
  for (Index x = 0; box.faces[0] == BoxFaces::Periodic && x < box.nodes[0]; ++x) {
    surplus += excess({x, 0, 0}) / static_cast<double>(box.nodes[0]);
  }
  lattice.fill([&](const Cell& node) {
    Populations h = section.at({0, node[1], node[2]});
    const double density = excess(node) - surplus;
    // The section's flow is linear, and this one's equilibrium is not.
    double momentum = 0;
    for (int i = 0; i < stencil::directions(box.dimension); ++i) {
      h[i] = scale * (h[i] + halfForcing(section.box(), i));
      momentum += stencil::weight(box.dimension, i) * stencil::velocity(box.dimension, i, 0) * h[i];
    }
    for (int i = 0; i < stencil::directions(box.dimension); ++i) {
      h[i] += stencil::equilibrium(box.dimension, i, density, {momentum / (1 + density), 0, 0}) -
              3 * stencil::velocity(box.dimension, i, 0) * momentum;
    }
    return h;
  });
}

}  // namespace elbm::lattice
