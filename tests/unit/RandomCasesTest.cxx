// Random combinations of properties, absurd ones among them, on tiny grids. Each case has its own
// seed. The variables ELBM_RANDOM_CASES and ELBM_RANDOM_SEED set their number and the first.
#include <gmock/gmock.h>

#include <cmath>
#include <cstdlib>
#include <iostream>
#include <limits>
#include <random>

#include "Solve.h"
#include "Sweep.h"
#include "analysis/FlowRate.h"
#include "support/Masks.h"

namespace elbm::test {
namespace {

constexpr Index kMostTinyCells = 600;

/// Draws sensible values, and now and then an absurd one.
class Dice {
public:
  explicit Dice(Index seed) : random_(seed), absurdity_(among({1000, 60, 60, 12})) {}

  bool oneIn(int count) { return random_() % count == 0; }
  int from(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  template <class Value>
  Value among(std::initializer_list<Value> values) {
    return values.begin()[random_() % values.size()];
  }
  /// Even in the logarithm, with the two ends themselves now and then.
  double sensible(double low, double high) {
    const double share = std::ldexp(static_cast<double>(random_() >> 11), -53);
    return oneIn(20) ? among({low, high}) : low * std::pow(high / low, share);
  }

  double real(double value) {
    return oneIn(absurdity_) ? among<double>({0, -0.0, -1, -value, NAN, INFINITY, -INFINITY, 1e300,
                                              -1e300, 1e-300, 5e-324, 1e6 * value, 1e-6 * value})
                             : value;
  }
  double real(double low, double high) { return real(sensible(low, high)); }
  int whole(int value) {
    using Limits = std::numeric_limits<int>;
    return oneIn(absurdity_) ? among({0, 1, -1, Limits::min(), Limits::max()}) : value;
  }
  /// Half of the time the default, which lets more cases through to an engine.
  template <class Choice>
  void choose(Choice& choice, int spared = 0) {
    const int count = static_cast<int>(namesOf(choice).values.size()) - spared;
    const int number = oneIn(4 * absurdity_) ? among({-1, count + spared, 1 << 30})
                       : oneIn(4)            ? 0
                                             : from(0, count - 1);
    choice = static_cast<Choice>(number);
  }

private:
  std::mt19937_64 random_;
  int absurdity_;  // one value in this many is absurd
};

void drawGas(Dice& dice, Case& c) {
  dice.choose(c.gas);
  c.gas = dice.oneIn(6) ? GasKind::Custom : c.gas;
  c.customGas = {GasKind::Argon,    dice.real(1e-4, 1),   dice.real(1e-8, 1e-2),
                 dice.real(1, 1e4), dice.real(1e-2, 1.5), dice.whole(dice.from(0, 3))};
  c.temperature = dice.real(1, 1e4);
  dice.choose(c.conditions);
  c.knudsen = dice.oneIn(2) ? dice.real(1e-3, 10) : dice.real(1e-6, 1e4);
  c.pressureRatio = dice.real(std::pow(1 + dice.sensible(1e-15, 100), dice.oneIn(4) ? -1 : 1));
  c.outletPressure = dice.real(1e-2, 1e7);
  c.inletPressure = dice.real(c.outletPressure * c.pressureRatio);
}

void drawDrive(Dice& dice, Case& c) {
  dice.choose(c.drive);
  dice.choose(c.ends);
  c.wallSpeed = dice.real(1e-6, 500) * dice.among({1, -1});
  c.temperatureDifference = dice.real(1e-6, 1) * c.temperature * dice.among({1, -1});
  c.accommodation = dice.real(dice.among({1.0, 1.0, 0.0, 0.8, dice.sensible(1e-9, 1)}));
}

void drawMethod(Dice& dice, Case& c) {
  dice.choose(c.model);
  if (dice.oneIn(2)) {
    dice.choose(c.collision);
  }
  if (dice.oneIn(2)) {
    dice.choose(c.wallScheme);
    dice.choose(c.unitMap);
  }
  c.velocities = dice.whole(dice.oneIn(8) ? dice.among({0, 0, 5, 9}) : 4);
  dice.choose(c.run);
  c.tolerance = dice.real(1e-13, 0.1);
  c.maximumSteps = std::min(dice.whole(dice.from(1, c.model == Model::ELBGK ? 300 : 12)), 300);
  c.precision = c.maximumSteps % 2 == 0 ? Precision::Double : Precision::Single;
  if (c.run == Run::Steady && dice.oneIn(40)) {
    c.maximumSteps = Case().maximumSteps;  // the run must then end by itself
  } else if (dice.oneIn(100)) {
    c.maximumSteps = std::numeric_limits<Index>::max();
  }
  if (c.ends == Ends::Vessels) {  // which have many cells, however tiny the device
    c.maximumSteps = std::min<Index>(c.maximumSteps, 2);
  }
  c.threads = dice.whole(dice.oneIn(30) ? 2 : 1);
}

void drawShape(Dice& dice, Geometry& g) {
  dice.choose(g.shape, dice.oneIn(30) ? 0 : 1);
  const double height = dice.oneIn(2) ? 1e-6 : dice.sensible(1e-9, 1e2);
  g.height = dice.real(height);
  g.length = dice.real(height * dice.sensible(0.2, dice.oneIn(10) ? 1e5 : 4));
  g.width = dice.real(height * dice.sensible(0.3, 2));
  g.resolution = dice.whole(dice.from(2, g.dimension() == 3 ? 4 : 7));
}

Voxels drawVoxels(Dice& dice, const Case& c) {
  const Cell cells = dice.oneIn(4) ? Cell{dice.from(1, 5), dice.from(1, 4), dice.from(2, 3)}
                                   : Cell{dice.from(1, 9), dice.from(1, 7), 1};
  const int rarity = dice.among({2, 4, 4, 10, 1000});
  Voxels voxels = voxelsOf(cells, [&](const Vector3&) { return dice.oneIn(rarity); });
  const double side = dice.oneIn(2) ? kPixel : dice.sensible(1e-10, 1e2);
  const bool cubic = !dice.oneIn(4);
  for (int axis = 0; axis < voxels.grid.dimension; ++axis) {
    voxels.grid.spacing[axis] = cubic ? side : dice.real(side * dice.sensible(0.1, 10));
  }
  const auto fill = [&](std::vector<double>& field, Index count, double mean, double spread) {
    for (Index k = 0; k < count; ++k) {
      field.push_back(mean + spread * dice.from(-2, 2));
    }
    field.back() = dice.real(field.back());
  };
  if (dice.oneIn(5)) {
    fill(voxels.wallVelocity, 3 * voxels.grid.size(), 0, dice.sensible(1e-3, 1e3));
  }
  if (dice.oneIn(5)) {
    fill(voxels.wallTemperature, voxels.grid.size(), c.temperature,
         c.temperature * dice.sensible(1e-4, 0.4));
  }
  return voxels;
}

Case drawCase(Dice& dice) {
  Case c;
  drawGas(dice, c);
  drawDrive(dice, c);
  drawMethod(dice, c);
  drawShape(dice, c.geometry);
  if (dice.oneIn(2)) {
    Sides sides{};
    dice.choose(sides);
    c = onVoxels(c, drawVoxels(dice, c), sides, dice.real(dice.among({0, 0, 4})));
  }
  dice.choose(c.response);
  return c;
}

/// No message may show a figure that is not finite, unless it is the user's own.
const auto kFiniteText = testing::Not(testing::ContainsRegex("[ (-](nan|inf)\\b"));
const auto kFinite = testing::Truly([](double value) { return std::isfinite(value); });

void expectFinite(const Solution& solution) {
  const Fields& f = solution.fields;
  for (const auto* field : {&f.density, &f.pressure, &f.temperature}) {
    EXPECT_TRUE(std::all_of(field->begin(), field->end(), [](double x) { return x > 0; }));
  }
  for (const auto* field : {&f.density, &f.pressure, &f.temperature, &f.velocity, &f.pressureTensor,
                            &f.heatFlux, &f.internalTemperature}) {
    EXPECT_TRUE(testing::Matches(testing::Each(kFinite))(*field));
  }
  const FlowRate rate = flowRateOf(solution.flow());
  EXPECT_THAT((std::array{rate.massFlowRate, rate.reduced.value_or(0),
                          rate.permeability.value_or(0), solution.outcome.time}),
              testing::Each(kFinite));
  EXPECT_LE(solution.outcome.residual, 1);
  EXPECT_THAT(solution.warnings, testing::Each(kFiniteText));
}

void expectFinite(const Sweep& sweep) {
  for (const SweepPoint& point : sweep.points) {
    EXPECT_THAT((std::array{point.flowRate, point.asymptotic, point.reference, point.massFlowRate,
                            point.permeability.value_or(0)}),
                testing::Each(kFinite));
  }
  EXPECT_THAT(sweep.warnings, testing::Each(kFiniteText));
}

void expectNamed(const char* refusal) {
  constexpr const char* kNamed =
      "(Gas|MolarMass|Reference[A-Za-z]+|ViscosityExponent|Freedom|Temperature|Conditions|Knudsen"
      "|KnudsenRange|Samples|Pressure|PressureRatio|Geometry|Height|Length|Width|Resolution|Sides"
      "|Drive|Ends|WallSpeed|Difference|Accommodation|Model|Collision|Velocities|WallScheme|UnitMap"
      "|Precision|Response|Conductivity|HeatCapacity|Run|Tolerance|MaximumSteps|Threads|Frequency) "
      "= "
      "|^Input|^Wall[A-Za-z]+Array ";
  EXPECT_THAT(refusal, testing::ContainsRegex(kNamed));
}

Index fromEnvironment(const char* name, Index fallback) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::stoll(text) : fallback;
}

TEST(RandomCases, GiveAFiniteResultOrANamedRefusal) {
  const Index first = fromEnvironment("ELBM_RANDOM_SEED", 0);
  const Index count = fromEnvironment("ELBM_RANDOM_CASES", 600);
  Index solved = 0;
  Index refused = 0;
  Index stopped = 0;
  for (Index seed = first; solved + refused + stopped < count; ++seed) {
    SCOPED_TRACE("ELBM_RANDOM_CASES=1 ELBM_RANDOM_SEED=" + std::to_string(seed));
    std::cout << seed << ' ' << std::flush;  // the last one tells which case crashed or hung
    Dice dice(seed);
    try {
      const Case request = drawCase(dice);
      if (checkCase(request).size() > kMostTinyCells) {
        continue;
      }
      if (dice.oneIn(12)) {
        Monitor silent;
        const SweepRange range{{dice.real(request.knudsen), dice.real(2 * request.knudsen)},
                               dice.whole(2)};
        expectFinite(sweepKnudsen(request, range, silent));
      } else {
        expectFinite(solve(request));
      }
      ++solved;
    } catch (const InputError& error) {
      expectNamed(error.what());
      ++refused;
    } catch (const SolveError& error) {
      expectNamed(error.what());
      ++stopped;
    } catch (const std::exception& error) {
      FAIL() << error.what();
    }
  }
  std::cout << "\n"
            << solved << " solved, " << refused << " refused, " << stopped << " left the range\n";
  EXPECT_GE(solved, count / 5);
}

}  // namespace
}  // namespace elbm::test
