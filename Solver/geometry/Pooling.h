// How a staircase of cells comes to act as the smooth wall that it stands for.
//
// Molecules cross a staircase as often, and from the same directions, as they would the smooth
// wall. What makes it rough is each step returning its own mass: a step that faces the flow piles
// gas up and so drags on it. A smooth diffuse wall returns one density in its true direction. So
// the faces around a step pool what strikes them, and their mean direction is the wall's.
//
// A step is a face one cell long between a convex and a concave edge. Any other edge is a true
// corner, and nothing is pooled across it. Walls that lie along the grid pool nothing.
//
// One pass is a step of diffusion along the wall, over each edge ab near a step that is no corner:
//
//   x_a += sum over b of min(c_a, c_b) (x_b - x_a) / (2 D c_a)
//
// x is a value on a facet, c the facet's capacity (its weight in the sum that is conserved), and D
// the number of axes. A facet has 2 (D - 1) edges, so the new x_a is a mean with positive weights.
//
// On a shallow slope the steps are too far apart for that. So in a plane, the faces of a long
// "tread", the flat run between two steps, may also exchange with those a stride further on.
#pragma once

#include <Eigen/SparseCore>
#include <functional>
#include <vector>

#include "geometry/Facet.h"

namespace elbm {

using Pooling = Eigen::SparseMatrix<double, Eigen::RowMajor, Index>;

/// To find the smooth wall, pooling reaches this many faces from a step, in this many passes.
/// Together they even out steps up to about ten cells apart.
inline constexpr int kSmoothingReach = 5, kSmoothingPasses = 24;
/// The longest tread that is taken for part of a slope, and the longest stride, in faces.
inline constexpr int kLongestTread = 48, kLongestStride = 5;

/// One pass of pooling: a matrix that diffuses values on the facets along the wall, up to `reach`
/// faces from a step. It keeps a uniform value, and the sum of the values times the capacities.
/// Wrap takes a cell across the joined faces of the box. Strides need two axes.
Pooling poolingPass(const std::vector<Facet>& facets, const std::vector<double>& capacities,
                    const std::vector<int>& axes, int reach, const std::function<Cell(Cell)>& wrap,
                    bool strides = false);

}  // namespace elbm
