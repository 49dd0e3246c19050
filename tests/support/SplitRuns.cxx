#include "support/SplitRuns.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <mutex>

#include "Engines.h"
#include "problem/Errors.h"
#include "support/ThreadRanks.h"
#include "system/Threads.h"

namespace elbm::test {
namespace {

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

void addPiece(const Solution& solution, Arrays& whole) {
  const Fields& f = solution.fields;
  const std::array parts = {&f.density, &f.velocity, &f.temperature, &f.pressureTensor,
                            &f.heatFlux};
  const std::array<Index, 5> widths = {
      1, 3, 1, 6, solution.model == Model::Diffusion || solution.model == Model::ELBGK ? 0 : 3};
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

}  // namespace

Gathered runSplit(const Case& request, int count, Arrays state, bool watched, int advances) {
  Problem problem = checkedProblem(request);
  problem.linearEngine = request.response == Response::Linear;
  Gathered gathered;
  std::mutex mutex;
  onRanks(count, [&](Ranks& ranks) {
    withThreads(1, [&] {
      Monitor silent;
      const std::unique_ptr<Engine> engine = startEngine(problem, ranks);
      if (SharedArchive archive(state, true); !state.empty()) {
        engine->persist(archive);
      }
      for (int k = 0; k < advances && !engine->finished(); ++k) {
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

}  // namespace elbm::test
