// The threshold is Otsu's (IEEE Trans. Syst. Man Cybern. 9, 62): of all cuts through the histogram,
// the one with the greatest
//
//   n_dark n_bright (mean_bright - mean_dark)^2,
//
// where n counts the samples on either side. That over n^2 times the variance is his separability.
//
// A few far values, as of a dead detector or a grain of metal, can win this contest. So where the
// cut splits off only a few, the rest are cut again, and that cut holds if it is the more telling.
#include "import/scan/Threshold.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace elbm::vtk {
namespace {

/// The values above `low`, up to `high`.
struct Window {
  double low = -INFINITY;
  double high = INFINITY;

  bool holds(double value) const { return value > low && value <= high; }
};

struct Cut {
  double level = 0;
  double dark = 0, bright = 0;  // counts; both 0 if the values are all alike
  double separability = 1;

  double minority() const { return std::min(dark, bright); }
};

std::pair<double, double> extremesOf(const std::vector<double>& values, const Window& window) {
  double least = INFINITY;
  double most = -INFINITY;
  for (const double value : values) {
    if (window.holds(value)) {
      least = std::min(least, value);
      most = std::max(most, value);
    }
  }
  return {least, most};
}

Cut otsuCut(const std::vector<double>& values, const Window& window) {
  const auto [least, most] = extremesOf(values, window);
  const double halfSpan = most / 2 - least / 2;  // which cannot overflow
  if (!(halfSpan > 0)) {
    return {std::max(most / 2, 0.0)};
  }
  constexpr int kBins = 4096;  // a bin for each level of a 12-bit scan
  std::vector<double> counts(kBins);
  std::vector<double> sums(kBins);
  double count = 0;
  double total = 0;
  double squares = 0;
  for (auto run = values.begin(); run != values.end();) {  // a mask has long runs of one value
    const auto end = std::find_if(run + 1, values.end(), [&](double x) { return x != *run; });
    if (window.holds(*run)) {
      const auto length = static_cast<double>(end - run);
      const double share = (*run / 2 - least / 2) / halfSpan;
      const int bin = std::min(static_cast<int>(share * kBins), kBins - 1);
      counts[bin] += length;
      sums[bin] += length * share;
      count += length;
      total += length * share;
      squares += length * share * share;
    }
    run = end;
  }
  Cut best = {0, 0, 0, 0};
  double dark = 0;
  double darkSum = 0;
  for (int bin = 0; bin + 1 < kBins; ++bin) {
    dark += counts[bin];
    darkSum += sums[bin];
    const double bright = count - dark;
    const double low = darkSum / dark;
    const double high = (total - darkSum) / bright;
    if (const double between = dark * bright * (high - low) * (high - low);
        between > best.separability) {
      best = {(low + high) / 2, dark, bright, between};
    }
  }
  best.level = least * (1 - best.level) + most * best.level;
  best.separability /= count * squares - total * total;
  return best;
}

/// Enough of the values to tell their phases, the least and the greatest among them.
std::vector<double> someOf(const std::vector<double>& values) {
  constexpr std::size_t kEnough = 1 << 20;
  std::vector<double> some;
  if (values.size() <= kEnough) {
    some = values;
  } else {
    const auto [least, most] = extremesOf(values, {});
    some = {least, most};
    std::mt19937_64 random(values.size());
    while (some.size() < kEnough) {
      some.push_back(values[random() % values.size()]);
    }
  }
  some.erase(std::remove_if(some.begin(), some.end(), [](double x) { return !std::isfinite(x); }),
             some.end());
  return some;
}

}  // namespace

Threshold automaticThreshold(const std::vector<double>& values) {
  constexpr double kFew = 0.02;     // a share that may be outliers
  constexpr double kSpecks = 1e-3;  // one that is hardly a phase, whatever the rest looks like
  constexpr int kMostRounds = 8;    // of outliers, each nearer than the last
  const std::vector<double> some = someOf(values);
  const auto count = static_cast<double>(some.size());
  Threshold found;
  Window kept;
  Window tried;
  double dropped = 0;
  Cut cut = otsuCut(some, tried);
  for (int round = 0; round < kMostRounds && cut.minority() > 0 && cut.minority() < kFew * count;
       ++round) {
    dropped += cut.minority();
    (cut.dark < cut.bright ? tried.low : tried.high) = cut.level;
    cut = otsuCut(some, tried);
    if (cut.minority() > 2 * dropped &&
        (cut.separability >= kClearlyTwoPhases || dropped < kSpecks * count)) {
      kept = tried;
      found.outliers = dropped / count;
    }
  }
  cut = otsuCut(values, kept);
  found.level = cut.level;
  found.uniform = cut.minority() == 0;
  found.separability = cut.separability;

  // A phase with the ramp of its blurred edges stays below 8 / 9.
  constexpr double kTwoPeaks = 0.92;
  for (const Window& side : {Window{kept.low, cut.level}, Window{cut.level, kept.high}}) {
    const Cut within = otsuCut(some, side);
    found.morePhases |= within.separability > kTwoPeaks && within.minority() > kFew * count;
  }
  return found;
}

}  // namespace elbm::vtk
