// The memory that a run will take.
#include "kinetic/Edges.h"
#include "kinetic/Engine.h"
#include "kinetic/Output.h"
#include "kinetic/Steady.h"
#include "kinetic/Tasks.h"

namespace elbm::kinetic {

double peakBytes(const Problem& problem, const Ranks& ranks) {
  double nodes = 1;
  double faceShare = 0;  // face nodes per node
  for (const std::vector<double>& edges : edgesOf(problem)) {
    if (!edges.empty()) {
      nodes *= 2 * static_cast<double>(edges.size() - 1);
      faceShare += 1 / static_cast<double>(edges.size() - 1);
    }
  }
  const Setup& setup = problem.setup;
  const bool echoes = setup.accommodation < 1 || setup.shape == Shape::Input;
  if (setup.shape == Shape::Input && setup.accommodation < 1) {
    faceShare += problem.grid.dimension * problem.grid.spacing[1] / setup.gap;
  }
  const auto velocities = static_cast<double>(velocitiesOf(problem).size());
  const double result =
      static_cast<double>(pieceOf(problem.grid, ranks).size()) * Fields::bytesPerCell(true);
  if (problem.request.run != Run::Steady) {
    return result + 3 * sizeof(double) * nodes * velocities;
  }
  const double faceNodes = nodes * faceShare;
  const double unknowns = nodes * (8 + (isBuiltOnH(problem.request.collision) ? velocities : 0)) +
                          faceNodes * (1 + (echoes ? velocities / 2 : 0));
  const double sums = 6.0 * kProbes * nodes;
  const double layers = faceNodes * velocities / 4;
  return result + sizeof(double) * (unknowns * (2 * depthFor(unknowns) + 10) + sums + layers);
}

}  // namespace elbm::kinetic
