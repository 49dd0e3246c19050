#include "kinetic/correction/Coarsening.h"

#include <cmath>

#include "numerics/Loops.h"

namespace elbm::kinetic {

Coarsening::Along Coarsening::along(const Mesh& fine, int axis, double widest) {
  const std::vector<double>& edges = fine.edges()[axis];
  if (edges.empty()) {
    return {};
  }
  const Index count = fine.shape()[axis];
  std::vector<bool> cuts(count + 1);
  for (int rank = 0; axis == fine.axis(0) && rank < fine.slabs().active(); ++rank) {
    cuts[fine.slabs().of(rank).first] = true;
  }
  Along result{{}, {}, {}, {}, {}};
  for (Index i = 0; i < count; ++i) {
    if (i == 0 || cuts[i] || edges[i + 1] - result.edges.back() > widest) {
      result.edges.push_back(edges[i]);
      result.children.push_back({i, i});
    }
    ++result.children.back().end;
    result.parents.push_back(static_cast<Index>(result.children.size()) - 1);
  }
  result.edges.push_back(edges.back());
  Catalogue catalogue;
  for (Index i = 0; i < count; ++i) {
    const double* ends = &result.edges[result.parents[i]];
    // The cell's nodes, from -1 at its parent's first node to 1 at the second.
    const double centre =
        kRoot3 * ((edges[i] + edges[i + 1] - 2 * ends[0]) / (ends[1] - ends[0]) - 1);
    const double spread = (edges[i + 1] - edges[i]) / (ends[1] - ends[0]);
    const double low = centre - spread, high = centre + spread;
    result.weights.emplace_back() << (1 - low) / 2, (1 + low) / 2, (1 - high) / 2, (1 + high) / 2;
    result.kinds.push_back(catalogue.add(keyOf(centre)).add(keyOf(spread)).intern().first);
  }
  return result;
}

Cell Coarsening::parentOf(const Cell& place) const {
  return {axes_[0].parents[place[0]], axes_[1].parents[place[1]], axes_[2].parents[place[2]]};
}

Coarsening::Coarsening(const Mesh& fine, double widest)
    : fine_(fine),
      axes_{along(fine, 0, widest), along(fine, 1, widest), along(fine, 2, widest)},
      coarse_(fine.coarsened({axes_[0].edges, axes_[1].edges, axes_[2].edges},
                             [&](const Cell& place) { return parentOf(place); })) {}

template <class Visit>
void Coarsening::forEachChild(Index cell, const Visit& visit) const {
  const Cell& place = coarse_.place(cell);
  const std::array<Span, 3> spans = {axes_[0].children[place[0]], axes_[1].children[place[1]],
                                     axes_[2].children[place[2]]};
  for (Index x = spans[0].first; x < spans[0].end; ++x) {
    for (Index y = spans[1].first; y < spans[1].end; ++y) {
      for (Index z = spans[2].first; z < spans[2].end; ++z) {
        if (const Index child = fine_.cellAt({x, y, z}); child >= 0) {
          visit(child);
        }
      }
    }
  }
}

/// Takes values at the parent's nodes to the child's; or upward, by the transpose of that.
void Coarsening::transfer(Index child, bool upward, double* values, Index perNode) const {
  for (int dim = 0; dim < fine_.dims(); ++dim) {
    const int axis = fine_.axis(dim);
    const Eigen::Matrix2d& weights = axes_[axis].weights[fine_.place(child)[axis]];
    const Eigen::Matrix2d w = upward ? weights.transpose() : weights;
    const Index stride = perNode << dim;
    for (double* run = values; run < values + (perNode << fine_.dims()); run += 2 * stride) {
      for (Index k = 0; k < stride; ++k) {
        const double first = run[k];
        run[k] = w(0, 0) * first + w(0, 1) * run[stride + k];
        run[stride + k] = w(1, 0) * first + w(1, 1) * run[stride + k];
      }
    }
  }
}

Eigen::MatrixXd Coarsening::restricted(const Eigen::MatrixXd& sources) const {
  Eigen::MatrixXd sums(sources.rows(), coarse_.cells());
  parallelFor(coarse_.cells(), [&](Index cell) {
    sums.col(cell).setZero();
    forEachChild(cell, [&](Index child) {
      BlockMatrix::Column part = sources.col(child);
      transfer(child, true, part.data(), part.size() >> fine_.dims());
      sums.col(cell) += part;
    });
  });
  return sums;
}

void Coarsening::addTo(Eigen::MatrixXd& x, const Eigen::MatrixXd& coarse) const {
  parallelFor(coarse_.cells(), [&](Index cell) {
    forEachChild(cell, [&](Index child) {
      BlockMatrix::Column part = coarse.col(cell);
      transfer(child, false, part.data(), part.size() >> fine_.dims());
      x.col(child) += part;
    });
  });
}

/// Visits the children's links that make up a link of a coarse cell.
template <class Visit>
void Coarsening::forEachFineLink(const BlockMatrix& fine, Index cell, int link,
                                 const Visit& visit) const {
  forEachChild(cell, [&](Index child) {
    for (int number = link; number < (link == 0 ? fine.links() : link + 1); ++number) {
      const BlockMatrix::Link& to = fine.link(child, number);
      if (to.matrix >= 0 &&
          (parentOf(fine_.place(to.cell)) == coarse_.place(cell)) == (link == 0)) {
        visit(child, to);
      }
    }
  });
}

BlockMatrix Coarsening::equations(const BlockMatrix& fine, Monitor& monitor) const {
  const auto describe = [&](Index cell, int link, Catalogue& key) {
    Index other = -1;
    forEachFineLink(fine, cell, link, [&](Index child, const BlockMatrix::Link& to) {
      other = to.cell;
      key.add(to.matrix);
      for (const int axis : fine_.axes()) {
        const std::vector<Index>& kinds = axes_[axis].kinds;
        key.add(kinds[fine_.place(child)[axis]]).add(kinds[fine_.place(other)[axis]]);
      }
    });
    return other < 0 ? other : coarse_.cellAt(parentOf(fine_.place(other)));
  };
  const auto make = [&](Index cell, int link, Eigen::MatrixXd& matrix) {
    Eigen::MatrixXd part;
    forEachFineLink(fine, cell, link, [&](Index child, const BlockMatrix::Link& to) {
      part = fine.matrix(to);
      transfer(to.cell, true, part.data(), fine.fields() * fine.size());
      part.transposeInPlace();
      transfer(child, true, part.data(), fine.fields() * fine.size());
      matrix += part;
    });
    matrix.transposeInPlace();
  };
  return {coarse_, fine.fields(), describe, make, monitor};
}

}  // namespace elbm::kinetic
