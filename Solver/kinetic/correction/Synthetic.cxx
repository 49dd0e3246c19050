#include "kinetic/correction/Synthetic.h"

#include "numerics/Loops.h"

namespace elbm::kinetic {
namespace {

/// The transport sweeps themselves remove the errors within cells of this many free paths.
constexpr double kSweptWidth = 4;
/// Gauss-Seidel passes after each coarse correction. There are none before it.
constexpr int kRelaxations = 3;
/// The operations that the coarsest level's LU may take: next to none, or about a second's.
constexpr double kQuick = 2e7, kThorough = 4e9;
/// A level is relaxed if it has this factor fewer cells than the last that was. A second visit
/// doubles the work on all coarser levels, so it takes twice the factor.
constexpr double kThinning = 1.4;

/// The invariants that are corrected. An axial flow has only its momentum along x.
std::vector<int> slowFields(const Task& task) {
  std::vector<int> fields;
  for (int k = 0; k < 5; ++k) {
    if (task.set.conserves(k) && (!task.axial || k == 1 || !task.set.conserves(1))) {
      fields.push_back(k);
    }
  }
  return fields;
}

}  // namespace

double Synthetic::planLevels(double tau, double operations) {
  double width = INFINITY;
  double longest = 0;
  for (const int axis : mesh_.axes()) {
    const std::vector<double>& edges = mesh_.edges()[axis];
    longest = std::max(longest, edges.back() - edges.front());
    for (std::size_t i = 1; i < edges.size(); ++i) {
      width = std::min(width, edges[i] - edges[i - 1]);
    }
  }
  const auto size = static_cast<Index>(fields_.size()) * mesh_.nodesPerCell();
  double finest = width;
  double relaxed = 0;  // the cells of the last level that has visits
  for (const Mesh* mesh = &mesh_;
       width < longest &&
       !CoarseSolver::affords(*mesh, size, 2 * width > kSweptWidth * tau ? operations : kQuick);) {
    width *= 2;
    Level& level = levels_.emplace_back(*mesh, 1.01 * width);  // so that rounding parts no pair
    const auto cells = static_cast<double>(mesh->cellsOnAllRanks());
    if (width <= kSweptWidth * tau) {
      finest = width;
    } else if (relaxed == 0 || relaxed > kThinning * cells) {
      level.visits = relaxed > 2 * kThinning * cells ? 2 : 1;
      relaxed = cells;
    }
    mesh = &level.coarsening.coarse();
  }
  return finest;
}

Synthetic::Synthetic(const Domain& domain, const Background& background, bool thorough,
                     Monitor& monitor)
    : task_(domain.task()), mesh_(domain.mesh()), fields_(slowFields(domain.task())) {
  const double finest =
      planLevels(flightTime(1 / domain.task().tau), thorough ? kThorough : kQuick);
  BlockMatrix equations = continuumOf(domain, fields_, background, finest, monitor);
  for (Level& level : levels_) {
    BlockMatrix coarse = level.coarsening.equations(equations, monitor);
    if (level.visits > 0) {
      level.equations.emplace(std::move(equations)).invertDiagonal(monitor);
    }
    equations = std::move(coarse);
  }
  coarsest_.emplace(equations);
}

Eigen::MatrixXd Synthetic::cycle(const Eigen::MatrixXd& sources, std::size_t depth) const {
  if (depth == levels_.size()) {
    return coarsest_->solve(sources);
  }
  const Level& level = levels_[depth];
  const Coarsening& coarsening = level.coarsening;
  Eigen::MatrixXd x = Eigen::MatrixXd::Zero(sources.rows(), sources.cols());
  coarsening.addTo(x, cycle(coarsening.restricted(sources), depth + 1));
  for (int visit = 0; visit < level.visits; ++visit) {
    if (visit > 0) {
      const Eigen::MatrixXd left = coarsening.restricted(level.equations->residual(sources, x));
      coarsening.addTo(x, cycle(left, depth + 1));
    }
    for (int k = 0; k < kRelaxations; ++k) {
      level.equations->relax(sources, x);
    }
  }
  return x;
}

NodeInvariants Synthetic::errorFrom(const NodeInvariants& sources) const {
  ELBM_ASSERT(sources.cols() == mesh_.nodes());
  const int nodes = mesh_.nodesPerCell();
  const auto count = static_cast<Index>(fields_.size());
  const auto forEachValue = [&](const auto& visit) {
    parallelFor(mesh_.cells(), [&](Index cell) {
      const double share = mesh_.volume(mesh_.place(cell)) / nodes;
      for (Index node = cell * nodes; node < (cell + 1) * nodes; ++node) {
        const double weight =
            share * task_.radius(mesh_.place(cell), static_cast<int>(node - cell * nodes));
        for (Index k = 0; k < count; ++k) {
          visit(node * count + k, fields_[k], node, weight);
        }
      }
    });
  };
  Eigen::MatrixXd values(count * nodes, mesh_.cells());
  forEachValue([&](Index number, int field, Index node, double weight) {
    values(number) = weight * sources(field, node);
  });
  values = cycle(values, 0);
  NodeInvariants errors = NodeInvariants::Zero(5, sources.cols());
  forEachValue([&](Index number, int field, Index node, double /*weight*/) {
    errors(field, node) = values(number);
  });
  return errors;
}

}  // namespace elbm::kinetic
