// Helpers for the tests that drive a lattice directly.
#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <random>

#include "support/Oracle.h"

namespace elbm::test {

/// Runs the check once with each instruction set that this processor and build have.
template <class Check>
void forEachVectorTarget(const Check& check) {
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

/// Fills every h with noise of that size, the same for a node whichever thread fills it.
inline void fillWithNoise(lattice::Lattice& lattice, double size) {
  const Grid grid{3, lattice.box().nodes};
  lattice.fill([&](const Cell& node) {
    std::mt19937_64 random(grid.index(node));
    lattice::Populations h{};
    for (double& value : h) {
      value = std::uniform_real_distribution<double>(-size, size)(random);
    }
    return h;
  });
}

inline std::vector<Distribution> nodesOf(const lattice::Lattice& lattice) {
  return Oracle(lattice).nodes();
}

}  // namespace elbm::test
