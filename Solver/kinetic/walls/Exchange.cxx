#include "kinetic/walls/Exchange.h"

#include <cmath>

namespace elbm::kinetic {

EngineFace engineFaceOf(const Problem& problem, const Domain& domain, const BoundaryFace& face) {
  const Mesh& mesh = domain.mesh();
  const Cell& place = mesh.place(face.cell);
  const double gap = problem.setup.gap;
  EngineFace result{{},
                    {problem.grid.extent(0), 0, domain.task().azimuths > 0 ? kPi * gap : 1},
                    mesh.axis(face.dim),
                    face.side};
  for (const int axis : mesh.axes()) {
    const bool across = axis == result.axis;
    result.low.at(axis) =
        gap * mesh.edges().at(axis)[place.at(axis) + (across && face.side > 0 ? 1 : 0)];
    result.high.at(axis) =
        across ? result.low.at(axis) : gap * mesh.edges().at(axis)[place.at(axis) + 1];
  }
  return result;
}

std::vector<WallLoad> loadsOf(const Problem& problem, const Domain& domain,
                              const Exchange& exchange, double factor) {
  const Mesh& mesh = domain.mesh();
  const Task& task = domain.task();
  const Setup& setup = problem.setup;
  const bool thermal = domain.set().conserves(kEnergy);
  LoadSheet sheet(problem);
  for (const Index number : domain.walls()) {
    const BoundaryFace& face = domain.faces()[number];
    const EngineFace area = engineFaceOf(problem, domain, face);
    Eigen::Matrix4d nodes;
    for (int node = 0; node < mesh.nodesPerFace(); ++node) {
      const Invariants flux = exchange.col(number * mesh.nodesPerFace() + node);
      const Vector3 point = mesh.facePosition(
          mesh.place(face.cell), nodeBehind(node, face.dim, face.side), face.dim, face.side);
      const Eigen::Vector3d u =
          task.wall ? task.wall(point, area.axis, face.side).velocity : Eigen::Vector3d::Zero();
      const Eigen::Vector3d traction = flux.segment<3>(1) - u * flux[0];
      const double heat =
          thermal ? domain.set().energyUnit() * flux[kEnergy] - flux[0] - u.dot(traction) : 0;
      nodes.col(node) << traction, heat * setup.thermalSpeed() / std::sqrt(2.0);
    }
    sheet.add(area, [&](const Vector3& point) {
      Eigen::Vector4d load = Eigen::Vector4d::Zero();
      for (int node = 0; node < mesh.nodesPerFace(); ++node) {
        double weight = factor * setup.meanPressure;
        for (int dim = 0; dim < mesh.dims(); ++dim) {
          if (const int a = mesh.axis(dim); dim != face.dim) {
            const double along =
                kRoot3 *
                ((point.at(a) - area.low.at(a)) / (area.high.at(a) - area.low.at(a)) - 0.5);
            weight *=
                0.5 + ((nodeBehind(node, face.dim, face.side) >> dim & 1) != 0 ? along : -along);
          }
        }
        load += weight * nodes.col(node);
      }
      return load;
    });
  }
  return sheet.take(mesh.ranks());
}

}  // namespace elbm::kinetic
