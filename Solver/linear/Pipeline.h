// The order in which the ranks sweep the bundles. Those that fly towards +x start on the first rank
// and the others on the last, a batch at a time, and each rank hands on what crosses its cut. With
// M batches each way, N ranks take M + N - 1 stages.
#pragma once

#include "linear/Transport.h"

namespace elbm::linear {

/// Adds all bundles to the sums. Collective.
void sweepBundles(const Transport& transport, const SweepArrays<float>& arrays);
void sweepBundles(const Transport& transport, const SweepArrays<double>& arrays);

}  // namespace elbm::linear
