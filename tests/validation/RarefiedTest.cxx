// The kinetic model against solutions of the kinetic equations, a measurement and DSMC.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "Sweep.h"
#include "analysis/FlowRate.h"
#include "support/Cases.h"
#include "support/Table.h"

namespace elbm::test {
namespace {

Case automatic(Drive drive, double knudsen, Collision collision = Collision::BGK) {
  return slowChannel(Model::Automatic, drive, knudsen, collision);
}

TEST(Rarefied, ChannelFlowAndCouetteStressAtEveryKnudsenNumber) {
  for (const std::vector<double>& row : readTable("channel.csv")) {
    SCOPED_TRACE(row[0]);
    for (const Drive drive : {Drive::Force, Drive::Pressure}) {
      Case request = automatic(drive, row[0]);
      request.geometry.length = 30e-6;
      EXPECT_NEAR(flowRate(request) / row[1], 1, 0.004);
      request.accommodation = 0.8;
      EXPECT_NEAR(flowRate(request) / row[2], 1, 0.004);
    }
    const Solution couette = converged(automatic(Drive::Wall, row[0]));
    const double scale = couette.setup.meanPressure * 0.01 / couette.setup.thermalSpeed();
    EXPECT_NEAR(-couette.fields.pressureTensor[XY] / scale / row[4], 1, 0.002);
  }
}

TEST(Rarefied, TheKnudsenMinimum) {
  Monitor silent;
  const auto points = sweepKnudsen(automatic(Drive::Pressure, 1), {{0.7, 1.2}, 28}, silent).points;
  const auto least =
      std::min_element(points.begin(), points.end(),
                       [](const auto& a, const auto& b) { return a.flowRate < b.flowRate; });
  EXPECT_NEAR(least->knudsen, 0.933, 0.015);
  EXPECT_NEAR(least->flowRate, 1.5381, 1e-4);
}

TEST(Rarefied, CouetteProfileOfJiangAndLuo) {
  // J. Comput. Phys. 316, 416 (2016). The wall's value needs the wall's cell to be thin.
  const std::array<double, 5> speeds = {0.083561, 0.167349, 0.251811, 0.338368, 0.441225};
  Case request = automatic(Drive::Wall, 0.1);
  const Solution solution = converged(request);
  for (int k = 0; k < 4; ++k) {
    EXPECT_NEAR((velocityAt(solution, 0, 0.5, 0.6 + 0.1 * k) / 0.01 - 0.5) / speeds[k], 1, 1e-3);
  }
  request.geometry = {Shape::Channel, 1e-6, 2e-9, 0, 1000};
  EXPECT_NEAR((velocityAt(converged(request), 0, 0.5, 1) / 0.01 - 0.5) / speeds[4], 1, 2e-3);
}

TEST(Rarefied, CreepUnderBothCollisions) {
  for (const std::vector<double>& row : readTable("creep.csv")) {
    EXPECT_NEAR(flowRate(automatic(Drive::ThermalCreep, row[0])) / row[1], 1, 2e-4);
    EXPECT_NEAR(flowRate(automatic(Drive::Pressure, row[0], Collision::Shakhov)) / row[2], 1, 2e-4);
    EXPECT_NEAR(flowRate(automatic(Drive::ThermalCreep, row[0], Collision::Shakhov)) / row[3], 1,
                2e-4);
  }
}

TEST(Rarefied, HeatTransfer) {
  // Published values, from a transcription that names no source and is good to 1%.
  for (const auto& [knudsen, flux] : {std::pair(10.0, 0.9352), {1, 0.6405}, {0.1, 0.1767}}) {
    const Solution solution = converged(automatic(Drive::HeatTransfer, knudsen));
    const double free = solution.setup.meanPressure * solution.setup.thermalSpeed() * 0.1 /
                        (std::sqrt(M_PI) * 293.15);
    EXPECT_NEAR(-solution.fields.heatFlux[1] / free / flux, 1, 0.01);
  }
}

TEST(Rarefied, FreeMolecularLimitsOfStrongDrives) {
  Case request = automatic(Drive::HeatTransfer, 1e4);
  request.temperatureDifference = 250;
  const double cold = 293.15 - 125;
  const double hot = 293.15 + 125;
  const Solution heated = converged(request);
  const double r = heated.setup.gas.gasConstant();
  const double flux = heated.setup.meanDensity() * std::pow(2 * r, 1.5) *
                      std::sqrt(cold * hot / M_PI) * (std::sqrt(hot) - std::sqrt(cold));
  EXPECT_NEAR(heated.fields.temperature[1000] / std::sqrt(cold * hot), 1, 0.002);
  EXPECT_NEAR(-heated.fields.heatFlux[1] / flux, 1, 0.003);

  request = automatic(Drive::Wall, 1e4);
  request.wallSpeed = 240;
  const Solution sheared = converged(request);
  EXPECT_NEAR(sheared.fields.temperature[1000], 293.15 + 120 * 120 / (3 * r), 0.1);
  EXPECT_NEAR(-sheared.fields.pressureTensor[XY] /
                  (sheared.setup.meanDensity() * 240 * std::sqrt(r * 293.15 / (2 * M_PI))),
              1, 0.002);
}

TEST(Rarefied, AClosedChannelBuildsTheThermomolecularPressure) {
  for (const std::vector<double>& row : readTable("creep.csv")) {
    Case request = automatic(Drive::ThermalCreep, row[0], Collision::Shakhov);
    request.geometry = {Shape::Cavity, 1e-6, 1e-3, 0, 10};
    request.temperatureDifference = 10;
    const Solution solution = converged(request);
    const std::vector<Section> sections = flowRateOf(solution.flow()).sections;
    const double rise = std::log(sections.back().pressure / sections[0].pressure) /
                        std::log(sections.back().temperature / sections[0].temperature);
    EXPECT_NEAR(rise / (row[3] / row[2]), 1, 0.01) << row[0];
    EXPECT_LE(solution.outcome.steps, 100);
  }
}

TEST(Rarefied, Ducts) {
  // Linearised BGK by a separate program, to about 0.03%.
  for (const auto& [knudsen, square, wide] :
       {std::tuple(10.0, 0.7935, 1.0736), {1, 0.7678, 1.0427}, {0.1, 1.3175, 1.9589}}) {
    Case request = automatic(Drive::Force, knudsen);
    request.geometry = {Shape::Duct, 1e-6, 1e-6, 1e-6, 24};
    EXPECT_NEAR(flowRate(request) / square, 1, 1e-3);
    request.drive = Drive::Pressure;
    request.geometry.width = 2e-6;
    EXPECT_NEAR(flowRate(request) / wide, 1, 1e-3);
  }
}

TEST(Rarefied, Tube) {
  // Sharipov, CERN-2007-003; then Poiseuille's law with slip, and Knudsen's free-molecular value.
  for (const auto& [knudsen, q] : {std::pair(5.0, 0.7051),
                                   {0.5, 0.7379},
                                   {0.05, 1.7875},
                                   {0.001, 62.5 + 0.509},
                                   {1e4, 4 / (3 * std::sqrt(M_PI))}}) {
    Case request = automatic(Drive::Pressure, knudsen, Collision::Shakhov);
    request.geometry.shape = Shape::Tube;
    EXPECT_NEAR(flowRate(request) / q, 1, 0.012) << knudsen;
  }
}

TEST(Rarefied, TubeWithAccommodation) {
  Case request = automatic(Drive::Force, 1e4);
  request.geometry = {Shape::Tube, 1e-6, 1e-6, 0, 45};
  request.accommodation = 0.8;
  request.velocities = 8;
  const double ratio = flowRate(request) / (4 / (3 * std::sqrt(M_PI)) * 1.2 / 0.8);  // Smoluchowski
  EXPECT_NEAR(ratio, 1, 0.04);  // the staircase's limit, which a warning states
  std::cout << "Q over Smoluchowski's: " << ratio << '\n';
}

TEST(Rarefied, HeliumMeasuredByEwart) {
  // Ewart, Perrier, Graur and Meolans, J. Fluid Mech. 584, 337 (2007).
  for (const auto& [inlet, outlet, temperature, measured] :
       {std::tuple(109825.0, 22633.0, 296.56, 2.11e-9),
        {56471, 11376.1, 295.74, 6.74e-10},
        {14218, 2889.5, 294.92, 8.6e-11}}) {
    Case request;
    request.gas = GasKind::Helium;
    request.temperature = temperature;
    request.conditions = Conditions::Pressures;
    request.inletPressure = inlet;
    request.outletPressure = outlet;
    request.geometry = {Shape::Channel, 9.38e-6, 9.39e-3, 492e-6, 45};
    EXPECT_NEAR(flowRateOf(converged(request).flow()).massFlowRate * 492e-6 / measured, 1, 0.025);
    request.geometry.shape = Shape::Duct;
    request.geometry.resolution = 12;
    EXPECT_NEAR(flowRateOf(converged(request).flow()).massFlowRate / measured, 1, 0.035);
  }
}

TEST(Rarefied, CavityAgreesWithSparta) {
  Case request = automatic(Drive::Wall, 0.1);
  request.geometry.shape = Shape::Cavity;
  request.wallSpeed = 100;
  const Solution solution = converged(request);
  for (const std::vector<double>& row : readTable("cavity_sparta.csv")) {
    EXPECT_NEAR(velocityAt(solution, 0, 0.5, row[0]) / 100, row[1], 0.02) << row[0];
    EXPECT_NEAR(velocityAt(solution, 1, row[0], 0.5) / 100, row[2], 0.02) << row[0];
  }
}

}  // namespace
}  // namespace elbm::test
