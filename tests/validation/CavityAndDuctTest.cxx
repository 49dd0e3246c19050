#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "support/Cases.h"

namespace elbm::test {
namespace {

Case cavity(double knudsen, int resolution, double lidSpeed) {
  Case request = slowChannel(Drive::Wall, knudsen, resolution);
  request.geometry.shape = Shape::Cavity;
  request.wallSpeed = lidSpeed;
  return request;
}

TEST(Cavity, MatchesGhiaAtReynolds100) {
  constexpr double kKnudsen = 0.001;  // Re = 2 U / (Kn v0)
  const double lid = 50 * kKnudsen * tabulatedGas(GasKind::Argon).thermalSpeed(293.15);
  Case request = cavity(kKnudsen, 64, lid);
  request.tolerance = 1e-4;
  const Solution solution = converged(request);
  // Ghia, Ghia and Shin, J. Comput. Phys. 48, 387 (1982).
  for (const auto& [y, u] : {std::pair(0.1016, -0.06434),
                             {0.2813, -0.15662},
                             {0.4531, -0.21090},
                             {0.6172, -0.13641},
                             {0.8516, 0.23151},
                             {0.9531, 0.68717}}) {
    EXPECT_NEAR(velocityAt(solution, 0, 0.5, y) / lid, u, 0.02) << y;
    std::cout << y << ": " << velocityAt(solution, 0, 0.5, y) / lid - u << '\n';
  }
}

TEST(Cavity, KeepsItsMassAndMirrorsWithItsLid) {
  for (const WallScheme scheme : {WallScheme::Halfway, WallScheme::OnNode}) {
    Case request = cavity(0.02, 17, 60);
    request.wallScheme = scheme;
    request.accommodation = 0.8;
    const Solution right = converged(request);
    const std::vector<double>& density = right.fields.density;
    EXPECT_NEAR(std::accumulate(density.begin(), density.end(), 0.0) / (17 * 17) /
                    right.setup.meanDensity(),
                1, 1e-13);
    request.wallSpeed = -60;
    const Solution left = converged(request);
    EXPECT_NEAR(velocityAt(right, 0, 0.2, 0.9), -velocityAt(left, 0, 0.8, 0.9), 1e-4);
    EXPECT_NEAR(velocityAt(right, 1, 0.2, 0.9), velocityAt(left, 1, 0.8, 0.9), 1e-4);
  }
}

/// Q of a duct without slip, from the Fourier series of its velocity.
double noSlipDuct(double knudsen, double aspect) {
  double sum = 0;
  for (int n = 1; n < 99; n += 2) {
    sum += std::tanh(n * M_PI * aspect / 2) / std::pow(n, 5);
  }
  return (1 - 192 / (std::pow(M_PI, 5) * aspect) * sum) / (6 * knudsen);
}

Case duct(Drive drive, double knudsen, int resolution, double aspect) {
  Case request = slowChannel(drive, knudsen, resolution);
  request.geometry.shape = Shape::Duct;
  request.geometry.width = aspect * request.geometry.height;
  return request;
}

TEST(Duct, ApproachesTheNoSlipSeries) {
  for (const auto& [resolution, aspect] : {std::pair(45, 1.0), {16, 2.5}}) {
    Case request = duct(Drive::Force, 0.001, resolution, aspect);
    request.tolerance = 1e-4;
    const double ratio = flowRate(request) / noSlipDuct(0.001, aspect);
    EXPECT_NEAR(ratio, 1, 0.015);
    std::cout << "Q over the series: " << ratio << '\n';
  }
}

TEST(Duct, PressureAndForceDriveTheSameFlow) {
  for (const Ends ends : {Ends::Developed, Ends::Periodic}) {
    Case request = duct(Drive::Force, 0.05, 10, 1.5);
    request.accommodation = 0.8;
    const double forced = flowRate(request);
    request.drive = Drive::Pressure;
    request.ends = ends;
    EXPECT_NEAR(flowRate(request) / forced, 1, 3e-4);
  }
}

TEST(Duct, TurningItOnItsSideChangesNothing) {
  const Case wide = duct(Drive::Force, 0.05, 8, 2);
  Case tall = duct(Drive::Force, 0.025, 16, 0.5);
  tall.geometry.height = 2e-6;
  tall.geometry.width = 1e-6;
  EXPECT_NEAR(flowRate(wide) / (2 * flowRate(tall)), 1, 3e-6);
}

}  // namespace
}  // namespace elbm::test
