// The count and the residual of an iteration, and whether it still gains.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "numerics/Stored.h"
#include "problem/Archive.h"

namespace elbm {

class Progress {
public:
  /// It has stalled once `patience` iterations have not cut the residual to the share `gain`.
  explicit Progress(Index patience, double gain = 0.5) : patience_(patience), gain_(gain) {}

  Index iterations() const { return iterations_; }
  double residual() const { return residual_; }
  bool stalled() const { return iterations_ >= bestAt_ + patience_; }
  /// The share of the digits down to the tolerance that it has gained, or that a residual has.
  double share(double tolerance, double residual = 1) const {
    const double least = std::min(best_, residual);
    return least <= tolerance ? 1 : std::log(least) / std::log(tolerance);
  }

  void record(Index iterations, double residual) {
    iterations_ = iterations;
    residual_ = residual;
    if (residual < gain_ * best_) {
      restartFrom(residual);
    }
  }
  /// Gains are counted anew from that residual.
  void restartFrom(double residual) {
    best_ = residual;
    bestAt_ = iterations_;
  }

  /// Stores the count and that residual, or loads both.
  void persist(Archive& archive, double residual) {
    std::array<double, 2> head = {static_cast<double>(iterations_), residual};
    archive.common(head.data(), head.size());
    if (archive.loading()) {
      requireStored(head[1] >= 0 && head[1] <= 1);
      record(storedCount(head[0]), head[1]);
      restartFrom(head[1]);
    }
  }

private:
  Index patience_;
  double gain_;
  Index iterations_ = 0;
  double residual_ = 1;
  double best_ = 1;  // the residual at its last gain
  Index bestAt_ = 0;
};

}  // namespace elbm
