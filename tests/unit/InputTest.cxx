#include <gmock/gmock.h>
#include <sys/resource.h>

#include <cmath>
#include <functional>
#include <random>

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

TEST(Input, HugeGridsAreRefused) {
  Case request = slowChannel(Drive::Pressure, 0.1, 2000000, 1000);
  EXPECT_THAT(refusalOf(request), AllOf(HasSubstr("Resolution = 2000000"), HasSubstr("limit")));
  request.geometry = {Shape::Duct, 1e-6, 1e-6, 1e-6, 9000000};
  EXPECT_THAT(refusalOf(request), HasSubstr("limit"));
  request.geometry.resolution = 4600;
  EXPECT_THAT(refusalOf(request), AllOf(HasSubstr("Resolution = 4600"), HasSubstr("memory")));
}

TEST(Input, AProcessLimitCountsAsTheMemoryThereIs) {
  rlimit before{};
  ASSERT_EQ(getrlimit(RLIMIT_AS, &before), 0);
  const rlimit capped{rlim_t{2} << 30, before.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_AS, &capped), 0);
  const std::string refusal = refusalOf(slowChannel(Drive::Pressure, 0.1, 4000));
  setrlimit(RLIMIT_AS, &before);
  EXPECT_THAT(refusal, HasSubstr("memory"));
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

template <class Choice>
void pick(std::mt19937_64& random, Choice& choice) {
  choice = static_cast<Choice>(random() % namesOf(choice).values.size());
}

Case randomCase(std::mt19937_64& random) {
  const auto between = [&](double low, double high) {
    const std::array<double, 5> absurd = {0, -1, NAN, 1e300, 1e-300};
    return random() % 60 == 0
               ? absurd[random() % absurd.size()]
               : low * std::pow(high / low, std::uniform_real_distribution<double>(0, 1)(random));
  };
  Case c;
  pick(random, c.gas);
  pick(random, c.conditions);
  pick(random, c.geometry.shape);
  pick(random, c.drive);
  pick(random, c.ends);
  pick(random, c.model);
  pick(random, c.collision);
  pick(random, c.wallScheme);
  pick(random, c.unitMap);
  pick(random, c.run);
  c.temperature = between(2, 5000);
  c.knudsen = between(1e-6, 1e4);
  c.pressureRatio = std::pow(1 + between(1e-12, 100), random() % 4 == 0 ? -1 : 1);
  c.outletPressure = between(1, 1e8);
  c.inletPressure = c.outletPressure * c.pressureRatio;
  c.wallSpeed = between(1e-6, 500);
  c.temperatureDifference = between(1e-3, 500);
  c.accommodation = random() % 2 == 0 ? static_cast<double>(random() % 2) : between(1e-6, 1);
  c.geometry.length = between(1e-7, 4e-6);
  c.geometry.width = between(2e-7, 2e-6);
  c.geometry.resolution = 1 + static_cast<int>(random() % 4);
  c.velocities = 4;
  c.maximumSteps = static_cast<Index>(random() % (c.model == Model::ELBGK ? 300 : 8));
  c.threads = 1;
  return c;
}

/// The case on a few random voxels, some with walls that move or are warm.
Case onRandomVoxels(const Case& request, std::mt19937_64& random) {
  const auto upTo = [&](Index most) { return 1 + static_cast<Index>(random() % most); };
  const Cell cells =
      random() % 4 == 0 ? Cell{upTo(4), upTo(3), 1 + upTo(2)} : Cell{upTo(8), upTo(6), 1};
  Voxels voxels = voxelsOf(cells, [&](const Vector3&) { return random() % 4 == 0; });
  for (Index k = random() % 4 == 0 ? 3 * voxels.grid.size() : 0; k > 0; --k) {
    voxels.wallVelocity.push_back(static_cast<double>(upTo(3)) - 2);
  }
  for (Index k = random() % 6 == 0 ? voxels.grid.size() : 0; k > 0; --k) {
    voxels.wallTemperature.push_back(request.temperature + static_cast<double>(upTo(3)));
  }
  return onVoxels(request, voxels, static_cast<Sides>(random() % 3), 0);
}

TEST(Input, RandomCasesGiveAFiniteResultOrANamedRefusal) {
  std::mt19937_64 random(5);
  int solved = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    try {
      const Case request = randomCase(random);
      const Solution solution = solve(trial % 2 == 0 ? request : onRandomVoxels(request, random));
      const Fields& f = solution.fields;
      for (const auto* field : {&f.density, &f.pressure, &f.temperature}) {
        ASSERT_THAT(*field, testing::Each(testing::Gt(0))) << "trial " << trial;
      }
      for (const auto* field : {&f.density, &f.velocity, &f.pressureTensor}) {
        ASSERT_THAT(*field, testing::Each(testing::Lt(INFINITY))) << "trial " << trial;
      }
      ASSERT_LE(solution.outcome.residual, 1);
      ++solved;
    } catch (const std::runtime_error& error) {
      ASSERT_THAT(error.what(), testing::ContainsRegex(" = |^Input |Array ")) << "trial " << trial;
    }
  }
  EXPECT_GT(solved, 200);
}

}  // namespace
}  // namespace elbm::test
