#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include "Sweep.h"
#include "support/Cases.h"
#include "support/Masks.h"

namespace elbm::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

std::string refusalOf(const Case& request) {
  try {
    checkCase(request);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Input, EveryNumberIsRefusedByNameWhenNotFinite) {
  using Member = std::function<double&(Case&)>;
  // clang-format off
  const std::vector<std::pair<std::string, Member>> numbers = {
      {"Temperature", [](Case& c) -> double& { return c.temperature; }},
      {"Knudsen", [](Case& c) -> double& { return c.knudsen; }},
      {"PressureRatio", [](Case& c) -> double& { return c.pressureRatio; }},
      {"InletPressure", [](Case& c) -> double& { c.conditions = Conditions::Pressures; return c.inletPressure; }},
      {"OutletPressure", [](Case& c) -> double& { c.conditions = Conditions::Pressures; return c.outletPressure; }},
      {"Height", [](Case& c) -> double& { return c.geometry.height; }},
      {"Length", [](Case& c) -> double& { return c.geometry.length; }},
      {"Width", [](Case& c) -> double& { c.geometry.shape = Shape::Duct; return c.geometry.width; }},
      {"WallSpeed", [](Case& c) -> double& { c.drive = Drive::Wall; return c.wallSpeed; }},
      {"TemperatureDifference", [](Case& c) -> double& { c.drive = Drive::HeatTransfer; return c.temperatureDifference; }},
      {"Accommodation", [](Case& c) -> double& { return c.accommodation; }},
      {"Tolerance", [](Case& c) -> double& { return c.tolerance; }},
      {"MolarMass", [](Case& c) -> double& { return c.customGas.molarMass; }},
      {"ReferenceViscosity", [](Case& c) -> double& { return c.customGas.referenceViscosity; }},
      {"ReferenceTemperature", [](Case& c) -> double& { return c.customGas.referenceTemperature; }},
      {"ViscosityExponent", [](Case& c) -> double& { return c.customGas.viscosityExponent; }}};
  // clang-format on
  for (const auto& [name, member] : numbers) {
    for (const double bad : {double{NAN}, double{INFINITY}, -1e300}) {
      Case request;
      request.gas = GasKind::Custom;
      member(request) = bad;
      EXPECT_THAT(refusalOf(request), AllOf(HasSubstr(name + " = "), HasSubstr("Give a value")));
    }
  }
}

TEST(Input, PropertiesThatDoNotApplyAreNotJudged) {
  Case request;
  request.geometry.width = request.wallSpeed = request.inletPressure = NAN;
  request.customGas.molarMass = -1;
  EXPECT_EQ(refusalOf(request), "accepted");
}

TEST(Input, MeaninglessCombinationsAreRefused) {
  Case request;
  request.geometry.shape = Shape::Cavity;
  EXPECT_THAT(refusalOf(request), AllOf(HasSubstr("Cavity"), HasSubstr("Set Drive = Wall")));
  request = Case();
  request.accommodation = 0;
  EXPECT_THAT(refusalOf(request), HasSubstr("Accommodation = 0"));
  request = Case();
  request.ends = static_cast<Ends>(7);
  EXPECT_THAT(refusalOf(request), AllOf(HasSubstr("Ends = 7"), HasSubstr("Reservoir")));
  request = Case();
  request.geometry.length = 1e-8;
  EXPECT_THAT(refusalOf(request), HasSubstr("Length = 1e-08"));
}

TEST(Input, AChoiceThatCannotWorkIsRefusedWithOneThatDoes) {
  const auto refusal = [](Model model, Drive drive, Collision collision,
                          Shape shape = Shape::Channel) {
    Case request = slowChannel(drive, 0.01);
    request.model = model;
    request.collision = collision;
    request.geometry.shape = shape;
    return refusalOf(request);
  };
  const auto says = [](const char* cause, const char* remedy) {
    return AllOf(HasSubstr(cause), HasSubstr(remedy));
  };
  EXPECT_THAT(refusal(Model::ELBGK, Drive::HeatTransfer, Collision::BGK),
              says("Drive = HeatTransfer", "Model = Kinetic or Thermal"));
  EXPECT_THAT(refusal(Model::Diffusion, Drive::ThermalCreep, Collision::BGK),
              says("Drive = ThermalCreep", "Thermal"));
  EXPECT_THAT(refusal(Model::Diffusion, Drive::Wall, Collision::BGK),
              says("Drive = Wall", "ELBGK"));
  EXPECT_THAT(refusal(Model::ELBGK, Drive::Force, Collision::Shakhov),
              says("Collision = Shakhov", "Collision = BGK"));
  EXPECT_THAT(refusal(Model::Kinetic, Drive::Force, Collision::Gradient),
              says("Collision = Gradient", "ELBGK or Thermal"));
  EXPECT_THAT(refusal(Model::ELBGK, Drive::Force, Collision::BGK, Shape::Tube),
              says("Geometry = Tube", "Model = Kinetic"));
  EXPECT_THAT(refusal(Model::Kinetic, Drive::Wall, Collision::BGK, Shape::Tube),
              says("Drive = Wall", "Duct"));

  Case request = slowChannel(Drive::HeatTransfer, 0.01);
  request.model = Model::Thermal;
  request.temperatureDifference = 200;
  EXPECT_THAT(refusalOf(request), says("TemperatureDifference = 200", "Model = Kinetic"));
  request.model = Model::Kinetic;
  request.velocities = 3;
  EXPECT_THAT(refusalOf(request), says("Velocities = 3", "from 4 to 32"));
}

TEST(Input, FastFlowsAreRefusedWithTheirDrive) {
  Case request = slowChannel(Drive::Wall, 0.01);
  request.wallSpeed = -400;
  EXPECT_THAT(refusalOf(request), AllOf(HasSubstr("WallSpeed = -400"), HasSubstr("Mach")));
  request = slowChannel(Drive::Pressure, 0.001, 45, 10);
  request.pressureRatio = 2;
  EXPECT_THAT(refusalOf(request), AllOf(HasSubstr("PressureRatio = 2"), HasSubstr("Mach")));
  request.conditions = Conditions::Pressures;
  request.inletPressure = 5e6;
  EXPECT_THAT(refusalOf(request), AllOf(HasSubstr("InletPressure = 5000000"), HasSubstr("Mach")));
}

TEST(Input, DoubtfulResultsCarryAWarning) {
  EXPECT_THAT(converged(slowChannel(Drive::Force, 0.01)).warnings, testing::IsEmpty());
  EXPECT_THAT(converged(slowChannel(Drive::Force, 1)).warnings, Contains(HasSubstr("by 120%")));
  EXPECT_THAT(converged(slowChannel(Drive::Force, 0.01, 4, 1.1)).warnings,
              Contains(HasSubstr("solved as 1e-06 m")));
  Case request = slowChannel(Drive::Wall, 0.01);
  request.wallSpeed = 140;
  EXPECT_THAT(converged(request).warnings, Contains(HasSubstr("Mach number")));
}

TEST(Input, ASweepIsCheckedBeforeItsFirstSolve) {
  struct Unreached : Monitor {
    void progress(double) override { ADD_FAILURE(); }
  } monitor;
  const auto refusal = [&](const Case& request, const SweepRange& range) {
    return [=, &monitor] { sweepKnudsen(request, range, monitor); };
  };
  const auto names = [](const char* text) {
    return testing::ThrowsMessage<InputError>(HasSubstr(text));
  };
  Case request = slowChannel(Drive::Force, 1);
  EXPECT_THAT(refusal(request, {{1, 0.1}, 3}), names("KnudsenRange = [1, 0.1]"));
  EXPECT_THAT(refusal(request, {{0, 1}, 3}), names("KnudsenRange = 0"));
  EXPECT_THAT(refusal(request, {{0.1, 1}, 0}), names("Samples = 0"));
  EXPECT_THAT(refusal(slowChannel(Drive::Wall, 1), {}), names("Drive = Wall"));
  request.pressureRatio = 1.01;
  EXPECT_THAT(refusal(request, {{0.1, 1000}, 3}), names("Mach"));
  request.pressureRatio = 1;
  EXPECT_THAT(refusal(request, {}), names("PressureRatio = 1 "));
}

TEST(Input, ACancelledRunThrows) {
  struct Impatient : Monitor {
    bool cancelled() override { return true; }
  } monitor;
  EXPECT_THROW(solve(Case(), monitor), SolveError);
}

TEST(Input, TheBoxsOwnWallsCountAmongTheWalls) {
  const auto refusal = [](Model model, std::vector<double> Voxels::*array, Index count,
                          double value) {
    Voxels voxels = voxelsOf({6, 4, 1}, [](const Vector3&) { return false; });
    (voxels.*array).assign(count * voxels.grid.size(), value);
    return refusalOf(onVoxels(slowChannel(model, Drive::Force, 0.1), voxels, Sides::Wall, 0));
  };
  EXPECT_THAT(refusal(Model::ELBGK, &Voxels::wallTemperature, 1, 300), HasSubstr("isothermal"));
  EXPECT_THAT(refusal(Model::Kinetic, &Voxels::wallTemperature, 1, 20),
              HasSubstr("Give the array in K"));
  EXPECT_THAT(refusal(Model::Kinetic, &Voxels::wallVelocity, 3, 900),
              AllOf(HasSubstr("WallVelocityArray"), HasSubstr("Mach")));
}

TEST(Input, ATopWallThatIsNotThereCannotSlide) {
  const Voxels post = voxelsOf({6, 4, 1}, [](const Vector3& at) { return at[0] + at[1] < 2; });
  EXPECT_THAT(refusalOf(onVoxels(slowChannel(Drive::Wall, 0.1), post, Sides::Symmetry, 0)),
              AllOf(HasSubstr("Sides = Symmetry"), HasSubstr("WallVelocityArray")));
}

}  // namespace
}  // namespace elbm::test
