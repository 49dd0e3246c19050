#include "support/Cases.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "analysis/FlowRate.h"

namespace elbm::test {

Case slowChannel(Drive drive, double knudsen, int resolution, double heights) {
  Case request;
  request.model = Model::ELBGK;
  request.drive = drive;
  request.knudsen = knudsen;
  request.pressureRatio = 1 + 1e-7;
  request.wallSpeed = 0.01;
  request.geometry.resolution = resolution;
  request.geometry.length = heights * request.geometry.height;
  request.threads = 1;  // CTest runs a test on each core
  return request;
}

Case slowChannel(Model model, Drive drive, double knudsen, Collision collision) {
  Case request = slowChannel(drive, knudsen);
  request.model = model;
  request.collision = collision;
  request.temperatureDifference = 0.1;
  return request;
}

Solution converged(const Case& request) {
  Solution solution = solve(request);
  EXPECT_TRUE(solution.outcome.converged) << "residual " << solution.outcome.residual;
  return solution;
}

double flowRate(const Solution& solution) { return flowRateOf(solution.flow()).reduced.value(); }

double flowRate(const Case& request) { return flowRate(converged(request)); }

double closedFormFlowRate(double knudsen) {
  return 1 / (6 * knudsen) + std::sqrt(6.0) / 2 + 2 * knudsen;
}

double velocityAt(const Solution& solution, int component, double x, double y) {
  const Grid& grid = solution.grid;
  const auto split = [&](int axis, double share) {
    const double place = share * static_cast<double>(grid.cells[axis]) - 0.5;
    const Index low = std::clamp<Index>(std::floor(place), 0, grid.cells[axis] - 2);
    return std::pair(low, place - static_cast<double>(low));
  };
  const auto [i, s] = split(0, x);
  const auto [j, t] = split(1, y);
  const auto u = [&](Index a, Index b) {
    return solution.fields.velocity[3 * grid.index({a, b, 0}) + component];
  };
  return (1 - t) * ((1 - s) * u(i, j) + s * u(i + 1, j)) +
         t * ((1 - s) * u(i, j + 1) + s * u(i + 1, j + 1));
}

}  // namespace elbm::test
