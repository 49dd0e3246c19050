// The grid of a result. These throw InputError where it would pass a limit.
#pragma once

#include <string>
#include <vector>

#include "problem/Case.h"

namespace elbm {

/// The largest grid: cells along one axis, which VTK counts in an int, and in all, which keeps the
/// count of any array's values exact in a double.
inline constexpr double kMostCellsPerAxis = 1e7;
inline constexpr double kMostCells = 1e11;
/// Whole cubic cells fit a length if they change it by no more than this share, which is half
/// the error that Automatic.cxx allows in a flow rate.
inline constexpr double kToleratedRounding = 2e-3;
/// Along an axis of more heights than this, cubic cells are a waste: the flow changes slowly
/// along it.
inline constexpr double kMostHeights = 50;
/// Each open end of a lattice needs two cells.
inline constexpr int kLeastLatticeLength = 4;

/// Cells of the same size along every axis, as a lattice needs. Lengths are rounded to whole
/// cells, with a warning where that changes them.
Grid cubicGrid(const Case& request, std::vector<std::string>& warnings);

/// Cells that fit the lengths exactly. They are about cubic, unless the shape is so long or wide
/// that stretched ones show the flow as well in far less memory.
/// A wall between vessels may be thinner than a cell is high.
Grid fittedGrid(const Geometry& geometry, bool betweenVessels);

/// Of a cell, along the axes that the grid has.
double shortestEdge(const Grid& grid);
double longestEdge(const Grid& grid);

/// "Height = ..., Length = ... and Resolution = ...", for a message about the grid.
std::string describeGrid(const Geometry& geometry);

}  // namespace elbm
