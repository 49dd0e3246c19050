#include "kinetic/walls/Slivers.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "kinetic/mesh/Staircase.h"

namespace elbm::kinetic {

double addSliverFlow(const Domain& domain, NodeMoments& moments) {
  const Vector3& box = domain.task().sliverBox;
  if (box[1] == 0 || !domain.stepped()) {
    return 1;
  }
  const Mesh& mesh = domain.mesh();
  const Staircase& staircase = domain.staircase();
  auto momentum = moments.middleRows<3>(kMomentum);
  std::array<double, 2> sums{};
  auto& [slivers, cells] = sums;
  for (Index k = 0; k < static_cast<Index>(domain.walls().size()); ++k) {
    Eigen::Vector3d mean = Eigen::Vector3d::Zero();
    for (int node = 0; node < mesh.nodesPerFace(); ++node) {
      const FaceNode at(domain, domain.walls()[k], node);
      mean += trace(momentum, at.near, at.face.dim) / mesh.nodesPerFace();
    }
    const double cosine = staircase.normal(k)[mesh.axis(domain.faces()[domain.walls()[k]].dim)];
    slivers += staircase.area(k) * std::abs(cosine) * staircase.offset(k) * mean.norm();
  }
  const int nodes = mesh.nodesPerCell();
  for (Index cell = 0; cell < mesh.cells(); ++cell) {
    const Vector3 point = mesh.position(mesh.place(cell), 0);
    const auto within = [&](int axis) { return point[axis] > 0 && point[axis] < box[axis]; };
    if (std::all_of(mesh.axes().begin(), mesh.axes().end(), within)) {
      cells += mesh.volume(mesh.place(cell)) *
               momentum.middleCols(cell * nodes, nodes).colwise().norm().mean();
    }
  }
  mesh.ranks().sum(sums.data(), sums.size());
  const double factor = cells > 0 ? 1 + slivers / cells : 1;
  momentum *= factor;
  return factor;
}

}  // namespace elbm::kinetic
