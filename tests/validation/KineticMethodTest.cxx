// The kinetic engine's short cuts, each against a solve that does not take it.
#include <gtest/gtest.h>

#include <cmath>

#include "analysis/FlowRate.h"
#include "support/Cases.h"
#include "support/Lattices.h"

namespace elbm::test {
namespace {

Case kineticCase(Drive drive, double knudsen, const Geometry& geometry) {
  Case request = slowChannel(Model::Kinetic, drive, knudsen);
  request.geometry = geometry;
  return request;
}

TEST(Kinetic, DevelopedSectionsAgreeWithAWholeLongChannel) {
  for (const Drive drive : {Drive::Pressure, Drive::ThermalCreep}) {
    for (const double knudsen : {0.05, 1.0}) {
      Case request = kineticCase(drive, knudsen, {Shape::Channel, 1e-6, 2e-3, 0, 12});
      request.collision = Collision::Shakhov;
      request.pressureRatio = 5;
      request.temperatureDifference = 150;
      const FlowRate developed = flowRateOf(converged(request).flow());
      request.ends = Ends::Reservoir;  // whose loss is small at this length
      const FlowRate whole = flowRateOf(converged(request).flow());
      EXPECT_NEAR(whole.massFlowRate / developed.massFlowRate, 1, 0.012);
      for (const std::size_t x : {100, 300, 500}) {
        EXPECT_NEAR(whole.sections[x].pressure / developed.sections[x].pressure, 1, 0.005);
        EXPECT_NEAR(developed.sections[x].massFlowRate / developed.massFlowRate, 1, 1e-9);
        EXPECT_NEAR(whole.sections[x].massFlowRate / whole.massFlowRate, 1, 1e-4);
      }
    }
  }
}

TEST(Kinetic, DevelopedSectionsKeepTheInertiaOfAShortChannel) {
  Case request = kineticCase(Drive::Pressure, 0.002, {Shape::Channel, 1e-6, 20e-6, 0, 24});
  request.pressureRatio = 1.04;
  const double kinetic = flowRate(request);
  const double slow = flowRate(kineticCase(Drive::Pressure, 0.002, request.geometry));
  request.model = Model::ELBGK;
  request.tolerance = 1e-5;
  const double lattice = flowRate(request) / flowRate(slowChannel(Drive::Force, 0.002, 24));
  EXPECT_LT(lattice, 0.985);
  EXPECT_NEAR(kinetic / slow, lattice, 0.008);
}

TEST(Kinetic, AShortFreeMolecularTubeHasClausingsTransmission) {
  // Between reservoirs a tube as long as its diameter passes 0.514 of what its mouth would.
  Case request = kineticCase(Drive::Pressure, 1e4, {Shape::Tube, 1e-6, 1e-6, 0, 12});
  request.ends = Ends::Reservoir;
  request.velocities = 4;
  EXPECT_NEAR(flowRate(request) * std::sqrt(M_PI), 0.514, 0.01);
}

TEST(Kinetic, MirrorsBetweenReservoirsHoldNothingBack) {
  for (const Shape shape : {Shape::Channel, Shape::Duct}) {
    Case request = kineticCase(Drive::Pressure, 1e4, {shape, 1e-6, 1e-6, 1e-6, 3});
    request.ends = Ends::Reservoir;
    request.accommodation = 0;
    request.velocities = 4;
    EXPECT_NEAR(flowRate(request) * std::sqrt(M_PI), 1, 1e-3);  // all that enters goes through
  }
}

TEST(Kinetic, CavityAgreesWithTheLatticeInSlipFlow) {
  Case request = kineticCase(Drive::Wall, 0.004, {Shape::Cavity, 1e-6, 1e-6, 0, 32});
  request.wallSpeed = 50;  // Re = 72
  const Solution kinetic = converged(request);
  request.model = Model::ELBGK;
  const Solution lattice = converged(request);
  for (const double share : {0.1, 0.3, 0.5, 0.7, 0.9}) {
    EXPECT_NEAR(velocityAt(kinetic, 0, 0.5, share), velocityAt(lattice, 0, 0.5, share), 0.5);
    EXPECT_NEAR(velocityAt(kinetic, 1, share, 0.5), velocityAt(lattice, 1, share, 0.5), 0.5);
  }
}

TEST(Kinetic, SweepsAreFewAndTheResidualIsHonest) {
  for (const double knudsen : {0.01, 0.1, 1.0, 10.0}) {
    Case request = kineticCase(Drive::Wall, knudsen, {Shape::Cavity, 1e-6, 1e-6, 0, 14});
    request.wallSpeed = 100;
    request.accommodation = 0.9;
    const Solution usual = converged(request);
    EXPECT_LE(usual.outcome.steps, 100);
    request.tolerance = 1e-10;
    EXPECT_NEAR(velocityAt(usual, 0, 0.5, 0.4) / velocityAt(converged(request), 0, 0.5, 0.4), 1,
                1e-5);
  }
}

TEST(Kinetic, ThreadsLeaveNoTraceAndVectorTargetsAgree) {
  Case request = kineticCase(Drive::Pressure, 0.1, {Shape::Duct, 1e-6, 1.4e-6, 0.8e-6, 5});
  request.ends = Ends::Reservoir;
  request.collision = Collision::Shakhov;
  request.pressureRatio = 1.3;
  request.accommodation = 0.9;
  request.maximumSteps = 4;
  const Fields alone = solve(request).fields;
  request.threads = 0;
  EXPECT_EQ(solve(request).fields.velocity, alone.velocity);
  forEachVectorTarget([&] {
    const Fields fields = solve(request).fields;
    for (std::size_t k = 0; k < fields.velocity.size(); ++k) {
      ASSERT_NEAR(fields.velocity[k], alone.velocity[k], 1e-8);
    }
  });
}

TEST(Automatic, PicksTheLatticeOnlyWhereItIsAccurate) {
  const auto modelFor = [](Case request) {
    request.model = Model::Automatic;
    request.maximumSteps = 1;
    return solve(request).model;
  };
  Case request = slowChannel(Drive::Wall, 0.001, 8);
  request.geometry.shape = Shape::Cavity;
  EXPECT_EQ(modelFor(request), Model::ELBGK);
  request.wallSpeed = 120;
  EXPECT_EQ(modelFor(request), Model::ELBGK);  // too much inertia for sweeps
  request.knudsen = 0.002;
  EXPECT_EQ(modelFor(request), Model::Kinetic);
  request.drive = Drive::HeatTransfer;
  request.collision = Collision::Gradient;
  EXPECT_EQ(modelFor(request), Model::Thermal);
  EXPECT_EQ(modelFor(slowChannel(Drive::Force, 0.001)), Model::ELBGK);
  EXPECT_EQ(modelFor(slowChannel(Drive::Force, 0.01)), Model::Kinetic);
  EXPECT_EQ(modelFor(slowChannel(Drive::Pressure, 0.001, 45, 1000)), Model::Kinetic);
  request = slowChannel(Drive::Force, 1);
  request.wallScheme = WallScheme::OnNode;
  EXPECT_EQ(modelFor(request), Model::ELBGK);
}

}  // namespace
}  // namespace elbm::test
