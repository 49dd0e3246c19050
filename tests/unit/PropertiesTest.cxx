#include <gmock/gmock.h>

#include <set>

#include "Engines.h"
#include "request/Properties.h"
#include "support/Cases.h"
#include "support/Masks.h"

namespace elbm::test {
namespace {

/// Between them, these use every member of a Case.
std::vector<Settings> variedSettings() {
  std::vector<Settings> all(5, Settings(slowChannel(Drive::Pressure, 0.01)));
  all[0].gas = GasKind::Custom;
  all[0].model = Model::ELBGK;
  all[3].run = Run::Steps;
  all[1].model = Model::Kinetic;
  all[1].conditions = Conditions::Pressures;
  all[1].geometry.shape = Shape::Duct;
  all[1].drive = Drive::Wall;
  all[2].model = Model::Kinetic;
  all[2].drive = Drive::ThermalCreep;
  all[2].gas = GasKind::Custom;
  all[2].customGas.referenceConductivity = 0.02;
  all[2].customGas.referenceHeatCapacity = 700;
  all[3] = onVoxels(all[3], carpet(27), Sides::Wall, 9);
  all[4].model = Model::Kinetic;
  all[4].drive = Drive::Oscillation;
  return all;
}

/// Gives the property another value, and says whether the case is still sound.
bool nudged(std::string_view name, Settings& settings) {
  const Settings before = settings;
  const std::string text = propertyNamed(name, settings).text();
  const double number = std::strtod(text.c_str(), nullptr);
  for (const double value : {number * (1 - 1e-9), number + 1, 1e-6, 0.0, 2.0, 4.0}) {
    settings = before;
    propertyNamed(name, settings).set(std::vector{value});
    try {
      posedProblem(settings);
    } catch (const InputError&) {
      continue;
    }
    if (propertyNamed(name, settings).text() != text) {
      return true;
    }
  }
  return false;
}

bool isInCase(const Property& row, const Case& request) {
  const auto within = [&](const void* member) {
    return member >= &request && member < &request + 1;
  };
  if (const auto* numbers = std::get_if<Property::Numbers>(&row.member)) {
    return within(numbers->first);
  }
  const auto* whole = std::get_if<int*>(&row.member);
  return whole != nullptr && within(*whole);
}

TEST(Properties, EachThatACaseUsesChangesItsIdentity) {
  std::set<std::string_view> missed;
  Settings defaults;
  for (const Property& row : propertiesOf(defaults)) {
    const bool solved = row.effect != Effect::Pipeline && row.effect != Effect::None;
    // A moving body reaches the solver as the input's wall velocities.
    EXPECT_TRUE(solved || !isInCase(row, defaults) || row.name == "Threads" ||
                row.name.substr(0, 4) == "Body")
        << row.name;
    if (solved) {
      missed.insert(row.name);
    }
  }
  for (const std::string_view name : std::set(missed)) {
    for (Settings settings : variedSettings()) {
      const std::string before = identityOf(settings);
      if (name == "Model") {
        settings.model = settings.model == Model::Kinetic ? Model::Thermal : Model::Kinetic;
      } else if (name == "Collision") {  // to one that Automatic never picks
        const bool lattice = posedProblem(settings).request.model == Model::ELBGK;
        settings.collision = lattice ? Collision::Gradient : Collision::Shakhov;
      } else if (name == "Ports") {
        if (settings.drive != Drive::Pressure) {
          continue;
        }
        settings.ports = "At = -x, Pressure = 100001\nAt = +x, Pressure = 1e5";
      } else if (!propertyNamed(name, settings).use.holds || !nudged(name, settings)) {
        continue;
      }
      EXPECT_NE(identityOf(settings), before) << name;
      missed.erase(name);
    }
  }
  EXPECT_THAT(missed, testing::IsEmpty());
}

TEST(Properties, OneThatACaseDoesNotUseLeavesItsIdentity) {
  for (Settings varied : variedSettings()) {
    for (const Property& row : propertiesOf(varied)) {
      Settings settings = varied;
      if (!row.use.holds && row.effect != Effect::Pipeline && nudged(row.name, settings)) {
        EXPECT_EQ(identityOf(settings), identityOf(varied)) << row.name;
      }
    }
  }
}

}  // namespace
}  // namespace elbm::test
