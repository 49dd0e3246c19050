#include "numerics/Convergence.h"

#include <algorithm>
#include <cmath>

#include "numerics/Stored.h"

namespace elbm {
namespace {

/// Two spans of three windows are the fewest from which a decay is judged.
constexpr int kLeastWindows = 6;
/// Two relaxation times of history. It also sets the size of a checkpoint's array.
constexpr std::size_t kMostWindows = 32;
constexpr double kWindowsPerRelaxation = kMostWindows / 2.0;
/// The end of a window costs a pass over the flow, but a run can stop only there.
constexpr double kShortestWindow = 100, kLongestWindow = 1e6;  // steps
/// Changes this small are rounding, which never decays.
constexpr double kRounding = 1e-13;
/// Changes that do not decay are taken to last this many predicted relaxation times.
constexpr double kLongestDrift = 1000;

}  // namespace

std::int64_t ConvergenceTest::window(double relaxationSteps, std::int64_t maximumSteps) {
  const double wanted = std::min(relaxationSteps / kWindowsPerRelaxation,
                                 static_cast<double>(maximumSteps) / (2 * kLeastWindows));
  return static_cast<std::int64_t>(std::clamp(wanted, kShortestWindow, kLongestWindow)) | 1;
}

void ConvergenceTest::record(double change) {
  changes_.push_back(change);
  if (changes_.size() > kMostWindows) {
    changes_.pop_front();
  }
}

void ConvergenceTest::persist(Archive& archive) {
  std::array<double, 1 + kMostWindows> values = {static_cast<double>(changes_.size())};
  std::copy(changes_.begin(), changes_.end(), values.begin() + 1);
  archive.common(values.data(), values.size());
  changes_.assign(values.begin() + 1, values.begin() + 1 + storedCount(values[0], kMostWindows));
  for (const double change : changes_) {
    requireStored(change >= 0);
  }
}

double ConvergenceTest::residual() const {
  if (changes_.size() < kLeastWindows) {
    return 1;
  }
  const auto end = changes_.end();
  const auto half = static_cast<std::ptrdiff_t>(changes_.size() / 2);
  const double latest = *std::max_element(end - half, end);
  const double predicted = std::max(relaxationTime_, 1.0);
  double time = predicted;
  if (latest > kRounding) {
    // A slow mode shows first in the last few windows, and an oscillation can feign decay
    // there, so the decay is judged both over those and over all that are kept.
    const auto decayTime = [&](std::ptrdiff_t span) {
      const double before = *std::max_element(end - 2 * span, end - span);
      const double after = *std::max_element(end - span, end);
      return after < before ? static_cast<double>(span) / std::log(before / after)
                            : kLongestDrift * predicted;
    };
    const double observed = std::max(decayTime(kLeastWindows / 2), decayTime(half));
    time = std::clamp(observed, predicted, kLongestDrift * predicted);
  }
  return std::min(1.0, latest * time);
}

}  // namespace elbm
