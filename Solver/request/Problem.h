#pragma once

#include <string>
#include <vector>

#include "problem/Case.h"
#include "problem/Setup.h"

namespace elbm {

inline constexpr double kLeastLength = 1e-10;  // m
inline constexpr double kGreatestLength = 1e3;
inline constexpr double kGreatestPressureRatio = 1e3;
inline constexpr double kLeastKnudsen = 1e-6;
inline constexpr double kGreatestKnudsen = 1e4;

/// A place where the gas meets the outside. The rest of its boundary is walls, or the box's sides.
struct Patch {
  std::string name;
  Ends ends = Ends::Developed;
  double excess = 0;   // of the pressure that is applied there, as a share of the mean
  double warming = 0;  // likewise, of the temperature
  std::shared_ptr<const Opening> opening{};
};

/// A Case that has passed every check that needs no knowledge of the engine.
struct Problem {
  Case request;
  Setup setup;
  Grid grid;
  std::vector<std::string> warnings;
  /// None in a closed or a periodic box. Unless the setup is ported, the two ends of x in order.
  std::vector<Patch> patches{};
  /// Whether the run resumes a checkpoint of version 1, and so keeps the mesh and the velocities
  /// that were chosen when that was written.
  bool firstFormat = false;
  /// Whether the linear engine solves it, in place of the engine of its model.
  bool linearEngine = false;

  bool isSolid(const Cell& cell) const {
    if (request.geometry.pores) {
      return request.geometry.pores->voxels.solid[grid.index(cell)] != 0;
    }
    return setup.solidAt(grid.centre(1, cell[1]) / setup.referenceLength,
                         grid.centre(2, cell[2]) / setup.referenceLength);
  }
};

/// Checks the physical problem, whatever the model. Properties that do not apply to the case are
/// not looked at. Throws InputError.
Setup checkedSetup(const Case& request);

/// Also checks that the model, which is not Automatic, can solve it, and works out the grid.
/// Allocates nothing of the grid's size.
Problem checkedProblem(const Case& request);

/// Throws InputError unless a setup that was read back from a result is usable.
void checkSetup(const Setup& setup);

/// The properties that set the pace of the flow, with their values, for a message about it.
std::string describeDrive(const Case& request);

}  // namespace elbm
