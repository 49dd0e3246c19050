#include "geometry/Survey.h"

namespace elbm {

Pores surveyPores(Voxels voxels, const Case& /*request*/) {
  const Grid& grid = voxels.grid;
  bool extruded = voxels.wallVelocity.empty() && voxels.wallTemperature.empty();
  double gas = 0;
  double runs = 0;
  for (Index cell = 0; cell < grid.size(); ++cell) {
    const Cell at = grid.cell(cell);
    extruded = extruded && voxels.solid[cell] == voxels.solid[cell - at[0]];
    if (voxels.solid[cell] == 0) {
      ++gas;
      runs += at[1] == 0 || voxels.solid[cell - grid.cells[0]] != 0 ? 1 : 0;
    }
  }
  const double gap = gas / runs * grid.spacing[1];
  return {std::move(voxels), gap, extruded, {}};
}

}  // namespace elbm
