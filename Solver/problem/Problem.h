#pragma once

#include <string>
#include <vector>

#include "problem/Case.h"
#include "problem/Setup.h"

namespace elbm {

inline constexpr double kLeastKnudsen = 1e-6;
inline constexpr double kGreatestKnudsen = 1e4;
/// The largest grid: cells along one axis, and in all.
inline constexpr double kMostCellsPerAxis = 1e7;
inline constexpr double kMostCells = 1e11;

/// A Case that has passed every check that needs no knowledge of the engine.
struct Problem {
  Case request;
  Setup setup;
  Grid grid;
  std::vector<std::string> warnings;
};

/// Checks the case and works out its setup and grid. Allocates nothing of the grid's size.
/// Properties that do not apply to the case are not looked at. Throws InputError.
Problem checkedProblem(const Case& request);

/// Throws InputError unless a setup that was read back from a result is usable.
void checkSetup(const Setup& setup);

/// "Height = ..., Length = ... and Resolution = ...", for a message about the grid.
std::string describeGrid(const Geometry& geometry);

/// The properties that set the pace of the flow, with their values, for a message about it.
std::string describeDrive(const Case& request);

}  // namespace elbm
