#include "numerics/Convergence.h"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "support/Cases.h"

namespace elbm::test {
namespace {

/// The true error when the test first passes a tolerance of 1e-6; NaN if it never does.
double errorAtStop(double predictedTime, const std::function<double(double)>& error) {
  ConvergenceTest test(predictedTime);
  for (int window = 1; window < 200000; ++window) {
    test.record(std::abs(error(window) - error(window - 1)));
    if (test.residual() <= 1e-6) {
      return std::abs(error(window));
    }
  }
  return NAN;
}

TEST(Convergence, StopsOnADecayAsPredicted) {
  const double error = errorAtStop(16, [](double t) { return std::exp(-t / 16); });
  EXPECT_LT(error, 1e-6);
  EXPECT_GT(error, 1e-7);
}

TEST(Convergence, WaitsForADecayFarSlowerThanPredicted) {
  EXPECT_LT(errorAtStop(16, [](double t) { return 1e-4 * std::exp(-t / 5000); }), 1.01e-6);
}

TEST(Convergence, WaitsForASlowModeBehindAFastOne) {
  const auto error = [](double t) { return std::exp(-t) + 1e-4 * std::exp(-t / 1000); };
  EXPECT_LT(errorAtStop(1000, error), 1.01e-6);
}

TEST(Convergence, NeverPassesASteadyDrift) {
  EXPECT_TRUE(std::isnan(errorAtStop(16, [](double t) { return 1e-9 * t; })));
}

TEST(Convergence, IsNotFooledByTheTurningPointsOfAnOscillation) {
  for (const double period : {2.3, 7.0, 40.0, 150.0}) {
    const auto error = [&](double t) {
      return std::exp(-t / 32) * std::cos(2 * M_PI * t / period);
    };
    EXPECT_LT(errorAtStop(16, error), 2e-6) << period;
  }
}

TEST(Convergence, ToleranceBoundsTheErrorOfASolve) {
  for (Case request : {slowChannel(Drive::Force, 0.001), slowChannel(Drive::Force, 100),
                       slowChannel(Drive::Pressure, 0.02, 6, 80)}) {
    request.pressureRatio = request.drive == Drive::Pressure ? 1.5 : request.pressureRatio;
    request.accommodation = 0.3;
    request.tolerance = 1e-9;
    const double exact = flowRate(request);
    request.tolerance = 1e-3;
    EXPECT_NEAR(flowRate(request) / exact, 1, 1e-3);
  }
}

TEST(Convergence, TooFewStepsAreReported) {
  Case request = slowChannel(Drive::Force, 0.001);
  request.maximumSteps = 500;
  const Solution solution = solve(request);
  EXPECT_FALSE(solution.outcome.converged);
  EXPECT_EQ(solution.outcome.steps, 500);
  EXPECT_GT(solution.outcome.residual, 0.3);
  ASSERT_EQ(solution.warnings.size(), 1);
  EXPECT_NE(solution.warnings[0].find("MaximumSteps = 500"), std::string::npos);
}

}  // namespace
}  // namespace elbm::test
