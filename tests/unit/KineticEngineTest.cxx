// The kinetic engine as a run in progress: split over ranks, watched, stored and resumed.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

#include "kinetic/Engine.h"
#include "numerics/Threads.h"
#include "problem/Errors.h"
#include "support/Cases.h"
#include "support/Masks.h"
#include "support/ThreadRanks.h"

namespace elbm {
namespace {

using Arrays = std::vector<std::vector<double>>;

/// One rank's view of arrays that all ranks share.
class SharedArchive : public Archive {
public:
  SharedArchive(Arrays& arrays, bool loading) : arrays_(arrays), loading_(loading) {}
  bool loading() const override { return loading_; }

  void array(Index size) override {
    const std::scoped_lock lock(mutex());
    if (++begun_ > arrays_.size() && !loading_) {
      arrays_.emplace_back(size, NAN);
    }
    if (begun_ > arrays_.size() || static_cast<Index>(arrays_[begun_ - 1].size()) != size) {
      throw InputError("An array has another size.");
    }
  }
  void part(Index first, double* values, Index count) override {
    const std::scoped_lock lock(mutex());
    for (Index k = 0; k < count; ++k) {
      double& stored = arrays_[begun_ - 1].at(first + k);
      (loading_ ? values[k] : stored) = loading_ ? stored : values[k];
    }
  }
  void common(double* values, Index count) override {
    array(count);
    part(0, values, count);
  }

private:
  static std::mutex& mutex() {
    static std::mutex one;
    return one;
  }
  Arrays& arrays_;
  bool loading_;
  std::size_t begun_ = 0;
};

/// The ranks' pieces, put together.
struct Gathered {
  Arrays fields;
  Outcome outcome;
  Arrays state;
};

void addPiece(const Solution& solution, Arrays& whole) {
  const Fields& f = solution.fields;
  const std::array parts = {&f.density, &f.velocity, &f.temperature, &f.pressureTensor,
                            &f.heatFlux};
  const std::array<Index, 5> widths = {1, 3, 1, 6, solution.model == Model::Diffusion ? 0 : 3};
  whole.resize(parts.size());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    whole[k].resize(widths[k] * solution.grid.size(), NAN);
    for (Index i = 0; i < widths[k] * solution.piece.size(); ++i) {
      double& value = whole[k].at(
          widths[k] * solution.grid.index(solution.piece.cell(i / widths[k])) + i % widths[k]);
      EXPECT_TRUE(std::isnan(value)) << "two pieces overlap";
      value = parts[k]->at(i);
    }
  }
}

/// Runs to the end or for that many stretches, from the stored state if there is one. A watched
/// run takes one step a stretch, and looks at the flow before each.
Gathered run(const Case& request, int count, Arrays state = {}, bool watched = false,
             int stretches = 100000) {
  const Problem problem = checkedProblem(request);
  Gathered gathered;
  std::mutex mutex;
  test::onRanks(count, [&](Ranks& ranks) {
    withThreads(1, [&] {
      Monitor silent;
      const std::unique_ptr<Engine> engine = kinetic::start(problem, ranks);
      if (SharedArchive archive(state, true); !state.empty()) {
        engine->persist(archive);
      }
      for (int k = 0; k < stretches && !engine->finished(); ++k) {
        EXPECT_TRUE(!watched || engine->solution().fields.physical());
        engine->advance(watched ? engine->outcome().steps + 1 : request.maximumSteps, silent);
      }
      SharedArchive archive(gathered.state, false);
      engine->persist(archive);
      const Solution solution = engine->solution();
      const std::scoped_lock lock(mutex);
      addPiece(solution, gathered.fields);
      EXPECT_TRUE(gathered.outcome.steps == 0 ||
                  gathered.outcome.residual == solution.outcome.residual);
      gathered.outcome = solution.outcome;
    });
  });
  return gathered;
}

/// The velocity and the heat flux are judged against at least a thousandth of their natural size.
void expectNear(const Gathered& actual, const Gathered& expected, double tolerance) {
  for (std::size_t k = 0; k < expected.fields.size(); ++k) {
    double size = k == 1 ? 0.3 : k == 4 ? 0.3 * expected.fields[3][0] : 0;
    double error = 0;
    for (std::size_t i = 0; i < expected.fields[k].size(); ++i) {
      ASSERT_TRUE(std::isfinite(actual.fields[k][i])) << "field " << k << " at " << i;
      size = std::max(size, std::abs(expected.fields[k][i]));
      error = std::max(error, std::abs(actual.fields[k][i] - expected.fields[k][i]));
    }
    EXPECT_LE(error, tolerance * size) << "field " << k;
  }
}

Case shaped(Shape shape, Drive drive, Ends ends, int resolution, double heights) {
  Case request = test::slowChannel(drive, 0.1, resolution, heights);
  request.model = Model::Kinetic;
  request.geometry.shape = shape;
  request.ends = ends;
  request.pressureRatio = 1.05;
  request.wallSpeed = 20;
  request.temperatureDifference = 10;
  return request;
}

/// Stepped walls across every cut: a ball, and a wavy floor that may be left out.
Case porous(const Cell& cells, Drive drive, Ends ends, Sides sides, double accommodation = 1) {
  Case request = shaped(Shape::Input, drive, ends, 8, 1);
  request.accommodation = accommodation;
  const auto solid = [=](const Vector3& p) {
    const double z = cells[2] > 1 ? p[2] - 2 : 0;
    return std::hypot(p[0] - 0.5 * cells[0], p[1] - 0.6 * cells[1], z) < 0.27 * cells[1] ||
           (sides != Sides::Periodic && p[1] < 1.6 + std::sin(2 * kPi * p[0] / cells[0]));
  };
  return test::onVoxels(request, test::voxelsOf(cells, solid), sides, 5);
}

/// A rod along x that lies across the joined sides.
Case rod(Drive drive) {
  const auto solid = [](const Vector3& p) {
    return std::hypot(std::remainder(p[1] - 1, 11), p[2] - 4) < 3.3;
  };
  return test::onVoxels(shaped(Shape::Input, drive, Ends::Developed, 8, 1),
                        test::voxelsOf({5, 11, 9}, solid), Sides::Periodic, 5);
}

Case with(Case request, Model model, Collision collision) {
  request.model = model;
  request.collision = collision;
  return request;
}

const std::map<std::string, Case (*)()> kCases = {
    {"Cavity",
     [] {
       return with(shaped(Shape::Cavity, Drive::Wall, Ends::Developed, 7, 1), Model::Kinetic,
                   Collision::Shakhov);
     }},
    {"GradientCavity",
     [] {
       return with(shaped(Shape::Cavity, Drive::Wall, Ends::Developed, 5, 1), Model::Thermal,
                   Collision::Gradient);
     }},
    {"Reservoirs", [] { return shaped(Shape::Channel, Drive::Pressure, Ends::Reservoir, 5, 9); }},
    {"Diffusion",
     [] {
       return with(shaped(Shape::Channel, Drive::Pressure, Ends::Reservoir, 5, 3), Model::Diffusion,
                   Collision::BGK);
     }},
    {"Creep", [] { return shaped(Shape::Channel, Drive::ThermalCreep, Ends::Developed, 7, 5); }},
    {"Tube", [] { return shaped(Shape::Tube, Drive::Force, Ends::Developed, 9, 1); }},
    {"Duct", [] { return shaped(Shape::Duct, Drive::Pressure, Ends::Developed, 5, 3); }},
    {"Rod", [] { return rod(Drive::Pressure); }},
    {"TwoLayers", [] { return shaped(Shape::Cavity, Drive::Wall, Ends::Developed, 6, 1.0 / 3); }},
    {"Periodic",
     [] {
       return porous({17, 13, 1}, Drive::Pressure, Ends::Periodic, Sides::Periodic);
     }},
    {"Mirrors",
     [] {
       return porous({15, 13, 1}, Drive::Force, Ends::Periodic, Sides::Symmetry, 0.7);
     }},
    {"LongFloor",
     [] {
       return porous({131, 7, 1}, Drive::Pressure, Ends::Developed, Sides::Wall);
     }},
    {"Ball",
     [] {
       return porous({7, 7, 5}, Drive::Pressure, Ends::Periodic, Sides::Symmetry, 0.8);
     }},
};

class KineticEngine : public testing::TestWithParam<std::string> {
protected:
  static Case steady() { return kCases.at(GetParam())(); }
  static Case stepped(Index steps) {
    Case request = steady();
    request.run = Run::Steps;
    request.maximumSteps = steps;
    return request;
  }
};

std::vector<std::string> caseNames() {
  std::vector<std::string> names;
  names.reserve(kCases.size());
  for (const auto& entry : kCases) {
    names.push_back(entry.first);
  }
  return names;
}
INSTANTIATE_TEST_SUITE_P(Cases, KineticEngine, testing::ValuesIn(caseNames()),
                         [](const auto& test) { return test.param; });

TEST_P(KineticEngine, StepsAreTheSameOnAnyRanksAndAfterResuming) {
  const Gathered whole = run(stepped(5), 1);
  const Gathered resumed = run(stepped(5), 2, run(stepped(2), 3, {}, true).state);
  EXPECT_EQ(resumed.outcome.steps, 5);
  EXPECT_EQ(resumed.outcome.time, whole.outcome.time);
  EXPECT_TRUE(resumed.state == whole.state);
  expectNear(resumed, whole, 1e-13);
}

TEST_P(KineticEngine, SweepsAreTheSameOnAnyRanksAndAfterResuming) {
  const Gathered early = run(steady(), 3, {}, true, 3);
  expectNear(early, run(steady(), 1, {}, false, 3), 1e-7);
  const Gathered whole = run(steady(), 1);
  const Gathered resumed = run(steady(), 2, early.state);
  EXPECT_TRUE(whole.outcome.converged && resumed.outcome.converged);
  expectNear(resumed, whole, 2e-5);
  EXPECT_EQ(run(steady(), 1, resumed.state).outcome.steps, resumed.outcome.steps);
}

TEST(KineticState, TheResidualOfStepsSurvivesResuming) {
  Case request = shaped(Shape::Channel, Drive::Wall, Ends::Developed, 3, 1);
  request.run = Run::Steps;
  request.maximumSteps = 450;
  const Arrays state = run(request, 1).state;
  request.maximumSteps = 900;
  const Outcome whole = run(request, 1).outcome;
  EXPECT_LT(whole.residual, 0.5);
  EXPECT_EQ(run(request, 2, state).outcome.residual, whole.residual);
}

TEST(KineticState, SectionsThatRanOutOfSweepsAreTakenUpAgain) {
  Case request = kCases.at("Creep")();
  const Gathered whole = run(request, 1);
  request.maximumSteps = 2;
  const Gathered early = run(request, 1);
  EXPECT_FALSE(early.outcome.converged);
  request.maximumSteps = 100;
  const Gathered resumed = run(request, 1, early.state);
  EXPECT_TRUE(resumed.outcome.converged);
  expectNear(resumed, whole, 2e-5);
}

TEST(KineticState, EachRankExpectsLittleOverItsShareOfTheMemory) {
  Case request = shaped(Shape::Duct, Drive::Pressure, Ends::Reservoir, 64, 2);
  for (const auto kind : {Run::Steady, Run::Steps}) {
    request.run = kind;
    const Problem problem = checkedProblem(request);
    const double whole = kinetic::peakBytes(problem, Ranks::alone());
    test::onRanks(2, [&](Ranks& ranks) {
      EXPECT_NEAR(kinetic::peakBytes(problem, ranks) / whole, 0.53, 0.03);
    });
  }
}

TEST(KineticState, ImpossibleValuesAreRefused) {
  for (const auto kind : {Run::Steady, Run::Steps}) {
    Case request = kCases.at("Creep")();
    request.run = kind;
    request.maximumSteps = 2;
    const Arrays state = run(request, 1).state;
    for (std::size_t k = 0; k < state.size(); ++k) {
      if (Arrays broken = state; !broken[k].empty()) {
        broken[k][0] = NAN;
        EXPECT_THROW(run(request, 1 + k % 2, broken), InputError) << "array " << k;
      }
    }
  }
}

}  // namespace
}  // namespace elbm
